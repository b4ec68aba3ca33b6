/** One step of a scan: a longest match, and what comes of it. */

import { kindRecord } from "./emitter.js";
import { Matcher, StarvedError } from "./match.js";
import { NO_STATE } from "./records.js";
import { Region } from "./regions.js";
import { ERROR_ROLE, IDLE_STEPS, NEVER_CLOSED, NO_PROGRESS, REGION_DEPTH } from "./tables.js";
import { NO_VARIABLE, TEXT_ROLE, UNMATCHED_TEXT, WHITESPACE_ROLE } from "./tables.js";
/** @import { Emitter } from "./emitter.js" */
/** @import { Match } from "./match.js" */
/** @import { KindRecord } from "./records.js" */
/** @import { States } from "./state.js" */
/** @import { Tables } from "./tables.js" */
/** @import { LoadedText } from "./text.js" */

/** Takes steps in one piece of text, from the emitter's position and state. */
export class Stepper {
  finished = false;
  #tables;
  #states;
  #emitter;
  #idleAt = -1;
  #idleDepth = 0;
  /** @type {number[]} */
  #idleStates = [];

  /**
   * @param {Tables} tables
   * @param {States} states
   * @param {LoadedText} text
   * @param {Emitter} emitter
   */
  constructor(tables, states, text, emitter) {
    this.#tables = tables;
    this.#states = states;
    this.#emitter = emitter;
    this.text = text;
    this.matcher = new Matcher(tables, states, text);
    const outers = [];
    for (let at = emitter.state; (at = states.records[at].outer) !== NO_STATE;) outers.unshift(at);
    this.regions = outers.map((outer) => new Region(this.matcher, text, outer, emitter.position));
  }

  /** Gives the match that it found, if any. */
  step() {
    const { text, matcher } = this;
    const states = this.#states;
    const { state, position } = this.#emitter;
    if (position === 0 && text.hasMark) {
      this.#emitter.emit(1, this.#ownKind(WHITESPACE_ROLE), state, 2);
      return null;
    }
    const match = matcher.longest(state, position);
    const { embeds } = this.#tables.modes[states.records[state].mode];
    if (position === text.limit) {
      this.#stepAtEnd(match);
    } else if (match) {
      this.#perform(match);
    } else if (embeds !== NO_VARIABLE && this.regions.length < REGION_DEPTH) {
      const firstMode = states.variables.records[states.records[state].variables][embeds];
      const inner = states.number(states.embedded(state, firstMode));
      this.#emit(position, this.#ownKind(TEXT_ROLE), inner);
      this.regions.push(new Region(matcher, text, state, position));
    } else {
      this.#skipUnmatched();
    }
    return match;
  }

  /**
   * Returns false if the match was refused for making no progress.
   * @param {Match} match
   */
  #perform({ effect, rule }) {
    const out = this.#emitter;
    const end = effect.keptEnd();
    if (end === out.position && this.#isCircling()) {
      const error = { ...this.#ownKind(ERROR_ROLE, NO_PROGRESS), rule };
      this.#emit(Math.min(end + 1, this.text.limit), error);
      return false;
    }
    out.perform(effect, rule, this.text, this.#reach(end, this.matcher.reach));
    return true;
  }

  /** Counts a step that consumes nothing. Unwinding the stack is progress of a kind. */
  #isCircling() {
    const { position, state } = this.#emitter;
    const { depth } = this.#states.records[state];
    if (position !== this.#idleAt || depth < this.#idleDepth) {
      this.#idleAt = position;
      this.#idleDepth = depth;
      this.#idleStates = [];
    }
    if (this.#idleStates.includes(state) || this.#idleStates.length >= IDLE_STEPS) return true;
    this.#idleStates.push(state);
    return false;
  }

  #skipUnmatched() {
    const { text, matcher } = this;
    const out = this.#emitter;
    let end = out.position + 1;
    let { reach } = matcher;
    for (; end < text.limit && !matcher.longest(out.state, end); end++) {
      reach = Math.max(reach, matcher.reach);
    }
    if (end === text.limit && !text.isFinal) throw new StarvedError();
    reach = this.#reach(end, Math.max(reach, matcher.reach));
    out.emit(end, this.#ownKind(ERROR_ROLE, UNMATCHED_TEXT), out.state, reach);
  }

  /**
   * At the end of the text or of a region: runs `<<EOF>>` rules while the state changes.
   * @param {Match | null} match
   */
  #stepAtEnd(match) {
    const out = this.#emitter;
    const before = out.state;
    if (match && this.#perform(match) && out.state !== before) return;
    const { position } = out;
    const state = this.#states.records[out.state];
    if (!match && state.below !== NO_STATE) {
      this.#emit(position, this.#ownKind(TEXT_ROLE, NEVER_CLOSED));
    }
    if (out.lastEnd < position) this.#emit(position, this.#ownKind(TEXT_ROLE));
    const { change } = this.#states.indented(state, 0);
    for (const marker of out.blockMarkers(this.#ownKind(WHITESPACE_ROLE), state.mode, change)) {
      this.#emit(position, marker);
    }
    this.#emit(position, this.#ownKind(TEXT_ROLE), this.regions.length ? state.outer : out.state);
    this.finished = !this.regions.length;
    this.regions.pop()?.leave(this.text);
  }

  /**
   * For a token that no rule makes.
   * @type {(role: number, ...reports: number[]) => KindRecord}
   */
  #ownKind(role, ...reports) {
    return { ...kindRecord(role, 0, this.#states.records[this.#emitter.state].mode, 0), reports };
  }

  /** @type {(end: number, kind: KindRecord, state?: number) => void} */
  #emit(end, kind, state = this.#emitter.state) {
    this.#emitter.emit(end, kind, state, this.#reach(end, this.matcher.reach));
  }

  /** @type {(end: number, reach: number) => number} */
  #reach(end, reach) {
    reach = Math.max(reach, end + 1);
    for (let index = this.regions.length - 1; index >= 0; index--) {
      reach = this.regions[index].extend(this.#emitter.position, end, reach);
    }
    return reach;
  }
}
