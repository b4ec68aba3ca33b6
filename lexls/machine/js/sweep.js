/**
 * The fast way through a text. Leave this out, and the tokens are the same.
 *
 * Most actions read no text, so what a label did in a state is what it will do there again. One
 * loop walks the automaton and repeats such steps, until a match is new or has to roll back.
 */

import { Flows } from "./flows.js";
import { Replays, SHORT_WALK } from "./replays.js";
import { CHECKPOINT } from "./submatch.js";
import { LF } from "./text.js";
/** @import { Emitter } from "./emitter.js" */
/** @import { Match } from "./match.js" */
/** @import { States } from "./state.js" */
/** @import { Tables } from "./tables.js" */
/** @import { LoadedText } from "./text.js" */

const MOST_REPEATS = 2 ** 19; // states times labels

/**
 * @typedef {object} Repeats What is known to happen in one state.
 * @property {number} state
 * @property {number} start Its mode's start row.
 * @property {number} lineStart
 * @property {({ kind: number, after: Repeats, back: number } | undefined)[]} byLabel
 * @property {number} stays How many tokens have kept the state, until it has a flow.
 * @property {Int32Array | null} flow
 */

export class Sweeper {
  steps = 0;
  #tables;
  #states;
  #emitter;
  /** @type {Map<number, Repeats>} */
  #repeats = new Map();
  #replays;
  #flows;
  #current;

  /**
   * @param {Tables} tables
   * @param {States} states
   * @param {Emitter} emitter
   */
  constructor(tables, states, emitter) {
    this.#tables = tables;
    this.#states = states;
    this.#emitter = emitter;
    this.#flows = new Flows(tables);
    this.#replays = new Replays(emitter);
    this.#current = this.#repeatsIn(0);
  }

  /**
   * From the step that has just been taken.
   * @param {LoadedText} text
   * @param {number} state Before it.
   * @param {number} first Its first token.
   * @param {Match} match
   */
  learn(text, state, first, { label, effect, isByState, reach }) {
    const out = this.#emitter;
    const { start } = effect;
    if (effect.more || effect.end > effect.limit || start === effect.keptEnd()) return;
    const isSimple = !(effect.reports.length || effect.indent) && effect.styles.length <= 1;
    const back = effect.end - out.position;
    // To give back much, and read it again in linear time, takes the matcher's memo.
    if (isByState && isSimple && effect.keep === Infinity && back <= CHECKPOINT) {
      const after = this.#repeatsIn(out.state);
      this.#repeatsIn(state).byLabel[label] = { kind: out.kinds.fromEnd(1), after, back };
      if (reach === effect.end + 1) return;
    }
    if (reach <= effect.limit) this.#replays.learn(text, state, first, start, reach - 1);
  }

  /**
   * Up to the first token that ends from `stop` on.
   * @param {LoadedText} text
   * @param {number} stop
   * @param {number} horizon It reads nothing from here on.
   */
  sweep(text, stop, horizon) {
    const out = this.#emitter;
    if (this.#repeats.size * this.#tables.clauses.length > MOST_REPEATS) this.#repeats.clear();
    this.#current = this.#repeatsIn(out.state);
    while (out.position < stop) {
      if (this.#current.state !== out.state) this.#current = this.#repeatsIn(out.state);
      const end = this.#repeat(text, stop, horizon);
      if (out.position >= stop || end >= horizon) return;
      if (!this.#replays.take(text, end) && !this.#rollBack(text, end)) return;
    }
  }

  /**
   * Gives the position at which the last walk stopped.
   * @type {(text: LoadedText, stop: number, horizon: number) => number}
   */
  #repeat(text, stop, horizon) {
    const out = this.#emitter;
    const { moves, symbols } = this.#tables;
    const { codes } = text;
    const first = out.position;
    const ends = out.ends.reserve(stop - first + 1);
    const kinds = out.kinds.reserve(stop - first + 1);
    let count = out.ends.length;
    let repeats = this.#current;
    let row = text.startsLine(first) ? repeats.lineStart : repeats.start;
    let start = first;
    let end = first;
    const flowEnd = Math.min(stop, horizon);
    for (;;) {
      const { flow } = repeats;
      if (flow !== null) {
        const before = count;
        for (let cell; end < flowEnd && (cell = flow[row + symbols[codes[end]]]) !== 0; end++) {
          ends[count] = end;
          kinds[count] = flow[row];
          count += cell & 1;
          row = cell >> 1;
        }
        if (count > before) start = ends[count - 1];
      }
      while (end < horizon) {
        const target = moves[row + symbols[codes[end]]];
        if (target === 0) break;
        end++;
        // In a run that a flow has left to us, no load has to wait for the one before.
        if (target === row && flow !== null) {
          while (end < horizon && moves[row + symbols[codes[end]]] === row) end++;
        }
        row = target;
      }
      if (end >= horizon) break;
      const repeat = repeats.byLabel[moves[row]];
      if (repeat === undefined) break;
      if (repeat.back !== 0 || repeat.after !== repeats) {
        if (end - repeat.back <= start) break;
        repeats = repeat.after;
        out.note(count, repeats.state, end + 1);
        end -= repeat.back;
        this.steps += repeat.back;
      } else if (flow !== null) {
        this.#flows.join(flow, repeats, row, symbols[codes[end]], repeat.kind);
      } else {
        repeats.flow = this.#flows.make(++repeats.stays);
      }
      ends[count] = start = end;
      kinds[count++] = repeat.kind;
      if (end >= stop) break;
      row = codes[end - 1] === LF ? repeats.lineStart : repeats.start;
      row = moves[row + symbols[codes[end++]]]; // the next token's first move, which saves a round
    }
    this.steps += end - first;
    this.#current = repeats;
    out.ends.length = out.kinds.length = count;
    out.position = start;
    return end;
  }

  /**
   * Repeats the step of the last label before `end`, where the walk died. Or returns false.
   * @type {(text: LoadedText, end: number) => boolean}
   */
  #rollBack(text, end) {
    const out = this.#emitter;
    const { moves, symbols } = this.#tables;
    const repeats = this.#current;
    const start = out.position;
    if (end - start > SHORT_WALK) return false;
    let row = text.startsLine(start) ? repeats.lineStart : repeats.start;
    let label = 0;
    let matchEnd = start;
    for (let at = start; at < end;) {
      row = moves[row + symbols[text.codes[at++]]];
      if (moves[row]) {
        label = moves[row];
        matchEnd = at;
      }
    }
    this.steps += end - start;
    const repeat = repeats.byLabel[label];
    if (!repeat || matchEnd - repeat.back <= start) return false;
    out.add(matchEnd - repeat.back, repeat.kind, repeat.after.state, end + 1, false);
    this.#current = repeat.after;
    return true;
  }

  /** @param {number} state */
  #repeatsIn(state) {
    let repeats = this.#repeats.get(state);
    if (!repeats) {
      const { modes, clauses } = this.#tables;
      const { start, lineStart } = modes[this.#states.records[state].mode];
      repeats = { state, start, lineStart, byLabel: Array(clauses.length), stays: 0, flow: null };
      this.#repeats.set(state, repeats);
    }
    return repeats;
  }
}
