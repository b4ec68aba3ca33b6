/** A store whose tokens can be replaced. Its segments are short, so an edit rewrites only a few. */

import { countBelow } from "../../machine/js/arrays.js";
import { Segment } from "../../machine/js/records.js";
import { replaceItems, replaceStarts } from "./rope.js";
import { SEGMENT_LENGTH, TokenStore } from "./store.js";
/** @import { Place } from "./store.js" */

export class EditableStore extends TokenStore {
  /** The furthest of each segment, from its start. */
  #reaches = this.segments.map(furthestReach);

  /** @returns {Place} */
  endPlace() {
    const segment = this.segments.length - 1;
    return { segment, token: this.segments[segment].ends.length };
  }

  /**
   * The last sync point before the first token that read the unit at `offset`.
   * @type {(offset: number) => Place}
   */
  restartPlace(offset) {
    let segment = 0;
    while (this.starts[segment] + this.#reaches[segment] <= offset) segment++;
    const { ends, notes } = this.segments[segment];
    const distance = offset - this.starts[segment];
    let token = countBelow(ends, distance);
    for (let at = 0; at < notes.length && notes[at] < token; at += 3) {
      if (ends[notes[at]] + notes[at + 2] > distance) token = notes[at];
    }
    while (token && this.kind({ segment, token: token - 1 }).glued) token--;
    return { segment, token };
  }

  /**
   * The sync point at `offset`, which is inside the text, if there is one.
   * @type {(offset: number) => Place | null}
   */
  syncPlace(offset) {
    const last = this.firstEndingFrom(offset);
    const place = { segment: last.segment, token: last.token + 1 };
    return this.start(place) === offset && !this.kind(last).glued ? place : null;
  }

  /**
   * Puts `fresh` in place of the tokens from `first` up to `last`.
   * @type {(first: Place, last: Place, fresh: Segment[]) => void}
   */
  replace(first, last, fresh) {
    const { segments } = this;
    let [low, high] = [first.segment, last.segment + 1];
    const head = tokensBefore(segments[low], first.token);
    let merged = mergeShort([head, ...fresh, tokensFrom(segments[high - 1], last.token)]);
    if (low && merged[0].length < SEGMENT_LENGTH / 4) {
      merged = mergeShort([segments[--low], ...merged]);
    }
    if (high < segments.length && merged[merged.length - 1].length < SEGMENT_LENGTH / 4) {
      merged = mergeShort([...merged, segments[high++]]);
    }
    const summaries = merged.map(() => ({}));
    replaceItems(segments, low, high, merged);
    replaceItems(this.summaries, low, high, summaries);
    replaceItems(this.#reaches, low, high, merged.map(furthestReach));
    replaceStarts(this.starts, low, high, merged);
  }
}

/** @param {Segment} segment */
export function furthestReach({ length, ends, notes }) {
  let reach = length + 1;
  for (let at = 0; at < notes.length; at += 3) {
    reach = Math.max(reach, ends[notes[at]] + notes[at + 2]);
  }
  return reach;
}

/** @type {(segment: Segment, token: number) => Segment} */
function tokensBefore(segment, token) {
  const { state, ends, kinds, notes } = segment;
  const noted = segment.notesBefore(token);
  return new Segment(state, ends.slice(0, token), kinds.slice(0, token), notes.slice(0, noted));
}

/** @type {(segment: Segment, token: number) => Segment} */
function tokensFrom(segment, token) {
  const ends = shift(segment.ends.slice(token), 0, 1, -segment.startOf(token));
  const notes = shift(segment.notes.slice(segment.notesBefore(token)), 0, 3, -token);
  return new Segment(segment.stateBefore(token), ends, segment.kinds.slice(token), notes);
}

/** @param {Segment[]} segments */
function mergeShort(segments) {
  /** @type {Segment[]} */
  const merged = [];
  for (const segment of segments.filter(({ ends }) => ends.length)) {
    const last = merged.at(-1);
    if (last && last.length + segment.length <= SEGMENT_LENGTH * 1.5) {
      const count = last.ends.length;
      const ends = shift(joined(last.ends, segment.ends), count, 1, last.length);
      const notes = shift(joined(last.notes, segment.notes), last.notes.length, 3, count);
      const kinds = joined(last.kinds, segment.kinds);
      merged[merged.length - 1] = new Segment(last.state, ends, kinds, notes);
    } else {
      merged.push(segment);
    }
  }
  return merged;
}

/** @type {(first: Int32Array, second: Int32Array) => Int32Array} */
function joined(first, second) {
  const values = new Int32Array(first.length + second.length);
  values.set(first);
  values.set(second, first.length);
  return values;
}

/** @type {(values: Int32Array, start: number, step: number, amount: number) => Int32Array} */
function shift(values, start, step, amount) {
  for (let index = start; index < values.length; index += step) values[index] += amount;
  return values;
}
