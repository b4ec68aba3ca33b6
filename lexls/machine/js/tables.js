/**
 * A compiled spec. A state of an automaton is a *row* of `moves`, named by the index of its first
 * cell. That cell is the row's label: the best clause that accepts there, or 0. The cell
 * `row + symbol` is the next row. Row 0 is dead. The tables were verified, so no index is checked.
 */

import { countBelow } from "./arrays.js";

export const END_SYMBOL = 1;
export const NEWLINE_SYMBOL = 2;
export const ASCII = 128; // characters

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
export const QUEUE_FULL = 6;
export const FIXED_REPORTS = 7;

export const AT_OPENER = 1;
export const AT_PUSHER = 2;

export const SHORT_MATCH = 255; // a guard is tried on every match this short, and on the longest
export const IDLE_STEPS = 100; // steps in a row that neither consume text nor shrink the stack
export const REGION_DEPTH = 32;
export const QUEUE_LENGTH = 64;
export const INTEGER_DIGITS = 9;
export const NO_VARIABLE = -1;
export const UNCHANGED = -1;
export const LARGEST_VALUE = 2 ** 31 - 1;

/**
 * @typedef {object} Mode A start state of the spec.
 * @property {number} name
 * @property {number} start
 * @property {number} lineStart The start row at the beginning of a line.
 * @property {number} embeds A variable: the first mode of the grammar that it embeds.
 * @property {number} indent
 * @property {number} dedent
 * @property {number} isQuiet
 * @property {number} firstWatch
 * @property {number} watchCount
 */

/**
 * After a token with this role and name, a variable has this value. A 0 fits any token.
 * @typedef {{ variable: number, role: number, name: number, value: number }} Watch
 */

/**
 * @typedef {object} Tables
 * @property {string[]} strings
 * @property {{ name: number, width: number, parts: number, stackDepth: number }} settings
 * @property {{ line: number }[]} rules
 * @property {{ severity: number, message: number, anchor: number }[]} reports
 * @property {{ value: number }[]} variables
 * @property {Mode[]} modes
 * @property {Watch[]} watches
 * @property {{ rule: number, program: number, isGuarded: number, otherwise: number }[]} clauses
 * @property {{ op: number, a: number, b: number, c: number, d: number }[]} code
 * @property {Map<number, number>} lowerCase By code point.
 * @property {Int32Array} symbols By code: those of ASCII, then each symbol itself.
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
  for (const item of text.match(/\S+/g) ?? []) {
    const [value, count = 1] = item.split("*").map(Number);
    for (let left = count; left > 0; left--) numbers.push(value);
  }
  return Int32Array.from(numbers);
}

/** @param {string} gaps */
function readAscending(gaps) {
  let sum = 0;
  return readNumbers(gaps).map((gap) => (sum += gap));
}

/**
 * The long sections, from the short form in which an export holds them.
 * @param {number} width Of a row.
 * @param {Record<string, string>} packed
 */
export function unpackSections(width, packed) {
  const [labels, targets] = [readNumbers(packed.labels), readNumbers(packed.targets)];
  const moves = new Int32Array(labels.length * width);
  for (let cell = 0, target = 0; cell < moves.length; cell++) {
    moves[cell] = cell % width ? targets[target++] * width : labels[cell / width];
  }
  const rangeStarts = readAscending(packed.rangeGaps);
  const rangeSymbols = readNumbers(packed.rangeSymbols);
  const symbols = new Int32Array(ASCII + width).map((_, code) =>
    code < ASCII ? rangeSymbols[countBelow(rangeStarts, code + 1) - 1] : code - ASCII,
  );
  const shifts = readNumbers(packed.caseShifts);
  const lowerCase = new Map();
  readAscending(packed.caseGaps).forEach((code, at) => lowerCase.set(code, code + shifts[at]));
  return { lowerCase, moves, symbols, rangeStarts, rangeSymbols };
}
