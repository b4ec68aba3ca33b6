/** A text in chunks, so that an edit copies a chunk or two and not the whole. */

import { countBelow } from "../../machine/js/arrays.js";

const CHUNK_LENGTH = 2048;
const SPREAD_ARGUMENTS = 1000; // many more would overflow the stack

/**
 * Like `splice`, for any number of items.
 * @type {<T>(array: T[], low: number, high: number, items: T[]) => void}
 */
export function replaceItems(array, low, high, items) {
  if (items.length <= SPREAD_ARGUMENTS) array.splice(low, high - low, ...items);
  else for (const item of items.concat(array.splice(low).slice(high - low))) array.push(item);
}

/**
 * Keeps the starts of consecutive blocks right, when `blocks` replace those from `low` to `high`.
 * @type {(starts: number[], low: number, high: number, blocks: { length: number }[]) => void}
 */
export function replaceStarts(starts, low, high, blocks) {
  let end = starts[low];
  const ends = blocks.map(({ length }) => (end += length));
  const growth = end - starts[high];
  for (let index = high + 1; index < starts.length; index++) starts[index] += growth;
  replaceItems(starts, low + 1, high + 1, ends);
}

export class Rope {
  #chunks;
  #starts = [0];

  /** @param {string} text */
  constructor(text) {
    this.#chunks = cutIntoChunks(text);
    replaceStarts(this.#starts, 0, 0, this.#chunks);
  }

  get length() {
    return this.#starts[this.#chunks.length];
  }

  /** @type {(start: number, end: number) => string} */
  read = (start, end) => {
    const first = this.#chunkAt(start);
    const base = this.#starts[first];
    const chunks = this.#chunks.slice(first, this.#chunkAt(end - 1) + 1);
    return chunks.join("").slice(start - base, end - base);
  };

  /** @type {(start: number, end: number, text: string) => void} */
  replace(start, end, text) {
    const starts = this.#starts;
    const low = this.#chunkAt(start);
    let high = this.#chunkAt(end) + 1;
    if (starts[high] - starts[low] - (end - start) < CHUNK_LENGTH / 4) {
      high = Math.min(high + 1, this.#chunks.length);
    }
    const chunks = cutIntoChunks(
      this.read(starts[low], start) + text + this.read(end, starts[high]),
    );
    replaceItems(this.#chunks, low, high, chunks);
    replaceStarts(starts, low, high, chunks);
  }

  /** @param {number} offset */
  #chunkAt(offset) {
    const index = countBelow(this.#starts, offset + 1) - 1;
    return Math.max(0, Math.min(index, this.#chunks.length - 1));
  }
}

/** @param {string} text */
function cutIntoChunks(text) {
  const chunks = [];
  let start = 0;
  while (text.length - start > CHUNK_LENGTH * 1.5) {
    chunks.push(text.slice(start, (start += CHUNK_LENGTH)));
  }
  chunks.push(text.slice(start));
  return chunks;
}
