/** Finds the comments, strings and bracket pairs that span lines, as `lexls serve` does. */

import { Pages, splitLines } from "./pages.js";
/** @import { Token } from "../../../scanner/js/api.js" */
/** @import { Relexer } from "../../../scanner/js/relexer.js" */

const OPENER_OF = new Map([")(", "][", "}{"].map(([closer, opener]) => [closer, opener]));
const BRACKET = /[()[\]{}]/g;
const RUNS = ["comment", "string"];
const CODE = "code";

/** @typedef {{ what: string, first: number, last: number }} Mark One of `RUNS`, a bracket or code. */

const MARK_PAGES = new Pages(marksIn);

/**
 * Up to `limit` folds. That of a bracket leaves the closer's line in view.
 * @type {(relexer: Relexer, limit: number) => Mark[]}
 */
export function findFolds(relexer, limit) {
  /** @type {Mark[]} */
  const folds = [];
  /** @type {Record<string, number[]>} The lines of the open brackets. */
  const waiting = { "(": [], "[": [], "{": [] };
  /** @param {Mark} mark */
  function take({ what, first, last }) {
    const opener = OPENER_OF.get(what);
    waiting[what]?.push(first);
    if (opener) [first, last] = [waiting[opener].pop() ?? first, last - 1];
    if (first < last) folds.push({ what, first, last });
  }

  /** @type {Mark[]} The last may go on in the next segment. */
  const held = [];
  let line = 0;
  for (let index = 0; index < relexer.store.segments.length && folds.length < limit; index++) {
    const { marks, lines } = MARK_PAGES.at(relexer, index);
    for (const { what, first, last } of marks) addMark(held, what, line + first, line + last);
    held.splice(0, held.length - 1).forEach(take);
    line += lines;
  }
  held.forEach(take);
  return folds.slice(0, limit).sort((a, b) => a.first - b.first || b.last - a.last);
}

/** @param {Iterable<Token>} tokens */
function marksIn(tokens) {
  /** @type {Mark[]} */
  const marks = [];
  let line = 0;
  for (const { role, text } of tokens) {
    const [family] = role.split(".", 1);
    const lines = splitLines(text);
    const last = line + lines.length - 1;
    if (RUNS.includes(family) && text) {
      addMark(marks, family, line, lines.at(-1) ? last : last - 1);
    } else if (text.trim()) {
      addMark(marks, CODE, line, line);
      for (const [down, part] of family === "error" ? [] : lines.entries()) {
        for (const what of part.match(BRACKET) ?? [])
          addMark(marks, what, line + down, line + down);
      }
    }
    line = last;
  }
  return { marks, lines: line };
}

/**
 * Joins comments, or strings, that have no code or empty line between them.
 * @type {(marks: Mark[], what: string, first: number, last: number) => void}
 */
function addMark(marks, what, first, last) {
  const previous = marks.at(-1);
  if (previous?.what === what && RUNS.includes(what) && first <= previous.last + 1) {
    previous.last = last;
  } else if (previous?.what !== CODE || what !== CODE) {
    marks.push({ what, first, last });
  }
}
