/** What the runtime gives its host. */

import { countBelow } from "./arrays.js";

export const NO_STATE = -1;

/**
 * @typedef {object} State Positions are no part of it, or re-lexing would never meet an equal one.
 * @property {number} mode
 * @property {number} delimiter
 * @property {number} below The state that `pop` returns to, with only its own frames.
 * @property {number} depth Pushes and embedded regions.
 * @property {number} outer Inside an embedded region: the state that waits for its end.
 * @property {number} variables
 * @property {number} indents
 * @property {number} queue The frames that wait, as a stack with the latest on top.
 */

/**
 * @typedef {object} KindRecord All that is known of a token but its place, as indices.
 * @property {number} role
 * @property {number} name
 * @property {number} mode
 * @property {number} rule
 * @property {number[]} reports
 * @property {number} pieces How many tokens, from this one on, came from one match.
 * @property {boolean} glued Scanning cannot restart between this token and the next.
 */

/**
 * A run of tokens between two sync points, with offsets relative to its own start.
 *
 * A note is three integers: a token, the state after it, and how far past its end it read. A token
 * with no note kept the state, read one unit past its end, and reports nothing.
 */
export class Segment {
  /**
   * @param {number} state Before the first token.
   * @param {Int32Array} ends
   * @param {Int32Array} kinds
   * @param {Int32Array} notes
   */
  constructor(state, ends, kinds, notes) {
    this.state = state;
    this.ends = ends;
    this.kinds = kinds;
    this.notes = notes;
    this.length = this.startOf(ends.length);
  }

  /** @param {number} token */
  startOf(token) {
    return token ? this.ends[token - 1] : 0;
  }

  /**
   * The index in `notes` of the first note on `token` or a later one.
   * @param {number} token
   */
  notesBefore(token) {
    return 3 * countBelow(this.notes, token, 3);
  }

  /** @param {number} token */
  stateBefore(token) {
    const index = this.notesBefore(token);
    return index ? this.notes[index - 2] : this.state;
  }
}
