/** Joins the scanner to VS Code. It uses nothing of Node's, so it also runs in a browser. */

import * as vscode from "vscode";
import { Lexer } from "../../../scanner/js/lexer.js";
import { Colours } from "./colours.js";
import { Documents } from "./documents.js";
import { findFolds } from "./folds.js";
import { findEntries } from "./outline.js";
import { colourFences } from "./preview.js";
import { problemsIn } from "./problems.js";
import { symbolsOf } from "./symbols.js";
/** @import { Tables } from "../../../machine/js/tables.js" */
/** @import { Language } from "./language.js" */
/** @import { MarkdownIt } from "./preview.js" */

/**
 * @param {vscode.ExtensionContext} context
 * @param {Tables} tables
 * @param {Language} language
 */
export function activateLanguage(context, tables, language) {
  const documents = new Documents(tables);
  context.subscriptions.push(watch(documents, language), provide(documents, language));
  return {
    /** @param {MarkdownIt} markdown */
    extendMarkdownIt: (markdown) => colourFences(markdown, new Lexer(tables), language),
  };
}

/** @type {(documents: Documents, language: Language) => vscode.Disposable} */
function watch(documents, { id, mostDiagnostics }) {
  const problems = vscode.languages.createDiagnosticCollection(id);
  /** @param {vscode.TextDocument} document */
  function check(document) {
    // The old side of a diff would list each problem a second time.
    if (document.languageId === id && document.uri.scheme !== "git") {
      problems.set(
        document.uri,
        problemsIn(document, documents.relexer(document), mostDiagnostics),
      );
    }
  }
  vscode.workspace.textDocuments.forEach(check);
  return vscode.Disposable.from(
    problems,
    vscode.workspace.onDidOpenTextDocument(check),
    vscode.workspace.onDidChangeTextDocument((event) => {
      documents.follow(event);
      check(event.document);
    }),
    // A change of language, too, is a close and an open.
    vscode.workspace.onDidCloseTextDocument((document) => {
      documents.forget(document);
      problems.delete(document.uri);
    }),
  );
}

/** @type {(documents: Documents, language: Language) => vscode.Disposable} */
function provide(documents, language) {
  const { languages, FoldingRange, FoldingRangeKind } = vscode;
  const legend = new vscode.SemanticTokensLegend(language.tokenTypes, language.tokenModifiers);
  const colours = new Colours(language);
  /** @type {(document: vscode.TextDocument, start: number, end: number) => vscode.SemanticTokens} */
  const tokens = (document, start, end) =>
    new vscode.SemanticTokens(
      colours.between(documents.relexer(document), start, end, (at) => document.positionAt(at)),
    );

  return vscode.Disposable.from(
    // VS Code itself compares each answer with the last, and sends the editor only the difference.
    languages.registerDocumentSemanticTokensProvider(
      language.id,
      { provideDocumentSemanticTokens: (document) => tokens(document, 0, Infinity) },
      legend,
    ),
    languages.registerDocumentRangeSemanticTokensProvider(
      language.id,
      {
        provideDocumentRangeSemanticTokens: (document, { start, end }) =>
          tokens(document, document.offsetAt(start), document.offsetAt(end)),
      },
      legend,
    ),
    languages.registerDocumentSymbolProvider(language.id, {
      provideDocumentSymbols: (document) =>
        symbolsOf(document, findEntries(documents.relexer(document), language.mostSymbols)),
    }),
    languages.registerFoldingRangeProvider(language.id, {
      provideFoldingRanges: (document) =>
        findFolds(documents.relexer(document), language.mostFolds).map(
          ({ what, first, last }) =>
            new FoldingRange(
              first,
              last,
              what === "comment" ? FoldingRangeKind.Comment : undefined,
            ),
        ),
    }),
  );
}
