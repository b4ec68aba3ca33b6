/** All the tokens of a text, in the segments that a scanner gave. */

import { countBelow } from "../../machine/js/arrays.js";
import { lookUpKind } from "./kinds.js";
/** @import { Segment } from "../../machine/js/records.js" */
/** @import { Scanner } from "../../machine/js/scanner.js" */
/** @import { Kind } from "./kinds.js" */

export const SEGMENT_LENGTH = 2048; // in units

/** @typedef {{ segment: number, token: number }} Place A token, or the boundary before it. */
/** @typedef {(start: number, end: number) => string} Read Gives a range of the text. */

/**
 * @typedef {object} Summary What a search has found out about a segment, to skip it next time.
 * @property {number[]} [reporting] Its tokens that have reports.
 * @property {number} [shallowestEntry] The least depth at which it enters a state.
 */

/** @type {WeakMap<Scanner, Kind[]>} Stores may share a scanner. */
const KNOWN_KINDS = new WeakMap();

/**
 * @param {Scanner} scanner
 * @param {string} text
 * @param {number} length Of a segment.
 */
export function scanSegments(scanner, text, length) {
  const segments = [];
  scanner.load(text, 0, true, 0, 0);
  while (!scanner.finished) segments.push(scanner.advance(scanner.offset + length));
  scanner.unload();
  return segments;
}

export class TokenStore {
  /** Of each segment, then the end of the text. */
  starts = [0];
  /** @type {Summary[]} */
  summaries;
  #kinds;

  /**
   * @param {Scanner} scanner
   * @param {Segment[]} segments
   */
  constructor(scanner, segments) {
    this.scanner = scanner;
    this.segments = segments;
    this.summaries = segments.map(() => ({}));
    for (const { length } of segments) this.starts.push(this.length + length);
    this.#kinds = KNOWN_KINDS.get(scanner) ?? [];
    KNOWN_KINDS.set(scanner, this.#kinds);
  }

  /** Of the text. */
  get length() {
    return this.starts[this.starts.length - 1];
  }

  get kinds() {
    const { tables, kinds: records } = this.scanner;
    const kinds = this.#kinds;
    while (kinds.length < records.length) kinds.push(lookUpKind(tables, records[kinds.length]));
    return kinds;
  }

  /** @param {Place} place */
  kind({ segment, token }) {
    return this.kinds[this.segments[segment].kinds[token]];
  }

  /**
   * @param {Place} place
   * @param {number} later To ask about a token that many after it.
   */
  start({ segment, token }, later = 0) {
    return this.starts[segment] + this.segments[segment].startOf(token + later);
  }

  /** @param {Place} place */
  stateBefore({ segment, token }) {
    return this.segments[segment].stateBefore(token);
  }

  /**
   * The first token that ends at or after `offset`, which is within the text.
   * @type {(offset: number) => Place}
   */
  firstEndingFrom(offset) {
    const segment = Math.max(0, countBelow(this.starts, offset) - 1);
    const token = countBelow(this.segments[segment].ends, offset - this.starts[segment]);
    return { segment, token };
  }
}
