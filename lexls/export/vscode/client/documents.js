/** Keeps the tokens of each open document in step with the editor. */

import { Relexer } from "../../../scanner/js/relexer.js";
/** @import * as vscode from "vscode" */
/** @import { Tables } from "../../../machine/js/tables.js" */

const MOST_EDITS = 100; // for more at once, as in "replace all", a fresh scan is quicker

export class Documents {
  /** @type {WeakMap<vscode.TextDocument, Relexer>} */
  #relexers = new WeakMap();
  #tables;

  /** @param {Tables} tables */
  constructor(tables) {
    this.#tables = tables;
  }

  /** @param {vscode.TextDocument} document */
  relexer(document) {
    const relexer = this.#relexers.get(document) ?? new Relexer(this.#tables, document.getText());
    this.#relexers.set(document, relexer);
    return relexer;
  }

  /** @param {vscode.TextDocumentChangeEvent} event */
  follow({ document, contentChanges }) {
    const relexer = this.#relexers.get(document);
    if (!relexer || contentChanges.length > MOST_EDITS) return this.forget(document);
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength > relexer.rope.length) return this.forget(document);
      relexer.edit(rangeOffset, rangeOffset + rangeLength, text);
    }
    // A change of line endings may come with no edit.
    const length = document.offsetAt(document.lineAt(document.lineCount - 1).range.end);
    if (length !== relexer.rope.length) this.forget(document);
  }

  /** @param {vscode.TextDocument} document */
  forget(document) {
    this.#relexers.delete(document);
  }
}
