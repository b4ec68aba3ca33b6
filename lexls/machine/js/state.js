/** The state between tokens. All its parts are interned, so it is one integer at any depth. */

import { Arena, areEqual } from "./arena.js";
import { NO_STATE } from "./records.js";
import { UNCHANGED } from "./tables.js";
/** @import { State } from "./records.js" */
/** @import { Tables, Watch } from "./tables.js" */

/** @type {State} */
const FIRST_STATE = {
  mode: 0,
  delimiter: 0,
  below: NO_STATE,
  depth: 0,
  outer: NO_STATE,
  variables: 0,
  indents: 0,
  queue: NO_STATE,
};

/** @param {State} state */
function stateFields({ mode, delimiter, below, outer, variables, indents, queue }) {
  return [mode, delimiter, below, outer, variables, indents, queue];
}

/** @extends {Arena<State>} */
export class States extends Arena {
  /** Indented blocks. Block 0 is the margin. */
  blocks = new Arena(({ width, below }) => [width, below], { width: 0, below: 0 });
  /** A text is its first character and the rest, so texts that end alike share their cells. */
  texts = new Arena(({ first, rest }) => [first, rest], { first: -1, rest: 0, length: 0 });

  /** @param {Tables} tables */
  constructor(tables) {
    super(stateFields, FIRST_STATE);
    const values = tables.variables.map(({ value }) => value);
    this.variables = new Arena((each) => each, values);
  }

  /** How many records the states take. */
  get size() {
    const parts = [this.variables, this.blocks, this.texts];
    return parts.reduce((sum, { records }) => sum + records.length, this.records.length);
  }

  /**
   * @param {State} state
   * @param {number} mode
   * @param {number} delimiter
   */
  pushed(state, mode, delimiter) {
    const below = this.number({ ...state, variables: 0, indents: 0, queue: NO_STATE });
    return { ...state, mode, delimiter, below, depth: state.depth + 1 };
  }

  /** @param {State} state */
  popped({ below, variables, indents, queue }) {
    return { ...this.records[below], variables, indents, queue };
  }

  /** @type {(state: State, mode: number, delimiter: number) => State} */
  queued(state, mode, delimiter) {
    const depth = this.queueLength(state);
    const queue = this.number({ ...FIRST_STATE, mode, delimiter, below: state.queue, depth });
    return { ...state, queue };
  }

  /** @param {State} state */
  queueLength({ queue }) {
    return queue === NO_STATE ? 0 : this.records[queue].depth + 1;
  }

  /**
   * The state after a token. Of the watches that fit it, a later one wins.
   * @type {(state: State, watches: Watch[], token: { role: number, name: number }) => State}
   */
  watched(state, watches, token) {
    const before = this.variables.records[state.variables];
    const values = [...before];
    for (const { variable, role, name, value } of watches) {
      if ((!role || role === token.role) && (!name || name === token.name)) {
        values[variable] = value === UNCHANGED ? before[variable] : value;
      }
    }
    if (areEqual(values, before)) return state;
    return { ...state, variables: this.variables.number(values) };
  }

  /**
   * The state in which an embedded grammar starts.
   * @param {number} outer
   * @param {number} mode
   */
  embedded(outer, mode) {
    return { ...FIRST_STATE, mode, depth: this.records[outer].depth + 1, outer };
  }

  /** @param {State} state */
  nesting({ depth, outer }) {
    return outer === NO_STATE ? depth : depth - this.records[outer].depth - 1;
  }

  /**
   * The state at a line of this width, the change in open blocks, and whether it lines up.
   * @param {State} state
   * @param {number} width
   */
  indented(state, width) {
    const blocks = this.blocks.records;
    let block = state.indents;
    if (width > blocks[block].width) {
      const indents = this.blocks.number({ width, below: block });
      return { state: { ...state, indents }, change: 1, linesUp: true };
    }
    let change = 0;
    for (; block && width <= blocks[blocks[block].below].width; change--) {
      block = blocks[block].below;
    }
    const linesUp = width === blocks[block].width;
    // The block takes the new width, so that its next line is no error too.
    if (!linesUp) block = this.blocks.number({ width, below: blocks[block].below });
    return { state: { ...state, indents: block }, change, linesUp };
  }

  /**
   * @param {number} first A code point.
   * @param {number} rest A text.
   */
  prefixed(first, rest) {
    return this.texts.number({ first, rest, length: this.texts.records[rest].length + 1 });
  }
}
