/** Comment marks, closing brackets and indentation. */

import { matchBrackets, syntaxTree } from "@codemirror/language";
import { LANGUAGE } from "../language.js";
/** @import { TreeIndentContext } from "@codemirror/language" */

const { comments, brackets, autoClosingPairs, onEnterRules = [] } = LANGUAGE.configuration;
// CodeMirror takes only openers, and knows the closers of no others than these.
const CLOSABLE = /^(?:\(\)|\[\]|\{\}|<>|([!-~])\1(?:\1{4})?)$/;
const NESTING = brackets.filter((pair) => ["()", "[]", "{}"].includes(pair.join("")));
const BLOCK_OPENERS = onEnterRules.map(({ beforeText }) => new RegExp(beforeText));

export const LANGUAGE_DATA = {
  commentTokens: {
    line: comments.lineComment,
    block: comments.blockComment && {
      open: comments.blockComment[0],
      close: comments.blockComment[1],
    },
  },
  closeBrackets: {
    brackets: autoClosingPairs
      .filter(({ open, close }) => CLOSABLE.test(open + close))
      .map(({ open }) => open),
  },
  indentOnInput: /^\s*[)\]}]$/,
};

/**
 * A closer lines up with its opener's line, and a line after an opener goes deeper. Any other line
 * is left to the editor, which keeps the indentation.
 * @param {TreeIndentContext} context
 */
export function indentation(context) {
  const { state, pos, textAfter, unit } = context;
  /** @param {number} end Of a character. */
  const isCode = (end) => !/^(comment|string)\b/.test(syntaxTree(state).resolveInner(end, -1).name);
  const blanks = textAfter.search(/\S/);
  if (NESTING.some(([, closer]) => closer === textAfter[blanks])) {
    const end = pos + blanks + 1;
    const opener = isCode(end) && matchBrackets(state, end, -1)?.end;
    return opener ? context.lineIndent(opener.from, -1) : null;
  }
  const end = context.simulatedBreak === pos ? pos : Math.max(0, pos - 1);
  const above = state.doc.lineAt(end);
  const text = state.sliceDoc(above.from, end).trimEnd();
  const opens =
    NESTING.some(([opener]) => text.endsWith(opener)) ||
    BLOCK_OPENERS.some((rule) => rule.test(text));
  if (!opens || !isCode(above.from + text.length)) return null;
  return context.lineIndent(above.from, -1) + unit;
}
