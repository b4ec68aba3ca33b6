/**
 * A *page* is what the editor needs from one segment of tokens. Its lines count from its own start,
 * so it holds wherever the segment moves, and an edit has only a page or two made again.
 */

import { TokenIterator } from "../../../scanner/js/tokens.js";
/** @import { Segment } from "../../../machine/js/records.js" */
/** @import { Token } from "../../../scanner/js/api.js" */
/** @import { Relexer } from "../../../scanner/js/relexer.js" */

export const LINE_BREAK = /\r\n|\r|\n/;

/** @template Page */
export class Pages {
  /** @type {WeakMap<Segment, Page>} */
  #known = new WeakMap();
  #make;

  /** @param {(tokens: Iterable<Token>) => Page} make */
  constructor(make) {
    this.#make = make;
  }

  /**
   * @param {Relexer} relexer
   * @param {number} index Of a segment.
   */
  at({ store, rope }, index) {
    const segment = store.segments[index];
    let page = this.#known.get(segment);
    if (!page) {
      const whole = { index, first: 0, last: segment.ends.length };
      page = this.#make(new TokenIterator(store, rope.read, [whole]));
      this.#known.set(segment, page);
    }
    return page;
  }
}

/** @param {string} text */
export function splitLines(text) {
  return LINE_BREAK.test(text) ? text.split(LINE_BREAK) : [text];
}
