/** The objects of the public API. */

import { Scanner } from "../../machine/js/scanner.js";
import { diagnose } from "./diagnostics.js";
import { Relexer, SPARE_RECORDS } from "./relexer.js";
import { SEGMENT_LENGTH, TokenStore, scanSegments } from "./store.js";
import { countTokens, tokensBetween } from "./tokens.js";
/** @import { Tables } from "../../machine/js/tables.js" */
/** @import { Diagnostic } from "./api.js" */

export class Lexer {
  #tables;
  #scanner;

  /** @param {Tables} tables */
  constructor(tables) {
    this.#tables = tables;
    // Scans share a scanner, so that a page of short texts gains from what each one taught it.
    this.#scanner = new Scanner(tables);
  }

  /** @param {string} text */
  scan(text) {
    const scanner = this.#scanner;
    const segments = scanSegments(scanner, checkedText(text), 16 * SEGMENT_LENGTH);
    if (scanner.states.size > SPARE_RECORDS) this.#scanner = new Scanner(this.#tables);
    return new Scan(new TokenStore(scanner, segments), text);
  }

  /** @param {string} text */
  open(text) {
    return new LiveDocument(new Relexer(this.#tables, checkedText(text)));
  }
}

class Scan {
  #store;
  #read;
  /** @type {Diagnostic[] | undefined} */
  #diagnostics;
  /** @type {number | undefined} */
  #length;

  /**
   * @param {TokenStore} store
   * @param {string} text
   */
  constructor(store, text) {
    this.#store = store;
    this.#read = text.slice.bind(text);
  }

  get length() {
    return (this.#length ??= countTokens(this.#store));
  }

  get diagnostics() {
    return (this.#diagnostics ??= diagnose(this.#store, this.#read));
  }

  [Symbol.iterator]() {
    return tokensBetween(this.#store, this.#read, 0, this.#store.length);
  }
}

class LiveDocument {
  #relexer;

  /** @param {Relexer} relexer */
  constructor(relexer) {
    this.#relexer = relexer;
  }

  get text() {
    const { rope } = this.#relexer;
    return rope.read(0, rope.length);
  }

  get diagnostics() {
    return diagnose(this.#relexer.store, this.#relexer.rope.read);
  }

  tokens(start = 0, end = Infinity) {
    const { rope, store } = this.#relexer;
    start = Math.max(0, Math.min(start, rope.length));
    end = Math.max(start, Math.min(end, rope.length));
    if (!Number.isInteger(start) || !Number.isInteger(end)) {
      throw new RangeError("offsets must be integers");
    }
    return [...tokensBetween(store, rope.read, start, end)];
  }

  /**
   * @param {number} start
   * @param {number} end
   * @param {string} text
   */
  edit(start, end, text) {
    const { length } = this.#relexer.rope;
    const areIntegers = Number.isInteger(start) && Number.isInteger(end);
    if (!(areIntegers && 0 <= start && start <= end && end <= length)) {
      throw new RangeError(`${start}..${end} is not a range in a text of length ${length}`);
    }
    return this.#relexer.edit(start, end, checkedText(text));
  }
}

/** @param {unknown} text */
function checkedText(text) {
  if (typeof text === "string") return text;
  throw new TypeError(`the text must be a string, not ${text === null ? "null" : typeof text}`);
}
