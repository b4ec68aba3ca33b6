/**
 * A *flow* is the automaton for one state, in which the end of a token leads straight into the
 * next. So it is walked with no branch at a token's end, which a processor could not foresee.
 *
 * A cell is twice the next row, plus 1 if a token ends before it; or 0, where the flow does not
 * know what happens. In place of its label, a row has the kind of the token that ends there.
 */

import { NEWLINE_SYMBOL } from "./tables.js";
/** @import { Tables } from "./tables.js" */

const MOST_FLOWS = 8;
const CELLS_PER_TOKEN = 64; // a state earns a flow by its tokens, so making them is linear

export class Flows {
  #tables;
  #count = 0;
  /** @type {Set<number>} */
  #rowsAfterNewline = new Set();

  /** @param {Tables} tables */
  constructor(tables) {
    this.#tables = tables;
  }

  /**
   * A new flow, if a state in which that many tokens have stayed deserves one.
   * @param {number} tokens
   */
  make(tokens) {
    const { moves, settings, symbols } = this.#tables;
    if (tokens * CELLS_PER_TOKEN < moves.length || this.#count === MOST_FLOWS) return null;
    this.#count++;
    const [space, letter] = [" ", "e"].map((character) => symbols[character.charCodeAt(0)]);
    const flow = new Int32Array(moves.length);
    for (let row = 0; row < moves.length; row += settings.width) {
      this.#rowsAfterNewline.add(moves[row + NEWLINE_SYMBOL]);
      // The long runs of a comment or a string are quicker with a branch.
      const isFreeText = moves[row + space] === row && moves[row + letter] === row;
      for (let cell = row + 1; cell < row + settings.width; cell++) {
        if (!isFreeText || moves[cell] !== row) flow[cell] = 2 * moves[cell];
      }
    }
    return flow;
  }

  /**
   * Teaches a flow that a token of this kind ends in `row` before `symbol`, and keeps the state.
   * @param {Int32Array} flow
   * @param {{ start: number, lineStart: number }} mode
   * @param {number} row
   * @param {number} symbol
   * @param {number} kind
   */
  join(flow, { start, lineStart }, row, symbol, kind) {
    const { moves } = this.#tables;
    const next = moves[start + symbol];
    if (next && (next === moves[lineStart + symbol] || !this.#rowsAfterNewline.has(row))) {
      flow[row] = kind;
      flow[row + symbol] = 2 * next + 1;
    }
  }
}
