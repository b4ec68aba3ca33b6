/**
 * A scanner: what a host calls, and the loop that takes one step after another. `Stepper` follows
 * the machine's definition, with `Matcher` to find each match, `Interpreter` to run its program,
 * and `Emitter` to make its tokens.
 */

import { Emitter } from "./emitter.js";
import { StarvedError } from "./match.js";
import { States } from "./state.js";
import { Stepper } from "./steps.js";
import { Sweeper } from "./sweep.js";
import { LoadedText } from "./text.js";
/** @import { Tables } from "./tables.js" */

const REREAD_SWEEP = 64; // where text is read again, a sweep that fails must not have gone far

export class Scanner {
  starved = false;
  #emitter;
  #sweeper;
  #stepper;

  /** @param {Tables} tables */
  constructor(tables) {
    this.tables = tables;
    this.states = new States(tables);
    this.#emitter = new Emitter(tables, this.states);
    this.#sweeper = new Sweeper(tables, this.states, this.#emitter);
    this.#stepper = new Stepper(
      tables,
      this.states,
      new LoadedText(tables, "", 0, true),
      this.#emitter,
    );
  }

  /**
   * Gets ready to scan from a sync point.
   * @param {string} source A piece of the text. It starts before that point, unless that is 0.
   * @param {number} origin The piece's offset.
   * @param {boolean} isLast
   * @param {number} offset The sync point.
   * @param {number} state
   */
  load(source, origin, isLast, offset, state) {
    const text = new LoadedText(this.tables, source, origin, isLast);
    this.#emitter.beginSegment(text.position(offset), state);
    this.#stepper = new Stepper(this.tables, this.states, text, this.#emitter);
    this.#sweeper.steps = 0;
    this.starved = false;
  }

  /** Lets go of the text. Kinds and states stay. */
  unload() {
    this.load("", 0, true, 0, 0);
  }

  /**
   * The tokens up to the first sync point from `offset` on, or as far as the piece can tell.
   * @param {number} offset
   */
  advance(offset) {
    const out = this.#emitter;
    const stepper = this.#stepper;
    const { text } = stepper;
    const stop = Math.min(text.position(offset), text.length + 1);
    const end = text.isLast ? text.length : -1;
    out.beginSegment(out.position, out.state);
    try {
      while (!stepper.finished && !this.starved) {
        if (0 < out.position && out.position < stop) {
          this.#sweeper.sweep(text, stop, this.#horizon(out.position));
        }
        if (out.position >= stop && out.position !== end && !out.isGlued) break;
        const { state } = out;
        const token = out.ends.length;
        const match = stepper.step();
        if (match) this.#sweeper.learn(text, state, token, match);
      }
    } catch (error) {
      if (!(error instanceof StarvedError)) throw error;
      out.rollBack();
      this.starved = true;
    }
    return out.segment(text);
  }

  get finished() {
    return this.#stepper.finished;
  }

  get offset() {
    return this.#stepper.text.offset(this.#emitter.position);
  }

  get state() {
    return this.#emitter.state;
  }

  /** Every kind of token that it has met, by number. */
  get kinds() {
    return this.#emitter.knownKinds.records;
  }

  /** Characters of this piece examined so far, counting repeats. */
  get steps() {
    const { matcher } = this.#stepper;
    return this.#sweeper.steps + matcher.steps + matcher.submatcher.steps;
  }

  /** @param {number} position */
  #horizon(position) {
    const { text, regions, matcher } = this.#stepper;
    let horizon = text.limit;
    for (const region of regions) horizon = Math.min(horizon, region.nextAttempt(position));
    return matcher.isRereading(position) ? Math.min(horizon, position + REREAD_SWEEP) : horizon;
  }
}
