/** Token objects, made from the stored arrays only when someone asks for them. */

import { countBelow } from "../../machine/js/arrays.js";
/** @import { Token } from "./api.js" */
/** @import { Read, TokenStore } from "./store.js" */

/** @typedef {{ index: number, first: number, last: number }} Run Tokens of one segment. */

/**
 * The tokens that overlap a range, and the named ones of no length that stand in it.
 * @type {(store: TokenStore, read: Read, start: number, end: number) => TokenIterator}
 */
export function tokensBetween(store, read, start, end) {
  const runs = [];
  let { segment: index, token: first } = store.firstEndingFrom(start);
  for (; index < store.segments.length && store.starts[index] <= end; index++, first = 0) {
    const base = store.starts[index];
    const segment = store.segments[index];
    if (base + segment.startOf(first) < start && start === base + segment.ends[first]) first++;
    let last = segment.ends.length;
    // Only at the end of the text can a token stand at `end`.
    if (end < store.length) {
      last = Math.min(last, countBelow(segment.ends, end - base) + (base < end ? 1 : 0));
    }
    if (first < last) runs.push({ index, first, last });
  }
  return new TokenIterator(store, read, runs);
}

/**
 * How many tokens a host sees.
 * @param {TokenStore} store
 */
export function countTokens({ kinds, segments }) {
  let count = 0;
  for (const segment of segments) {
    segment.ends.forEach((end, token) => {
      if (segment.startOf(token) < end || kinds[segment.kinds[token]].name !== null) count++;
    });
  }
  return count;
}

/** A generator would take twice as long. */
export class TokenIterator {
  #store;
  #read;
  #kinds;
  #runs;
  // The run in hand: its segment with that one's offset, and its text with that one's.
  #segment;
  #base = 0;
  #source = "";
  #origin = 0;
  #token = 0;
  #last = 0;

  /**
   * @param {TokenStore} store
   * @param {Read} read
   * @param {Run[]} runs
   */
  constructor(store, read, runs) {
    this.#store = store;
    this.#read = read;
    this.#kinds = store.kinds;
    this.#runs = runs.values();
    this.#segment = store.segments[0];
  }

  /** @returns {IteratorResult<Token, undefined>} */
  next() {
    while (this.#token < this.#last || this.#nextRun()) {
      const segment = this.#segment;
      const token = this.#token++;
      const start = this.#base + segment.startOf(token);
      const end = this.#base + segment.ends[token];
      const { role, name, state, rule, namer } = this.#kinds[segment.kinds[token]];
      if (start === end && name === null) continue;
      const text = this.#source.slice(start - this.#origin, end - this.#origin);
      const value = { start, end, text, role, name: namer ? namer(text) : name, state, rule };
      return { done: false, value };
    }
    return { done: true, value: undefined };
  }

  [Symbol.iterator]() {
    return this;
  }

  #nextRun() {
    const run = this.#runs.next().value;
    if (!run) return false;
    this.#segment = this.#store.segments[run.index];
    this.#base = this.#store.starts[run.index];
    this.#origin = this.#base + this.#segment.startOf(run.first);
    this.#source = this.#read(this.#origin, this.#base + this.#segment.startOf(run.last));
    this.#token = run.first;
    this.#last = run.last;
    return true;
  }
}
