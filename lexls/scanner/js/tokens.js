/** Token objects, made from the stored arrays only when someone asks for them. */

import { countBelow } from "../../machine/js/arrays.js";
/** @import { Token } from "./api.js" */
/** @import { Read, TokenStore } from "./store.js" */

/**
 * The tokens that overlap a range, and the named ones of no length that stand in it: an array for
 * each segment.
 * @param {TokenStore} store
 * @param {Read} read
 * @param {number} start
 * @param {number} end
 */
export function* tokenRuns(store, read, start, end) {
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
    if (first < last) yield makeTokens(store, read, index, first, last);
  }
}

/** @type {(store: TokenStore, read: Read, index: number, first: number, last: number) => Token[]} */
export function makeTokens({ kinds, segments, starts }, read, index, first, last) {
  const segment = segments[index];
  const { ends, kinds: numbers } = segment;
  const base = starts[index];
  const origin = base + segment.startOf(first);
  const source = read(origin, base + ends[last - 1]);
  const tokens = [];
  for (let token = first, start = origin; token < last; token++) {
    const end = base + ends[token];
    const { role, name, state, rule, namer } = kinds[numbers[token]];
    if (start < end || name !== null) {
      const text = source.slice(start - origin, end - origin);
      tokens.push({ start, end, text, role, name: namer ? namer(text) : name, state, rule });
    }
    start = end;
  }
  return tokens;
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
