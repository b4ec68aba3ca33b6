/** What the adapters for both editors share. */

/** @import { Document } from "./lexer.js" */

export const DIAGNOSTICS_DELAY = 200; // milliseconds after the last edit
export const DIAGNOSTICS_SHOWN = 500;

/**
 * Makes edits in turn. Each of many could rescan the rest of the text, so this gives up, and
 * returns false, once a fresh scan would have been cheaper.
 * @param {Document} document
 * @param {[start: number, end: number, text: string][]} edits
 * @param {number} length Of the text.
 */
export function applyEdits(document, edits, length) {
  let rescanned = 0;
  for (const edit of edits) {
    if (rescanned > length) return false;
    rescanned += document.edit(...edit).rescanned;
  }
  return true;
}
