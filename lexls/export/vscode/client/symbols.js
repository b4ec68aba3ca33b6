/** The outline, as VS Code's symbols. */

import * as vscode from "vscode";
import { printable } from "../../../scanner/js/diagnostics.js";
import { rangeIn } from "./problems.js";
/** @import { Entry } from "./outline.js" */

const LONGEST_NAME = 200;
/** @type {[string, keyof typeof vscode.SymbolKind][]} By the start of a role. */
const SYMBOL_KINDS = [
  ["function.method", "Method"],
  ["function", "Function"],
  ["macro", "Function"],
  ["type", "Class"],
  ["namespace", "Namespace"],
  ["constant", "Constant"],
  ["property", "Property"],
  ["attribute", "Property"],
  ["tag", "Field"],
  ["markup.heading", "String"],
];

/** @type {(document: vscode.TextDocument, entries: Entry[]) => vscode.DocumentSymbol[]} */
export function symbolsOf(document, entries) {
  return entries.map(({ role, start, end, nameStart, nameEnd, children }) => {
    const shown = rangeIn(document, nameStart, Math.min(nameEnd, nameStart + LONGEST_NAME));
    const kind = SYMBOL_KINDS.find(([first]) => `${role}.`.startsWith(`${first}.`))?.[1];
    const symbol = new vscode.DocumentSymbol(
      printable(document.getText(shown).trim().replace(/\s+/g, " ")),
      "",
      vscode.SymbolKind[kind ?? "Variable"],
      rangeIn(document, start, end),
      rangeIn(document, nameStart, nameEnd),
    );
    symbol.children = symbolsOf(document, children);
    return symbol;
  });
}
