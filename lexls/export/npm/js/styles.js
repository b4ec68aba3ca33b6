/** What each library calls a role. */

import { LANGUAGE } from "./language.js";
/** @import { Token } from "./lexer.js" */

/** @typedef {{ style: string, start: number, text: string }} Run */

/** @param {string} role */
export const styleOf = (role) => LANGUAGE.styles[role];

/**
 * Joins neighbours that look alike, so that a string or a comment is one element of a page.
 * @param {Iterable<Token>} tokens
 * @param {"highlightjs" | "prism"} library
 */
export function styledRuns(tokens, library) {
  /** @type {Run[]} */
  const runs = [];
  for (const { role, start, text } of tokens) {
    const style = styleOf(role)[library];
    const last = runs.at(-1);
    if (last?.style === style) last.text += text;
    else if (text) runs.push({ style, start, text });
  }
  return runs;
}
