/**
 * The fast way through a text. Leave this out, and the tokens are the same.
 *
 * Most actions read no text, so what a label did in a state is what it will do there again. One
 * loop walks the automaton and repeats such steps, until a match is new or has to roll back.
 */

import { CHECKPOINT } from "./submatch.js";
import { NEWLINE_SYMBOL } from "./tables.js";
/** @import { Emitter } from "./emitter.js" */
/** @import { Match } from "./match.js" */
/** @import { States } from "./state.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Piece } from "./text.js" */

const MOST_REPEATS = 2 ** 19; // states times labels

/**
 * @typedef {object} Repeats What is known to happen in one state.
 * @property {number} state
 * @property {number} start Its mode's start row.
 * @property {number} lineStart
 * @property {({ kind: number, after: Repeats, back: number } | undefined)[]} byLabel
 */

export class Sweeper {
  steps = 0;
  #tables;
  #states;
  #emitter;
  /** @type {Map<number, Repeats>} */
  #repeats = new Map();

  /**
   * @param {Tables} tables
   * @param {States} states
   * @param {Emitter} emitter
   */
  constructor(tables, states, emitter) {
    this.#tables = tables;
    this.#states = states;
    this.#emitter = emitter;
  }

  /**
   * From the step that has just been taken.
   * @param {number} state Before it.
   * @param {Match} match
   */
  learn(state, { label, effect, isByState }) {
    const out = this.#emitter;
    const isSimple = !(effect.reports.length || effect.more || effect.indent);
    if (!isByState || !isSimple || effect.keep !== Infinity) return;
    const isOneToken = effect.styles.length <= 1 && effect.start < effect.keptEnd();
    const back = effect.end - out.position;
    // To give back much, and read it again in linear time, takes the matcher's memo.
    if (isOneToken && effect.end <= effect.limit && back <= CHECKPOINT) {
      const after = this.#repeatsIn(out.state);
      this.#repeatsIn(state).byLabel[label] = { kind: out.kinds.fromEnd(1), after, back };
    }
  }

  /**
   * Up to the first token that ends from `stop` on.
   * @param {Piece} text
   * @param {number} stop
   * @param {number} horizon It reads nothing from here on.
   */
  sweep(text, stop, horizon) {
    const out = this.#emitter;
    const { moves, clauses } = this.#tables;
    if (this.#repeats.size * clauses.length > MOST_REPEATS) this.#repeats.clear();
    const { symbols } = text;
    const first = out.position;
    const ends = out.ends.reserve(stop - first);
    const kinds = out.kinds.reserve(stop - first);
    let count = out.ends.length;
    let repeats = this.#repeatsIn(out.state);
    let row = text.startsLine(first) ? repeats.lineStart : repeats.start;
    let start = first;
    let end = first;
    while (end < horizon) {
      const target = moves[row + symbols[end]];
      if (target !== 0) {
        row = target;
        end++;
        continue;
      }
      const repeat = repeats.byLabel[moves[row]];
      if (repeat === undefined) break;
      if (repeat.back !== 0 || repeat.after !== repeats) {
        if (end - repeat.back <= start) break;
        repeats = repeat.after;
        out.note(count, repeats.state, end + 1);
        end -= repeat.back;
        this.steps += repeat.back;
      }
      ends[count] = start = end;
      kinds[count++] = repeat.kind;
      if (end >= stop) break;
      row = symbols[end - 1] === NEWLINE_SYMBOL ? repeats.lineStart : repeats.start;
      row = moves[row + symbols[end++]]; // the next token's first move, which saves a round
    }
    this.steps += end - first;
    out.ends.length = out.kinds.length = count;
    out.position = start;
  }

  /** @param {number} state */
  #repeatsIn(state) {
    let repeats = this.#repeats.get(state);
    if (!repeats) {
      const { modes, clauses } = this.#tables;
      const { start, lineStart } = modes[this.#states.records[state].mode];
      repeats = { state, start, lineStart, byLabel: Array(clauses.length) };
      this.#repeats.set(state, repeats);
    }
    return repeats;
  }
}
