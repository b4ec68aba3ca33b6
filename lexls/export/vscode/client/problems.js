/** Lexical errors, as VS Code's diagnostics. */

import * as vscode from "vscode";
import { diagnose } from "../../../scanner/js/diagnostics.js";
/** @import { Relexer } from "../../../scanner/js/relexer.js" */

/** @type {(document: vscode.TextDocument, start: number, end: number) => vscode.Range} */
export function rangeIn(document, start, end) {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** @type {(document: vscode.TextDocument, relexer: Relexer, limit: number) => vscode.Diagnostic[]} */
export function problemsIn(document, { store, rope }, limit) {
  const { Error, Warning, Information } = vscode.DiagnosticSeverity;
  const problems = diagnose(store, rope.read, limit + 1).map((found) => {
    const range = rangeIn(document, found.start, found.end);
    const severity = found.severity === "error" ? Error : Warning;
    const problem = new vscode.Diagnostic(range, found.message, severity);
    if (found.noticed_at !== null) {
      const place = new vscode.Location(document.uri, document.positionAt(found.noticed_at));
      const related = new vscode.DiagnosticRelatedInformation(place, "the scanner gave up here");
      problem.relatedInformation = [related];
    }
    return problem;
  });
  if (problems.length > limit) {
    const message = "there are more problems from here on, which are not shown";
    const rest = new vscode.Diagnostic(problems[limit - 1].range, message, Information);
    problems.splice(limit - 1, Infinity, rest);
  }
  const { strings, settings } = store.scanner.tables;
  for (const problem of problems) problem.source = strings[settings.name];
  return problems;
}
