/** The exact colours of the lines in view, as semantic tokens, which overrule those of a line. */

import { LANGUAGE } from "../language.js";
import { styleOf } from "../styles.js";
/** @import { IRange, editor } from "monaco-editor" */
/** @import { Document } from "../lexer.js" */

const TYPES = [...new Set(Object.values(LANGUAGE.styles).map(({ monaco }) => monaco))];

export const LEGEND = { tokenTypes: TYPES, tokenModifiers: [] };

/**
 * Monaco's tokens cannot span lines, so each line has its own part of one that does.
 * @type {(document: Document, model: editor.ITextModel, range: IRange) => Uint32Array}
 */
export function semanticTokens(document, model, { startLineNumber, endLineNumber }) {
  /** @type {(lineNumber: number, column: number) => number} */
  const offsetAt = (lineNumber, column) => model.getOffsetAt({ lineNumber, column });
  const end = offsetAt(endLineNumber, model.getLineMaxColumn(endLineNumber));
  const tokens = document.tokens(offsetAt(startLineNumber, 1), end);
  const data = [];
  let [next, lastLine] = [0, 1];
  for (let line = startLineNumber; line <= endLineNumber; line++) {
    const lineStart = offsetAt(line, 1);
    const lineEnd = lineStart + model.getLineLength(line);
    for (let lastStart = lineStart; tokens[next]?.start < lineEnd; next++) {
      const token = tokens[next];
      const start = Math.max(token.start, lineStart);
      const length = Math.min(token.end, lineEnd) - start;
      if (length > 0) {
        const type = TYPES.indexOf(styleOf(token.role).monaco);
        data.push(line - lastLine, start - lastStart, length, type, 0);
        [lastLine, lastStart] = [line, start];
      }
      if (token.end > lineEnd) break;
    }
  }
  return Uint32Array.from(data);
}
