/**
 * Colours a line at a time, which is all that Monaco does before it draws, and all that it asks
 * about brackets.
 *
 * The scanner is given a line, and says how far that settles the tokens. The rest is carried to the
 * next line, and meanwhile its colours are a guess.
 */

import { LANGUAGE } from "../language.js";
import { Scanner, TABLES } from "../lexer.js";
import { styleOf } from "../styles.js";
/** @import { languages } from "monaco-editor" */

// Of a longer token only the start is carried, or each of its lines would read all those before.
const CARRIED_LENGTH = 256;

const { comments, autoClosingPairs } = LANGUAGE.configuration;
const ENDINGS = [
  ...(comments.blockComment?.slice(1) ?? []),
  ...autoClosingPairs.filter(({ open, close }) => open === close).map(({ close }) => close),
];

class LineState {
  /**
   * @param {Scanner} scanner
   * @param {number} state
   * @param {string} carried The last unit that is settled, then all that are not.
   */
  constructor(scanner, state, carried) {
    this.scanner = scanner;
    this.state = state;
    this.carried = carried;
  }

  clone() {
    return this;
  }

  /** @param {LineState} other */
  equals({ state, carried }) {
    return state === this.state && carried === this.carried;
  }
}

/** @type {languages.TokensProvider} */
export const LINE_TOKENS = {
  getInitialState: () => new LineState(new Scanner(TABLES), 0, "\n"),

  /** @type {(line: string, before: LineState) => languages.ILineTokens} */
  tokenize(line, { scanner, state: startState, carried }) {
    const text = `${carried}${line}\n`;
    const settled = scanFrom(scanner, text, 1, startState, false);
    const { offset, state } = scanner;
    const guessed = offset < text.length - 1 ? guess(scanner, text, offset, state) : [];
    const tokens = [...settled, ...guessed]
      .filter(({ start, end }) => end > carried.length && start < text.length - 1)
      .map(({ start, role }) => ({
        startIndex: Math.max(0, start - carried.length),
        scopes: styleOf(role).monaco,
      }));
    let rest = text.slice(offset - 1);
    if (rest.length > CARRIED_LENGTH) rest = `${rest.slice(0, CARRIED_LENGTH)}\n`;
    return { tokens, endState: new LineState(scanner, state, rest) };
  },
};

/**
 * A comment or string that is one pattern matches nothing until it ends, so this supplies an end.
 * @type {(scanner: Scanner, text: string, offset: number, state: number) => Span[]}
 */
function guess(scanner, text, offset, state) {
  const plain = scanFrom(scanner, text, offset, state, true);
  if (plain[0].end >= text.length - 1) return plain;
  const ended = ENDINGS.map((ending) => scanFrom(scanner, text + ending, offset, state, true));
  return ended.find(([first]) => first.end > text.length) ?? plain;
}

/** @typedef {{ start: number, end: number, role: string }} Span */

/** @type {(scanner: Scanner, text: string, offset: number, state: number, isLast: boolean) => Span[]} */
function scanFrom(scanner, text, offset, state, isLast) {
  scanner.load(text, 0, isLast, offset, state);
  const segment = scanner.advance(Infinity);
  return Array.from(segment.kinds, (kind, token) => ({
    start: offset + segment.startOf(token),
    end: offset + segment.ends[token],
    role: TABLES.strings[scanner.kinds[kind].role],
  })).filter(({ start, end }) => start < end);
}
