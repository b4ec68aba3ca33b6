/**
 * The longest match: walk the automaton until it dies, then take the best candidate on the way.
 *
 * A failed long attempt makes the next token read the same text again. So where text is read a
 * second time, what came of each (row, position) is remembered, and time stays linear (Reps, 1998).
 */

import { Effect } from "./effect.js";
import { Interpreter } from "./interpreter.js";
import { CHECKPOINT, Submatcher } from "./submatch.js";
import { SHORT_MATCH } from "./tables.js";
/** @import { States } from "./state.js" */
/** @import { Tables } from "./tables.js" */
/** @import { LoadedText } from "./text.js" */

/** The answer depends on text that has not been loaded. */
export class StarvedError extends Error {}

/** @typedef {{ end: number, label: number }} Candidate An accepting row on the way. */

/**
 * @typedef {object} Match
 * @property {number} label
 * @property {number} rule
 * @property {Effect} effect
 * @property {number} reach
 * @property {boolean} isByState Whether the same label, in the same state, always has this effect.
 */

export class Matcher {
  reach = 0; // one past the last position that the latest attempt examined
  steps = 0;
  #tables;
  #states;
  #text;
  #interpreter;
  #grace;
  #furthest = 0;
  /** @type {Map<string, { long: Candidate[], reach: number }>} */
  #memo = new Map();

  /**
   * @param {Tables} tables
   * @param {States} states
   * @param {LoadedText} text
   */
  constructor(tables, states, text) {
    this.#tables = tables;
    this.#states = states;
    this.#text = text;
    this.submatcher = new Submatcher(tables, states, text);
    this.#interpreter = new Interpreter(tables, states, this.submatcher);
    // Short candidates differ with the start, so only what lies past them can be remembered.
    this.#grace = tables.clauses.some((clause) => clause.isGuarded) ? SHORT_MATCH : 0;
  }

  /** @param {number} position */
  isRereading(position) {
    return position + CHECKPOINT < this.#furthest;
  }

  /**
   * The longest match whose guard holds; of equal ones, the earliest rule's.
   * @param {number} stateNumber
   * @param {number} start
   * @returns {Match | null}
   */
  longest(stateNumber, start) {
    const { modes, clauses } = this.#tables;
    const text = this.#text;
    const state = this.#states.records[stateNumber];
    const mode = modes[state.mode];
    const candidates = this.#walk(text.startsLine(start) ? mode.lineStart : mode.start, start);
    this.#furthest = Math.max(this.#furthest, this.reach);
    if (this.reach > text.limit && !text.isFinal) throw new StarvedError();

    /** @type {Map<number, boolean> | undefined} By program: whether its guard read the text. */
    let failed;
    let hasReadText = false;
    for (let rank = candidates.length - 1; rank >= 0; rank--) {
      const { end, label } = candidates[rank];
      for (let index = label; index; index = clauses[index].otherwise) {
        const { rule, program } = clauses[index];
        if (failed?.has(program) && (end - start > SHORT_MATCH || !failed.get(program))) continue;
        const effect = new Effect(state, start, end, text.limit);
        const holds = this.#interpreter.run(program, effect);
        hasReadText ||= effect.readsText;
        if (holds) return { label, rule, effect, reach: this.reach, isByState: !hasReadText };
        (failed ??= new Map()).set(program, effect.readsText);
      }
    }
    return null;
  }

  /**
   * Gives the candidates, shortest first, and sets `reach`.
   * @param {number} row
   * @param {number} start
   */
  #walk(row, start) {
    const { moves } = this.#tables;
    const text = this.#text;
    const isRereading = this.isRereading(start);
    if (!isRereading) this.#forget();
    /** @type {Candidate[]} */
    const candidates = [];
    const trail = [];
    let position = start;
    let reach = text.limit + 1;
    while (position <= text.limit) {
      row = moves[row + text.symbol(position++)];
      if (!row) {
        reach = position;
        break;
      }
      if (moves[row]) this.#add(candidates, start, position, moves[row]);
      if (isRereading && position % CHECKPOINT === 0 && position - start > this.#grace) {
        const key = `${row} ${position} ${text.limit}`;
        const known = this.#memo.get(key);
        if (known) {
          for (const { end, label } of known.long) {
            if (end > position) this.#add(candidates, start, end, label);
          }
          reach = known.reach;
          break;
        }
        trail.push(key);
      }
    }
    this.steps += position - start;
    this.reach = reach;
    if (trail.length) {
      const outcome = { long: candidates.filter(({ end }) => end - start > this.#grace), reach };
      for (const key of trail) this.#memo.set(key, outcome);
    }
    return candidates;
  }

  /**
   * Drops those that can no longer be tried: all, or a long one with the same label.
   * @type {(candidates: Candidate[], start: number, end: number, label: number) => void}
   */
  #add(candidates, start, end, label) {
    if (!this.#tables.clauses[label].isGuarded) while (candidates.length) candidates.pop();
    for (let at = candidates.length - 1; at >= 0; at--) {
      if (candidates[at].end - start <= SHORT_MATCH) break;
      if (candidates[at].label === label) {
        candidates.copyWithin(at, at + 1).pop();
        break;
      }
    }
    candidates.push({ end, label });
  }

  #forget() {
    this.#furthest = 0;
    if (this.#memo.size) this.#memo.clear();
    this.submatcher.forget();
  }
}
