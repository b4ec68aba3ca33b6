/**
 * A piece of text as the machine sees it: one symbol for each character.
 *
 * A CRLF is one character, and so is a surrogate pair. *Positions* in the piece count characters.
 * Only the host speaks of *offsets*, which count UTF-16 units in the whole text.
 */

import { countBelow } from "./arrays.js";
import { END_SYMBOL, NEWLINE_SYMBOL } from "./tables.js";
/** @import { Tables } from "./tables.js" */

export const LF = 10;
const CR = 13;
const BYTE_ORDER_MARK = 0xfeff;

/** @param {number} unit */
export const isHighSurrogate = (unit) => (unit & 0xfc00) === 0xd800;

export class Piece {
  #source;
  #origin;
  /** @type {number[]} Where the characters of two units are, in the piece. */
  #wideIndices = [];
  /** @type {number[]} */
  #widePositions = [];

  /**
   * @param {Tables} tables
   * @param {string} source
   * @param {number} origin Its offset.
   * @param {boolean} isLast Whether the text ends with it.
   */
  constructor(tables, source, origin, isLast) {
    const mayCutPair = !isLast && isHighSurrogate(source.charCodeAt(source.length - 1));
    this.#source = mayCutPair ? source.slice(0, -1) : source;
    this.#origin = origin;
    this.symbols = this.#spell(tables);
    this.length = this.#source.length - this.#wideIndices.length;
    this.isLast = isLast;
    this.hasMark = origin === 0 && source.charCodeAt(0) === BYTE_ORDER_MARK;
    // Nothing is read from `limit` on. If `isFinal`, the text seems to end there.
    this.limit = this.length;
    this.isFinal = isLast;
  }

  /** @param {Tables} tables */
  #spell({ symbols: narrow, rangeStarts, rangeSymbols }) {
    const source = this.#source;
    const symbols = new Uint16Array(source.length + 1);
    for (let index = 0, position = 0; index < source.length; index++, position++) {
      const unit = source.charCodeAt(index);
      if (unit !== CR && unit < 0xd800) {
        symbols[position] = narrow[unit];
        continue;
      }
      const code = unit === CR ? LF : (source.codePointAt(index) ?? 0);
      symbols[position] = rangeSymbols[countBelow(rangeStarts, code + 1) - 1];
      if (code > 0xffff || (unit === CR && source.charCodeAt(index + 1) === LF)) {
        this.#wideIndices.push(index++);
        this.#widePositions.push(position);
      }
    }
    return symbols;
  }

  /** @param {number} position */
  symbol(position) {
    return position < this.limit ? this.symbols[position] : END_SYMBOL;
  }

  /** @param {number} position */
  codePoint(position) {
    const code = this.#source.codePointAt(this.offset(position) - this.#origin) ?? 0;
    return code === CR ? LF : code;
  }

  /** @param {number} position */
  startsLine(position) {
    return position <= +this.hasMark || this.symbols[position - 1] === NEWLINE_SYMBOL;
  }

  /** @param {number} offset One inside a character gives the position after that. */
  position(offset) {
    const index = offset - this.#origin;
    return index - countBelow(this.#wideIndices, index - 1);
  }

  /** @param {number} position */
  offset(position) {
    return this.#origin + position + countBelow(this.#widePositions, position);
  }

  /**
   * Turns ascending positions into how many units each is past `start`.
   * @param {number} start
   * @param {Int32Array} positions
   */
  toDistances(start, positions) {
    const wide = this.#widePositions;
    const before = countBelow(wide, start);
    for (let index = 0, passed = before; index < positions.length; index++) {
      while (passed < wide.length && wide[passed] < positions[index]) passed++;
      positions[index] += passed - before - start;
    }
    return positions;
  }
}
