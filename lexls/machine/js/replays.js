/**
 * A step that reads its text, as for captures, indentation or a delimiter, comes out the same for
 * the same state and the same text. This remembers some thousands of them.
 */

import { mixed } from "./arena.js";
import { ASCII } from "./tables.js";
/** @import { Emitter } from "./emitter.js" */
/** @import { LoadedText } from "./text.js" */

const SLOT_BITS = 13;
export const SHORT_WALK = 64; // so short that to make it again, for any token, is linear

/**
 * @typedef {object} Replay
 * @property {number} state
 * @property {boolean} startsLine
 * @property {number[]} codes All that the automaton took before it died.
 * @property {number[]} ends Of its tokens, from its start.
 * @property {number[]} kinds
 * @property {number} after The next state.
 */

export class Replays {
  /** @type {(Replay | undefined)[]} By a hash. A new one takes the place of the old. */
  #slots = Array(2 ** SLOT_BITS);
  #emitter;

  /** @param {Emitter} emitter */
  constructor(emitter) {
    this.#emitter = emitter;
  }

  /**
   * From the step that has just been taken.
   * @param {LoadedText} text
   * @param {number} state Before it.
   * @param {number} first Its first token.
   * @param {number} start
   * @param {number} end Where its walk died.
   */
  learn(text, state, first, start, end) {
    const out = this.#emitter;
    const slot = replaySlot(text, state, start, end);
    if (slot < 0) return;
    const startsLine = text.startsLine(start);
    /** @type {Replay} */
    const replay = { state, startsLine, codes: [], ends: [], kinds: [], after: out.state };
    for (let at = start; at < end; at++) replay.codes.push(text.codes[at]);
    for (let token = first; token < out.ends.length; token++) {
      if (out.knownKinds.records[out.kinds.values[token]].reports.length) return;
      replay.ends.push(out.ends.values[token] - start);
      replay.kinds.push(out.kinds.values[token]);
    }
    this.#slots[slot] = replay;
  }

  /**
   * Takes the next step, whose walk dies at `end`. Returns false if it is not known.
   * @type {(text: LoadedText, end: number) => boolean}
   */
  take(text, end) {
    const out = this.#emitter;
    const { position: start, state } = out;
    const slot = replaySlot(text, state, start, end);
    const replay = slot < 0 ? undefined : this.#slots[slot];
    if (!replay || replay.state !== state || replay.codes.length !== end - start) return false;
    if (replay.startsLine !== text.startsLine(start)) return false;
    const { codes, ends, kinds, after } = replay;
    for (let at = 0; at < codes.length; at++) {
      if (codes[at] !== text.codes[start + at]) return false;
    }
    for (let token = 0; token < ends.length; token++) {
      const examined = token === ends.length - 1 ? end : start + ends[token];
      out.add(start + ends[token], kinds[token], after, examined + 1, false);
    }
    return true;
  }
}

/**
 * Or -1 for a text that is long, or that its codes do not tell from every other.
 * @type {(text: LoadedText, state: number, start: number, end: number) => number}
 */
function replaySlot({ codes }, state, start, end) {
  if (end - start > SHORT_WALK) return -1;
  let hash = mixed(0, state);
  for (let at = start; at < end; at++) {
    if (codes[at] >= ASCII) return -1;
    hash = mixed(hash, codes[at]);
  }
  return hash >>> (32 - SLOT_BITS);
}
