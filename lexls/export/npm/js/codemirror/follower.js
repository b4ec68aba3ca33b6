/**
 * Keeps one lexls document in step with an editor.
 *
 * CodeMirror's states are values: one may be made and thrown away, or read after a later one. A
 * lexls document changes in place, so it is moved to whichever text is asked about.
 */

import { applyEdits } from "../editing.js";
import { open } from "../lexer.js";
/** @import { Text, Transaction } from "@codemirror/state" */

export class Follower {
  #text;
  #document;

  /** @param {Text} text */
  constructor(text) {
    this.#text = text;
    this.#document = open(text.toString());
  }

  /** @param {Transaction} transaction */
  follow({ startState, changes, newDoc }) {
    /** @type {[number, number, string][]} */
    const edits = [];
    changes.iterChanges((oldStart, oldEnd, start, _end, text) => {
      edits.push([start, start + oldEnd - oldStart, text.toString()]);
    });
    if (!applyEdits(this.documentOf(startState.doc), edits, newDoc.length)) {
      this.#document = open(newDoc.toString());
    }
    this.#text = newDoc;
  }

  /** @param {Text} text */
  documentOf(text) {
    if (text !== this.#text) {
      const { head, tail } = sharedEnds(this.#text, text);
      const middle = text.sliceString(head, text.length - tail);
      this.#document.edit(head, this.#text.length - tail, middle);
      this.#text = text;
    }
    return this.#document;
  }
}

/**
 * Versions of a text share the leaves, of whole lines, that no edit has touched.
 * @type {(one: Text, other: Text) => { head: number, tail: number }}
 */
function sharedEnds(one, other) {
  const [ours, theirs] = [leavesOf(one), leavesOf(other)];
  let spare = Math.min(ours.length, theirs.length) - 1;
  let [head, tail] = [0, 0];
  for (let index = 0; spare > 0 && ours[index] === theirs[index]; index++, spare--) {
    head += ours[index].length + 1;
  }
  for (let index = -1; spare > 0 && ours.at(index) === theirs.at(index); index--, spare--) {
    tail += ours[ours.length + index].length + 1;
  }
  return { head, tail };
}

/** @type {(text: Text, leaves?: Text[]) => Text[]} */
function leavesOf(text, leaves = []) {
  if (!text.children) leaves.push(text);
  else for (const child of text.children) leavesOf(child, leaves);
  return leaves;
}
