/** Turns the reports that tokens carry into diagnostics, with a place and a message. */

import { AT_OPENER, AT_PUSHER, FIXED_REPORTS, UNMATCHED_TEXT } from "../../machine/js/tables.js";
import { findOpeners } from "./openers.js";
/** @import { Diagnostic } from "./api.js" */
/** @import { Place, Read, TokenStore } from "./store.js" */

const QUOTED_LENGTH = 40;
const INVISIBLE = /(?! )[\p{C}\p{Z}]/gu;

/**
 * The first `limit` diagnostics that the scanner met, in the order of the text.
 * @type {(store: TokenStore, read: Read, limit?: number) => Diagnostic[]}
 */
export function diagnose(store, read, limit = Infinity) {
  const { reports, strings } = store.scanner.tables;
  const found = findReports(store, limit);
  for (const anchor of [AT_OPENER, AT_PUSHER]) {
    const questions = found.filter(({ report }) => reports[report].anchor === anchor);
    findOpeners(store, questions, anchor === AT_PUSHER);
  }

  /** @type {(span: { start: number, end: number }) => string[]} */
  const charactersOf = ({ start, end }) => [
    ...read(start, Math.min(end, start + 2 * QUOTED_LENGTH + 2)).replace(/\r\n?/g, "\n"),
  ];

  const diagnostics = found.map(({ place, report, opener }) => {
    const own = matchSpan(store, place);
    const span = opener ? matchSpan(store, opener) : own;
    /** @param {string} field */
    const fill = (field) => {
      if (field === "{text}") return quoted(charactersOf(own));
      if (field === "{opener}") return quoted(charactersOf(span));
      if (report >= FIXED_REPORTS) return field;
      const { state, rule } = store.kind(place);
      return field === "{state}" ? state : String(rule);
    };
    const message =
      report === UNMATCHED_TEXT
        ? describeUnmatched(charactersOf(own))
        : strings[reports[report].message].replace(/\{(?:text|opener|state|rule)\}/g, fill);
    const severity = /** @type {Diagnostic["severity"]} */ (strings[reports[report].severity]);
    return { ...span, severity, message, noticed_at: opener ? own.start : null };
  });
  return diagnostics.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** @param {string[]} characters */
function describeUnmatched(characters) {
  const odd = [...new Set(characters.slice(0, QUOTED_LENGTH))].filter((c) => c < "!" || c > "~");
  const codes = odd.slice(0, 3).map((character) => `U+${hex(character, 4).toUpperCase()}`);
  const names = codes.join(", ") + (odd.length > 3 ? ", ..." : "");
  const [first] = characters;
  if (characters.length === 1 && (first === " " || first.match(INVISIBLE))) {
    return `unexpected character ${names}`;
  }
  const plural = characters.length > 1 ? "s" : "";
  return `unexpected character${plural} '${quoted(characters)}'${names && ` (${names})`}`;
}

/** @param {string[]} characters */
function quoted(characters) {
  const shown = characters.slice(0, QUOTED_LENGTH).map(printable);
  return shown.join("") + (characters.length > QUOTED_LENGTH ? "..." : "");
}

/**
 * With control and invisible characters spelt as escapes.
 * @param {string} text
 */
export function printable(text) {
  return text.replace(INVISIBLE, escaped);
}

/** @param {string} character */
function escaped(character) {
  if (character === "\n") return "\\n";
  if (character === "\t") return "\\t";
  if (character.length > 1) return `\\U${hex(character, 8)}`;
  return character > "\xff" ? `\\u${hex(character, 4)}` : `\\x${hex(character, 2)}`;
}

/** @type {(character: string, digits: number) => string} */
function hex(character, digits) {
  return (character.codePointAt(0) ?? 0).toString(16).padStart(digits, "0");
}

/** @type {(store: TokenStore, limit: number) => { place: Place, report: number, opener?: Place }[]} */
function findReports({ kinds, segments, summaries }, limit) {
  const found = [];
  for (let segment = 0; segment < segments.length; segment++) {
    const { notes, kinds: numbers } = segments[segment];
    const summary = summaries[segment];
    if (!summary.reporting) {
      summary.reporting = [];
      for (let at = 0; at < notes.length; at += 3) {
        if (kinds[numbers[notes[at]]].reports.length) summary.reporting.push(notes[at]);
      }
    }
    for (const token of summary.reporting) {
      for (const report of kinds[numbers[token]].reports) {
        if (found.push({ place: { segment, token }, report }) >= limit) return found;
      }
    }
  }
  return found;
}

/**
 * The whole match that a token is from; for one of no length, the next text.
 * @param {TokenStore} store
 * @param {Place} place
 */
function matchSpan(store, place) {
  const start = store.start(place);
  const end = store.start(place, store.kind(place).pieces);
  if (start < end || end === store.length) return { start, end };
  return { start, end: store.start(store.firstEndingFrom(start + 1), 1) };
}
