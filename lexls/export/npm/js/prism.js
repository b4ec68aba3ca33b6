/**
 * A Prism grammar whose patterns ask the lexer. Prism's hooks run only for `highlight`, whereas a
 * grammar also serves `tokenize`, and other grammars that hold it.
 */

import { LANGUAGE } from "./language.js";
import { scan } from "./lexer.js";
import { styledRuns } from "./styles.js";
/** @import { TokenObject } from "prismjs" */
/** @import { Run } from "./styles.js" */

// Prism tries one pattern after another on the same text.
let latestCode = "";
/** @type {Map<string, Run[]>} */
const latestRuns = new Map();

/** @param {string} code */
function runsByStyle(code) {
  if (code !== latestCode) {
    latestRuns.clear();
    for (const run of styledRuns(scan(code), "prism")) {
      if (!latestRuns.has(run.style)) latestRuns.set(run.style, []);
      latestRuns.get(run.style)?.push(run);
    }
  }
  latestCode = code; // even if equal: only the very same string compares in constant time
  return latestRuns;
}

/** Matches the next run of one style. It must be `greedy`, for then it is given the whole text. */
class StylePattern extends RegExp {
  #style;

  /** @param {string} style */
  constructor(style) {
    super("", "g");
    this.#style = style;
  }

  /** @param {string} code */
  exec(code) {
    const runs = runsByStyle(code).get(this.#style) ?? [];
    let low = 0;
    for (let high = runs.length; low < high;) {
      const middle = (low + high) >> 1;
      if (runs[middle].start < this.lastIndex) low = middle + 1;
      else high = middle;
    }
    if (low === runs.length) return null;
    const match = /** @type {[string]} */ ([runs[low].text]);
    return Object.assign(match, { index: runs[low].start, input: code });
  }
}

/** @type {typeof import("./types/prism.js").default} */
export default function register(Prism) {
  /** @type {Map<string, TokenObject[]>} */
  const patterns = new Map();
  for (const style of new Set(Object.values(LANGUAGE.styles).map(({ prism }) => prism))) {
    const [type, ...alias] = style.split(".");
    const pattern = { pattern: new StylePattern(style), greedy: true, alias };
    if (style) patterns.set(type, [...(patterns.get(type) ?? []), pattern]);
  }
  const grammar = Object.fromEntries(patterns);
  for (const name of [LANGUAGE.id, ...LANGUAGE.aliases]) {
    // Prism keeps helpers, such as `extend`, among its languages.
    if (typeof Prism.languages[name] !== "function") Prism.languages[name] = grammar;
  }
}
