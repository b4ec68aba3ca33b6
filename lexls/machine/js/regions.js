/**
 * Where embedded regions end: for an inner grammar, the text stops at the outer one's next match.
 *
 * A token in a region is right only while the outer rules keep failing where it looked. So its
 * reach takes in whatever those attempts read.
 */

import { countBelow } from "./arrays.js";
import { StarvedError } from "./match.js";
/** @import { Matcher } from "./match.js" */
/** @import { LoadedText } from "./text.js" */

const ATTEMPTS_AHEAD = 64; // past a token's end; with more, it is given the reach of them all

export class Region {
  #outerLimit;
  #outerIsFinal;
  /** @type {number[]} Of the attempts that read more than one character. */
  #starts = [];
  /** @type {number[]} */
  #reaches = [];
  #furthest = 0;

  /**
   * Moves the text's limit to the first match, from `position` on, in the state `outer`.
   * @param {Matcher} matcher
   * @param {LoadedText} text
   * @param {number} outer
   * @param {number} position
   */
  constructor(matcher, text, outer, position) {
    this.#outerLimit = text.limit;
    this.#outerIsFinal = text.isFinal;
    try {
      for (; position < text.limit; position++) {
        const found = matcher.longest(outer, position);
        if (matcher.reach > position + 1) {
          this.#starts.push(position);
          this.#reaches.push(matcher.reach);
          this.#furthest = Math.max(this.#furthest, matcher.reach);
        }
        if (found) {
          text.isFinal = true;
          break;
        }
      }
    } catch (error) {
      if (!(error instanceof StarvedError)) throw error;
      text.isFinal = false;
    }
    text.limit = position;
  }

  /** @param {LoadedText} text */
  leave(text) {
    text.limit = this.#outerLimit;
    text.isFinal = this.#outerIsFinal;
  }

  /**
   * A token that reads nothing from here on has no more reach than its own.
   * @param {number} position
   */
  nextAttempt(position) {
    return this.#starts[countBelow(this.#starts, position)] ?? this.#outerLimit;
  }

  /**
   * The true reach of a token.
   * @param {number} start
   * @param {number} end
   * @param {number} reach
   */
  extend(start, end, reach) {
    const last = countBelow(this.#starts, reach);
    if (last - countBelow(this.#starts, end) > ATTEMPTS_AHEAD) {
      return Math.max(reach, this.#furthest);
    }
    for (let index = countBelow(this.#starts, start); index < last; index++) {
      reach = Math.max(reach, this.#reaches[index]);
    }
    return reach;
  }
}
