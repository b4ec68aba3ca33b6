/**
 * Keeps the tokens of a text right while it is edited.
 *
 * Re-lexing restarts at the last sync point before the earliest token whose reach touches the edit.
 * It stops past the edit, at an old sync point, in an equal state.
 */

import { Scanner } from "../../machine/js/scanner.js";
import { isHighSurrogate } from "../../machine/js/text.js";
import { Rope } from "./rope.js";
import { EditableStore, furthestReach } from "./splicing.js";
import { SEGMENT_LENGTH, scanSegments } from "./store.js";
/** @import { Tables } from "../../machine/js/tables.js" */
/** @import { Change } from "./api.js" */
/** @import { Place } from "./store.js" */

// A token depends on the two units before it: for `^`, CRLF and a byte-order mark.
const LOOKBEHIND = 2;
const LOOKAHEAD = 64; // the first piece has this much text past the edit
export const SPARE_RECORDS = 4096;

export class Relexer {
  #recordsNeeded = 0;

  /**
   * @param {Tables} tables
   * @param {string} text
   */
  constructor(tables, text) {
    this.rope = new Rope(text);
    this.store = this.#scanAfresh(tables, text);
  }

  /** @type {(start: number, end: number, text: string) => Change} */
  edit(start, end, text) {
    const { rope, store } = this;
    const growth = text.length - (end - start);
    rope.replace(start, end, text);

    // A reach ends with the first unit of a character, which an edit after it can pair or part.
    const followsHalf = start > 0 && isHighSurrogate(rope.read(start - 1, start).charCodeAt(0));
    const first = store.restartPlace(followsHalf ? start - 1 : start);
    const origin = store.start(first);
    const { fresh, last } = this.#rescan(first, start + text.length + LOOKBEHIND, growth);
    store.replace(first, last, fresh);
    store.scanner.unload();

    let [reach, base] = [origin, origin];
    for (const segment of fresh) {
      reach = Math.max(reach, base + furthestReach(segment));
      base += segment.length;
    }
    let rescanned = Math.min(reach, rope.length) - origin;
    // Half-typed text leaves interned states behind; a rare fresh scan drops them.
    if (store.scanner.states.size > 2 * this.#recordsNeeded + SPARE_RECORDS + rope.length / 16) {
      this.store = this.#scanAfresh(store.scanner.tables, rope.read(0, rope.length));
      rescanned += rope.length;
    }
    return { start: origin, old_end: base - growth, end: base, rescanned };
  }

  /** @type {(tables: Tables, text: string) => EditableStore} */
  #scanAfresh(tables, text) {
    const scanner = new Scanner(tables);
    const segments = scanSegments(scanner, text, SEGMENT_LENGTH);
    this.#recordsNeeded = scanner.states.size;
    return new EditableStore(scanner, segments);
  }

  /**
   * Scans past `stop` until the old tokens hold again, trying at doubling distances.
   * @param {Place} first
   * @param {number} stop
   * @param {number} growth
   */
  #rescan(first, stop, growth) {
    const { store } = this;
    const { scanner } = store;
    const origin = store.start(first);
    let pieceEnd = stop + LOOKAHEAD;
    this.#load(origin, store.stateBefore(first), pieceEnd);
    const fresh = [];
    for (let stride = 8; ;) {
      const segment = scanner.advance(Math.min(stop, scanner.offset + SEGMENT_LENGTH));
      if (segment.ends.length) fresh.push(segment);
      if (scanner.finished) return { fresh, last: store.endPlace() };
      if (scanner.starved) {
        pieceEnd += pieceEnd - origin; // it doubles all so far, so that reloading stays linear
        this.#load(scanner.offset, scanner.state, pieceEnd);
      } else if (scanner.offset >= stop) {
        const last = store.syncPlace(scanner.offset - growth);
        if (last && store.stateBefore(last) === scanner.state) return { fresh, last };
        stop = scanner.offset + stride;
        stride *= 2;
      }
    }
  }

  /** @type {(offset: number, state: number, end: number) => void} */
  #load(offset, state, end) {
    const { rope, store } = this;
    const origin = Math.max(0, offset - 1);
    store.scanner.load(rope.read(origin, end), origin, end >= rope.length, offset, state);
  }
}
