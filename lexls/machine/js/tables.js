/**
 * A compiled spec. A state of an automaton is a *row* of `moves`, named by the index of its first
 * cell. That cell is the row's label: the best clause that accepts there, or 0. The cell
 * `row + symbol` is the next row. Row 0 is dead. The tables were verified, so no index is checked.
 */

export const END_SYMBOL = 1;
export const NEWLINE_SYMBOL = 2;

// All tables start with these strings,
export const TEXT_ROLE = 1;
export const ERROR_ROLE = 2;
export const WHITESPACE_ROLE = 3;

// and with reports of these mishaps.
export const UNMATCHED_TEXT = 0;
export const UNMATCHED_POP = 1;
export const TOO_DEEP = 2;
export const BAD_DEDENT = 3;
export const NO_PROGRESS = 4;
export const NEVER_CLOSED = 5;
export const FIXED_REPORTS = 6;

export const AT_OPENER = 1;
export const AT_PUSHER = 2;

export const SHORT_MATCH = 255; // a guard is tried on every match this short, and on the longest
export const IDLE_STEPS = 100; // steps in a row that neither consume text nor shrink the stack
export const REGION_DEPTH = 32;
export const LARGEST_VALUE = 2 ** 31 - 1;

/**
 * @typedef {object} Mode A start state of the spec.
 * @property {number} name
 * @property {number} start
 * @property {number} lineStart The start row at the beginning of a line.
 * @property {number} embeds The first mode of the grammar that it embeds, or 0.
 * @property {number} indent
 * @property {number} dedent
 */

/**
 * @typedef {object} Tables
 * @property {string[]} strings
 * @property {{ name: number, width: number, parts: number, stackDepth: number }} settings
 * @property {{ line: number }[]} rules
 * @property {{ severity: number, message: number, anchor: number }[]} reports
 * @property {{ value: number }[]} variables
 * @property {Mode[]} modes
 * @property {{ rule: number, program: number, isGuarded: number, otherwise: number }[]} clauses
 * @property {{ op: number, a: number, b: number, c: number, d: number }[]} code
 * @property {Int32Array} symbols Of each code point below U+10000.
 * @property {Int32Array} rangeStarts
 * @property {Int32Array} rangeSymbols
 * @property {Int32Array} moves
 */

/**
 * Numbers from their text, in which `7*3` is `7 7 7`.
 * @param {string} text
 */
function readNumbers(text) {
  const numbers = [];
  for (const item of text.trim().split(/\s+/)) {
    const [value, count = 1] = item.split("*").map(Number);
    for (let left = count; left > 0; left--) numbers.push(value);
  }
  return Int32Array.from(numbers);
}

/**
 * The automata, from the short form in which an export holds them.
 * @param {number} width Of a row.
 * @param {{ labels: string, targets: string, rangeGaps: string, rangeSymbols: string }} packed
 */
export function unpackAutomata(width, packed) {
  const [labels, targets] = [readNumbers(packed.labels), readNumbers(packed.targets)];
  const moves = new Int32Array(labels.length * width);
  for (let cell = 0, target = 0; cell < moves.length; cell++) {
    moves[cell] = cell % width ? targets[target++] * width : labels[cell / width];
  }
  let first = 0;
  const rangeStarts = readNumbers(packed.rangeGaps).map((gap) => (first += gap));
  const rangeSymbols = readNumbers(packed.rangeSymbols);
  const symbols = new Int32Array(0x10000);
  rangeSymbols.forEach((symbol, at) => symbols.fill(symbol, rangeStarts[at], rangeStarts[at + 1]));
  return { moves, symbols, rangeStarts, rangeSymbols };
}
