/**
 * Writes the tokens of one segment, and turns the effect of a match into tokens.
 *
 * A step that consumes nothing still makes a token, of no length, which is glued to the next. Hosts
 * show such a token only if it has a name.
 */

import { Arena } from "./arena.js";
import { IntList } from "./arrays.js";
import { TOKEN_TEXT } from "./effect.js";
import { Segment } from "./records.js";
import { cutAtCaptures, indentation } from "./spans.js";
import { BAD_DEDENT, ERROR_ROLE, TEXT_ROLE, WHITESPACE_ROLE } from "./tables.js";
/** @import { Effect } from "./effect.js" */
/** @import { KindRecord } from "./records.js" */
/** @import { States } from "./state.js" */
/** @import { Tables } from "./tables.js" */
/** @import { LoadedText } from "./text.js" */

/** @type {(role: number, name: number, mode: number, rule: number) => KindRecord} */
export function kindRecord(role, name, mode, rule) {
  return { role, name, mode, rule, reports: [], pieces: 1, glued: false };
}

/** @param {KindRecord} kind */
function kindFields({ role, name, mode, rule, reports, pieces, glued }) {
  const fields = [role, name, mode, rule, pieces, +glued];
  return reports.length ? fields.concat(reports) : fields;
}

export class Emitter {
  knownKinds = new Arena(kindFields);
  position = 0; // where the next match starts
  state = 0; // and in which state
  ends = new IntList();
  kinds = new IntList();
  #notes = new IntList(); // for each: a token, the state after it, its reach
  #start = 0;
  #firstState = 0;
  #tables;
  #states;

  /**
   * @param {Tables} tables
   * @param {States} states
   */
  constructor(tables, states) {
    this.#tables = tables;
    this.#states = states;
  }

  /** @type {(position: number, state: number) => void} */
  beginSegment(position, state) {
    this.position = this.#start = position;
    this.state = this.#firstState = state;
    this.ends.length = this.kinds.length = this.#notes.length = 0;
  }

  /** It is before `position` while text from `more` waits for a token. */
  get lastEnd() {
    return this.ends.length ? this.ends.fromEnd(1) : this.#start;
  }

  get isGlued() {
    return this.kinds.length > 0 && this.knownKinds.records[this.kinds.fromEnd(1)].glued;
  }

  /** @type {(end: number, kind: KindRecord, state: number, reach: number) => void} */
  emit(end, kind, state, reach) {
    if (end <= this.position) kind = { ...kind, glued: true };
    if (this.#tables.modes[kind.mode].isQuiet) {
      kind = { ...kind, role: kind.role === ERROR_ROLE ? TEXT_ROLE : kind.role, reports: [] };
    }
    this.add(end, this.knownKinds.number(kind), state, reach, kind.reports.length > 0);
  }

  /** @type {(end: number, kind: number, state: number, reach: number, reports: boolean) => void} */
  add(end, kind, state, reach, reports) {
    if (state !== this.state || reach > end + 1 || reports)
      this.note(this.ends.length, state, reach);
    this.ends.push(end);
    this.kinds.push(kind);
    if (end > this.position) this.position = end;
  }

  /** @type {(token: number, state: number, reach: number) => void} */
  note(token, state, reach) {
    const notes = this.#notes;
    const values = notes.reserve(3);
    values[notes.length++] = token;
    values[notes.length++] = this.state = state;
    values[notes.length++] = reach;
  }

  /** @type {(effect: Effect, rule: number, text: LoadedText, reach: number) => void} */
  perform(effect, rule, text, reach) {
    const states = this.#states;
    const before = states.records[this.state];
    const end = effect.keptEnd();
    const style = effect.styles[TOKEN_TEXT];
    const role = style?.role || (effect.reports.length ? ERROR_ROLE : TEXT_ROLE);
    const kind = kindRecord(role, effect.more ? 0 : (style?.name ?? 0), before.mode, rule);
    const isCut = !effect.more && effect.styles.length > 1 && effect.start < end;
    const pieces = isCut
      ? cutAtCaptures(effect, kind, end)
      : [{ end: effect.more ? this.lastEnd : end, kind }];
    pieces[0].kind.reports = effect.reports;
    pieces[0].kind.pieces = pieces.length;

    let { state } = effect;
    const { firstWatch, watchCount } = this.#tables.modes[kind.mode];
    if (watchCount && effect.start < end && !effect.more) {
      const watches = this.#tables.watches.slice(firstWatch, firstWatch + watchCount);
      for (const piece of pieces) state = states.watched(state, watches, piece.kind);
    }
    if (effect.indent) {
      const line = states.indented(state, indentation(text, effect.start, end));
      const marker = kindRecord(WHITESPACE_ROLE, 0, kind.mode, rule);
      const markers = this.blockMarkers(marker, state.mode, line.change);
      if (!line.linesUp) markers.push({ ...marker, reports: [BAD_DEDENT] });
      for (const kind of markers) pieces.push({ end: pieces[pieces.length - 1].end, kind });
      state = line.state;
    }

    const after = state === before ? this.state : states.number(state);
    pieces.forEach(({ end, kind }, index) => {
      // The last one speaks for the reach of them all.
      if (index === pieces.length - 1) this.emit(end, kind, after, reach);
      else this.emit(end, { ...kind, glued: true }, after, end + 1);
    });
    this.position = end;
  }

  /**
   * An INDENT for a block that opens, or a DEDENT for each that closes.
   * @type {(kind: KindRecord, mode: number, change: number) => KindRecord[]}
   */
  blockMarkers(kind, mode, change) {
    const { indent, dedent } = this.#tables.modes[mode];
    return Array(Math.abs(change)).fill({ ...kind, name: change > 0 ? indent : dedent });
  }

  /** Drops the tokens after the last sync point. */
  rollBack() {
    const notes = this.#notes;
    while (this.isGlued) this.ends.length = --this.kinds.length;
    while (notes.length && notes.fromEnd(3) >= this.ends.length) notes.length -= 3;
    this.position = this.lastEnd;
    this.state = notes.length ? notes.fromEnd(2) : this.#firstState;
  }

  /** @param {LoadedText} text */
  segment(text) {
    const [ends, notes] = [this.ends.copy(), this.#notes.copy()];
    for (let at = 0; at < notes.length; at += 3) {
      const end = ends[notes[at]];
      const reach = notes[at + 2];
      notes[at + 2] = reach > end + 1 ? text.offset(reach - 1) + 1 - text.offset(end) : 1;
    }
    const distances = text.toDistances(this.#start, ends);
    return new Segment(this.#firstState, distances, this.kinds.copy(), notes);
  }
}
