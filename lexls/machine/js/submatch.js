/**
 * Divides a match into parts, and turns a part into a text that a state can hold.
 *
 * Captures and trailing context come down to one question: what is the longest front that leaves a
 * rest? The rest's automaton runs backwards to mark where it could start, then the front's runs
 * forwards. Work on a long match is remembered, because the next token may ask about the same text.
 */

/** @import { States } from "./state.js" */
/** @import { Tables } from "./tables.js" */
/** @import { LoadedText } from "./text.js" */

export const CHECKPOINT = 32; // outcomes are remembered at every 32nd position

/**
 * @typedef {object} RestSearch
 * @property {number} row
 * @property {number[]} starts By distance from the end: whether the rest can start there.
 * @property {Map<string, number> | null} cuts The best, by the front's row and a checkpoint.
 */

export class Submatcher {
  steps = 0;
  #moves;
  #lowerCase;
  #states;
  #text;
  /** @type {Map<string, RestSearch>} */
  #searches = new Map();
  /** @type {Map<string, number>} */
  #suffixes = new Map();

  /**
   * @param {Tables} tables
   * @param {States} states
   * @param {LoadedText} text
   */
  constructor(tables, states, text) {
    this.#moves = tables.moves;
    this.#lowerCase = tables.lowerCase;
    this.#states = states;
    this.#text = text;
  }

  forget() {
    if (this.#searches.size) this.#searches.clear();
    if (this.#suffixes.size) this.#suffixes.clear();
  }

  /**
   * The end of the longest front that leaves a rest, or -1.
   * @param {number} front A row.
   * @param {number} rest A row. Row 0 takes any rest.
   * @param {number} start
   * @param {number} end
   */
  cut(front, rest, start, end) {
    const moves = this.#moves;
    const { starts, cuts } = this.#search(rest, start, end);
    const trail = [];
    let best = -1;
    let position = start;
    for (let row = front; row; position++) {
      if (cuts && position % CHECKPOINT === 0) {
        const key = `${row} ${position}`;
        const known = cuts.get(key);
        if (known !== undefined) {
          best = Math.max(best, known);
          break;
        }
        trail.push({ key, position });
      }
      const distance = end - position;
      const leavesRest = !rest || (distance < starts.length && starts[distance]);
      if (moves[row] && leavesRest) best = position;
      row = distance ? moves[row + this.#text.symbol(position)] : 0;
    }
    this.steps += position - start;
    for (const passed of trail) cuts?.set(passed.key, best >= passed.position ? best : -1);
    return best;
  }

  /**
   * The number of the characters between two positions, among the states' texts.
   * @param {number} start
   * @param {number} end
   */
  text(start, end, isLowered = false) {
    /** @param {number} position */
    const key = (position) => `${end} ${position} ${+isLowered}`;
    let position = start;
    while (position < end && !this.#suffixes.has(key(position))) {
      position = Math.min(end, position + CHECKPOINT - (position % CHECKPOINT));
    }
    let number = this.#suffixes.get(key(position)) ?? 0;
    this.steps += position - start;
    while (position-- > start) {
      const code = this.#text.codePoint(position);
      number = this.#states.prefixed((isLowered && this.#lowerCase.get(code)) || code, number);
      if (position % CHECKPOINT === 0) this.#suffixes.set(key(position), number);
    }
    return number;
  }

  /**
   * @param {number} rest
   * @param {number} start
   * @param {number} end
   */
  #search(rest, start, end) {
    /** @type {RestSearch} */
    let search = { row: rest, starts: [], cuts: null };
    if (end - start > CHECKPOINT) {
      const key = `${rest} ${end} ${this.#text.limit}`;
      search = this.#searches.get(key) ?? { ...search, cuts: new Map() };
      this.#searches.set(key, search);
    }
    const { starts } = search;
    for (let position = end - starts.length; search.row && position >= start; position--) {
      if (starts.length) search.row = this.#moves[search.row + this.#text.symbol(position)];
      starts.push(this.#moves[search.row]);
      this.steps++;
    }
    return search;
  }
}
