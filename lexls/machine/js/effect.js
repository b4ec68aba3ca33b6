/** What a program does with a match. A *part* is a span of the match. */

/** @import { State } from "./records.js" */

export const TOKEN_TEXT = 0; // the part that starts as the whole match

/** @typedef {{ start: number, end: number }} Span */

export class Effect {
  /** @type {{ role: number, name: number }[]} By part, with holes. */
  styles = [];
  /** @type {number[]} */
  reports = [];
  /** @type {Map<number, number> | null} The texts that the program has made. */
  scratch = null;
  keep = Infinity;
  back = 0;
  more = false;
  indent = false;
  readsText = false; // if not, it would do the same with any other match

  /**
   * @param {State} state
   * @param {number} start
   * @param {number} end It is `limit + 1` if the match takes in the text's end.
   * @param {number} limit
   */
  constructor(state, start, end, limit) {
    this.state = state;
    this.start = start;
    this.end = end;
    this.limit = limit;
    /** @type {Span[]} */
    this.parts = [{ start, end }];
  }

  /** @param {number} part One that nothing has set is empty. */
  part(part) {
    return this.parts[part] ?? { start: this.start, end: this.start };
  }

  /**
   * The span of a part, without the end of the text.
   * @param {number} part
   */
  characters(part) {
    const { start, end } = this.part(part);
    return { start: Math.min(start, this.limit), end: Math.min(end, this.limit) };
  }

  keptEnd() {
    const length = this.characters(TOKEN_TEXT).end - this.start;
    // `| 0` keeps positions small integers to the engine, though `keep` may be infinite.
    return this.start + (Math.max(0, Math.min(this.keep, length) - this.back) | 0);
  }
}
