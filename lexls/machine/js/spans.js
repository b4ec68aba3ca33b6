/** What the emitter reads in the span of a match: its pieces, and its indentation. */

import { TOKEN_TEXT } from "./effect.js";
import { LF } from "./text.js";
/** @import { Effect } from "./effect.js" */
/** @import { KindRecord } from "./records.js" */
/** @import { LoadedText } from "./text.js" */

const [TAB, FORM_FEED, SPACE] = [9, 12, 32];
const TAB_STOP = 8;

/**
 * The token cut at the captures that have a style. Of nested ones, the later part wins.
 * @type {(effect: Effect, kind: KindRecord, end: number) => { end: number, kind: KindRecord }[]}
 */
export function cutAtCaptures(effect, kind, end) {
  const spans = [];
  for (let part = 1; part < effect.styles.length; part++) {
    const span = effect.characters(part);
    if (effect.styles[part] && span.start < span.end) spans.push({ part, span });
  }
  const pieces = [];
  const isNamed = [];
  for (let left = effect.start, right = end; left < end; left = right, right = end) {
    let inside = TOKEN_TEXT;
    for (const { part, span } of spans) {
      if (span.start <= left && left < span.end) inside = part;
      if (left < span.end) right = Math.min(right, left < span.start ? span.start : span.end);
    }
    const style = effect.styles[inside];
    const name = isNamed[inside] ? 0 : (style?.name ?? 0);
    pieces.push({ end: right, kind: { ...kind, role: style?.role || kind.role, name } });
    isNamed[inside] = true;
  }
  return pieces;
}

/**
 * The width of the blanks that start the last line of a span.
 * @type {(text: LoadedText, start: number, end: number) => number}
 */
export function indentation(text, start, end) {
  let position = end;
  while (position > start && text.codes[position - 1] !== LF) position--;
  let width = 0;
  for (; position < end; position++) {
    const code = text.codes[position];
    if (code === SPACE) width++;
    else if (code === TAB) width += TAB_STOP - (width % TAB_STOP);
    else if (code === FORM_FEED) width = 0;
    else break;
  }
  return width;
}
