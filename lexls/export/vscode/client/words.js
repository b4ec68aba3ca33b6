/** A document as an outline sees it: words with their indentation, and titles with their marks. */

import { LINE_BREAK, splitLines } from "./pages.js";
/** @import { Relexer } from "../../../scanner/js/relexer.js" */
/** @import { Rope } from "../../../scanner/js/rope.js" */

const LONGEST_LINE = 1000; // no more of a title or an indentation is looked at
const TITLE_MARKS = /^(#+|=+|\*+(?=[ \t]))[ \t]*/;

/**
 * @typedef {object} Word A token that is no comment, without the blanks around it.
 * @property {string} role
 * @property {string} text
 * @property {number} start
 * @property {number | null} indent If it is the first on its line.
 * @property {boolean} isEmbedded
 */

/**
 * @typedef {object} Title
 * @property {number} level
 * @property {number} nameStart
 * @property {number} nameEnd
 * @property {number} end Of its line, or of its underline.
 */

/**
 * The title on a line, if marks before it or an underline set it off.
 * @type {(rope: Rope, start: number) => Title | null}
 */
export function titleAt(rope, start) {
  const text = rope.read(start, start + LONGEST_LINE);
  const [line, below = ""] = text.split(LINE_BREAK, 2);
  const marks = TITLE_MARKS.exec(line);
  if (marks) {
    const whole = line.slice(marks[0].length).trimEnd();
    let unclosed = whole;
    while (unclosed.endsWith(line[0])) unclosed = unclosed.slice(0, -1);
    const { length } = /[ \t]$/.test(unclosed) ? unclosed.trimEnd() : whole;
    const nameStart = start + marks[0].length;
    const end = start + line.length;
    return length ? { level: marks[1].length, nameStart, nameEnd: nameStart + length, end } : null;
  }
  if (!line.trim() || !/^(=+|-+)$/.test(below.trim())) return null;
  return {
    level: below.includes("=") ? 1 : 2,
    nameStart: start,
    nameEnd: start + line.trimEnd().length,
    end: start + text.indexOf(below, line.length) + below.length,
  };
}

/** @type {(relexer: Relexer) => Generator<Word>} */
export function* wordsOf({ store, rope }) {
  const { kinds } = store;
  const families = kinds.map(({ role }) => role.split(".", 1)[0]);
  /** @type {string | null} What the line has so far, until it has a word. */
  let margin = "";
  let previous = "";
  for (const [index, segment] of store.segments.entries()) {
    const base = store.starts[index];
    const source = rope.read(base, base + segment.length);
    for (let token = 0; token < segment.ends.length; token++) {
      const family = families[segment.kinds[token]];
      let rest = source.slice(segment.startOf(token), segment.ends[token]);
      const text = family === "comment" ? "" : rest.trim();
      if (text) {
        const { role, state } = kinds[segment.kinds[token]];
        const blanks = rest.indexOf(text[0]);
        margin = marginAfter(margin, rest.slice(0, blanks));
        const isInString = family === "string" && previous === family;
        const indent = margin === null || isInString ? null : marginWidth(margin);
        const start = base + segment.startOf(token) + blanks;
        yield { role, text, start, indent, isEmbedded: state.includes(".") };
        margin = null;
        rest = rest.slice(blanks + text.length);
      }
      margin = marginAfter(margin, rest);
      previous = family;
    }
  }
}

/** @type {(margin: string | null, text: string) => string | null} */
function marginAfter(margin, text) {
  const lines = splitLines(text);
  if (lines.length > 1) return lines[lines.length - 1];
  return margin === null ? null : (margin + text).slice(0, LONGEST_LINE);
}

/** @param {string} margin */
function marginWidth(margin) {
  const blanks = [...margin.slice(0, margin.length - margin.trimStart().length)];
  return blanks.reduce((width, blank) => width + (blank === "\t" ? 8 - (width % 8) : 1), 0);
}
