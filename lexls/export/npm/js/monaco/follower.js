/** Keeps one lexls document in step with a model. */

import { DIAGNOSTICS_DELAY, applyEdits } from "../editing.js";
import { open } from "../lexer.js";
/** @import { editor } from "monaco-editor" */
/** @import { Document } from "../lexer.js" */

export class Follower {
  #model;
  #listeners;
  /** @type {Document | undefined} */
  #document;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * @param {editor.ITextModel} model
   * @param {() => void} onPause Called soon after the model is new, edited or shown.
   */
  constructor(model, onPause) {
    const schedule = () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(onPause, DIAGNOSTICS_DELAY);
    };
    this.#model = model;
    this.#listeners = [
      model.onDidChangeContent((event) => this.#follow(event)),
      model.onDidChangeContent(schedule),
      model.onDidChangeAttached(schedule),
    ];
    schedule();
  }

  /** Not for use in an event of the model, whose text may be ahead of the edits heard so far. */
  get document() {
    return (this.#document ??= open(this.#model.getValue()));
  }

  dispose() {
    clearTimeout(this.#timer);
    for (const listener of this.#listeners) listener.dispose();
  }

  /** @param {editor.IModelContentChangedEvent} event */
  #follow({ changes, isFlush, isEolChange }) {
    if (!this.#document) return;
    /** @type {[number, number, string][]} */
    const edits = changes.map((c) => [c.rangeOffset, c.rangeOffset + c.rangeLength, c.text]);
    const length = this.#model.getValueLength();
    if (isFlush || isEolChange || !applyEdits(this.#document, edits, length)) {
      this.#document = undefined;
    }
  }
}
