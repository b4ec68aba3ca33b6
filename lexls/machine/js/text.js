/**
 * A piece of text as the machine sees it: one *code* for each character. That of an ASCII character
 * is its own, and that of any other is `ASCII` more than its symbol.
 *
 * A CRLF is one character, and so is a surrogate pair. *Positions* in the piece count characters.
 * Only the host speaks of *offsets*, which count UTF-16 units in the whole text.
 */

import { countBelow } from "./arrays.js";
import { ASCII, END_SYMBOL } from "./tables.js";
/** @import { Tables } from "./tables.js" */

export const LF = 10;
const CR = 13;
const BYTE_ORDER_MARK = 0xfeff;
// To encode a block of ASCII is several times as quick as to read it unit by unit.
const ENCODER = globalThis.TextEncoder && new TextEncoder(); // some sandboxes have none
const BLOCK_BYTES = new Uint8Array(2048);

/** @param {number} unit */
export const isHighSurrogate = (unit) => (unit & 0xfc00) === 0xd800;

export class LoadedText {
  #source;
  #origin;
  #symbols;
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
    this.#symbols = tables.symbols;
    this.codes = this.#spell(tables);
    this.length = this.#source.length - this.#wideIndices.length;
    this.isLast = isLast;
    this.hasMark = origin === 0 && source.charCodeAt(0) === BYTE_ORDER_MARK;
    // Nothing is read from `limit` on. If `isFinal`, the text seems to end there.
    this.limit = this.length;
    this.isFinal = isLast;
  }

  /** @param {Tables} tables */
  #spell(tables) {
    const source = this.#source;
    const codes = new Uint16Array(source.length + 1);
    for (let index = 0; index < source.length;) {
      const block = source.slice(index, index + BLOCK_BYTES.length);
      const { length } = block;
      const encoded = block.includes("\r") ? null : ENCODER?.encodeInto(block, BLOCK_BYTES);
      if (encoded?.read === length && encoded.written === length) {
        codes.set(BLOCK_BYTES.subarray(0, length), index - this.#wideIndices.length);
        index += length;
      } else {
        index = this.#spellSlowly(tables, codes, index, index + length);
      }
    }
    return codes;
  }

  /**
   * Gives the index after its last character.
   * @type {(tables: Tables, codes: Uint16Array, index: number, end: number) => number}
   */
  #spellSlowly({ rangeStarts, rangeSymbols }, codes, index, end) {
    const source = this.#source;
    for (let position = index - this.#wideIndices.length; index < end; index++, position++) {
      const unit = source.charCodeAt(index);
      codes[position] = unit;
      if (unit < ASCII && unit !== CR) continue;
      const point = source.codePointAt(index) ?? 0;
      codes[position] =
        unit === CR ? LF : ASCII + rangeSymbols[countBelow(rangeStarts, point + 1) - 1];
      if (point > 0xffff || (unit === CR && source.charCodeAt(index + 1) === LF)) {
        this.#wideIndices.push(index++);
        this.#widePositions.push(position);
      }
    }
    return index;
  }

  /** @param {number} position */
  symbol(position) {
    return position < this.limit ? this.#symbols[this.codes[position]] : END_SYMBOL;
  }

  /** @param {number} position */
  codePoint(position) {
    if (this.codes[position] < ASCII) return this.codes[position];
    return this.#source.codePointAt(this.offset(position) - this.#origin) ?? 0;
  }

  /** @param {number} position */
  startsLine(position) {
    return position <= +this.hasMark || this.codes[position - 1] === LF;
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
