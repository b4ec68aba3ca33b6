/**
 * Semantic tokens. A *piece* is the part of a coloured token that lies on one line, as five
 * integers: line and column relative to the piece before, length, type and modifiers.
 */

import { Pages, splitLines } from "./pages.js";
/** @import { Token } from "../../../scanner/js/api.js" */
/** @import { Relexer } from "../../../scanner/js/relexer.js" */
/** @import { Language } from "./language.js" */

/** @typedef {{ line: number, character: number }} Position */

export class Colours {
  #looks;
  #pages = new Pages((tokens) => this.#encode(tokens));

  /** @param {Language} language */
  constructor(language) {
    this.#looks = language.looks;
  }

  /**
   * The pieces of a range, and of the rest of the segments that it touches.
   * @param {Relexer} relexer
   * @param {number} start
   * @param {number} end
   * @param {(offset: number) => Position} positionAt
   */
  between(relexer, start, end, positionAt) {
    const { store } = relexer;
    const first = store.firstEndingFrom(start).segment;
    const pages = [];
    for (let at = first; at < store.segments.length && store.starts[at] <= end; at++) {
      pages.push(this.#pages.at(relexer, at));
    }
    const data = new Uint32Array(pages.reduce((sum, page) => sum + page.pieces.length, 0));
    let pen = positionAt(store.starts[first]);
    let previous = { line: 0, character: 0 };
    let filled = 0;
    for (const { pieces, last, extent } of pages) {
      if (pieces.length) {
        const place = movedBy(pen, { line: pieces[0], character: pieces[1] });
        data.set(pieces, filled);
        data.set(stepBetween(previous, place), filled);
        filled += pieces.length;
        previous = movedBy(pen, last);
      }
      pen = movedBy(pen, extent);
    }
    return data;
  }

  /** @param {Iterable<Token>} tokens */
  #encode(tokens) {
    /** @type {number[]} */
    const pieces = [];
    let last = { line: 0, character: 0 };
    let pen = last;
    for (const { role, text } of tokens) {
      const { type, modifiers } = this.#looks[role];
      splitLines(text).forEach(({ length }, index) => {
        if (index) pen = { line: pen.line + 1, character: 0 };
        if (length && type >= 0) {
          const [down, right] = stepBetween(last, pen);
          pieces.push(down, right, length, type, modifiers);
          last = pen;
        }
        pen = { line: pen.line, character: pen.character + length };
      });
    }
    return { pieces: Uint32Array.from(pieces), last, extent: pen };
  }
}

/** @type {(from: Position, step: Position) => Position} */
function movedBy(from, { line, character }) {
  return { line: from.line + line, character: line ? character : from.character + character };
}

/** @type {(from: Position, to: Position) => number[]} */
function stepBetween(from, { line, character }) {
  return [line - from.line, line === from.line ? character - from.character : character];
}
