// Joins VS Code to a running server, for the documents of one language.
"use strict";

const vscode = require("vscode");

/** @typedef {InstanceType<typeof import("./connection").Connection>} Connection */
/** @typedef {{ line: number, character: number }} Position */

const CANCELLED = -32800;
const OUTDATED = -32801;

const CAPABILITIES = {
  workspace: { semanticTokens: { refreshSupport: true } },
  textDocument: {
    foldingRange: { lineFoldingOnly: true },
    publishDiagnostics: { relatedInformation: true },
    semanticTokens: {
      requests: { range: true, full: { delta: true } },
      tokenTypes: [],
      tokenModifiers: [],
      formats: ["relative"],
    },
  },
};

/** @param {Position} position */
const plain = ({ line, character }) => ({ line, character });
/** @param {vscode.Range} range */
const plainRange = (range) => ({ start: plain(range.start), end: plain(range.end) });
/** @param {{ start: Position, end: Position }} range */
const toRange = ({ start, end }) =>
  new vscode.Range(start.line, start.character, end.line, end.character);
/** @param {vscode.TextDocument} document */
const identify = (document) => ({ uri: document.uri.toString() });

/**
 * @param {Connection} server
 * @param {string} languageId
 */
function synchronise(server, languageId) {
  /** @param {vscode.TextDocument} document */
  function open(document) {
    if (document.languageId === languageId) {
      const { version } = document;
      const textDocument = { ...identify(document), languageId, version, text: document.getText() };
      server.notify("textDocument/didOpen", { textDocument });
    }
  }
  vscode.workspace.textDocuments.forEach(open);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(open),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document.languageId === languageId && contentChanges.length > 0) {
        server.notify("textDocument/didChange", {
          textDocument: { ...identify(document), version: document.version },
          contentChanges: contentChanges.map(({ range, text }) => ({
            range: plainRange(range),
            text,
          })),
        });
      }
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document.languageId === languageId) {
        server.notify("textDocument/didClose", { textDocument: identify(document) });
      }
    }),
  );
}

/**
 * @param {Connection} server
 * @param {string} languageId
 * @param {{ tokenTypes: string[], tokenModifiers: string[] }} names
 * @param {vscode.Event<void>} onDidChangeSemanticTokens
 */
function provide(server, languageId, names, onDidChangeSemanticTokens) {
  const legend = new vscode.SemanticTokensLegend(names.tokenTypes, names.tokenModifiers);

  /** @type {(method: string, document: vscode.TextDocument, token: vscode.CancellationToken, more?: object) => Promise<any>} */
  const ask = (method, document, token, more) =>
    server
      .request(`textDocument/${method}`, { textDocument: identify(document), ...more }, token)
      .catch((error) => {
        throw [CANCELLED, OUTDATED].includes(error.code) ? new vscode.CancellationError() : error;
      });
  /** @param {{ data: number[], resultId?: string } | null} answer */
  const toTokens = (answer) =>
    answer && new vscode.SemanticTokens(Uint32Array.from(answer.data), answer.resultId);
  /** @param {{ start: number, deleteCount: number, data?: number[] }} edit */
  const toEdit = ({ start, deleteCount, data }) =>
    new vscode.SemanticTokensEdit(start, deleteCount, Uint32Array.from(data ?? []));
  /** @param {{ startLine: number, endLine: number, kind?: string }} fold */
  const toFold = ({ startLine, endLine, kind }) =>
    new vscode.FoldingRange(startLine, endLine, kind ? vscode.FoldingRangeKind.Comment : undefined);

  /** @type {vscode.DocumentSemanticTokensProvider & vscode.DocumentRangeSemanticTokensProvider & vscode.FoldingRangeProvider} */
  const provider = {
    onDidChangeSemanticTokens,
    async provideDocumentSemanticTokens(document, token) {
      return toTokens(await ask("semanticTokens/full", document, token));
    },
    async provideDocumentSemanticTokensEdits(document, previousResultId, token) {
      const answer = await ask("semanticTokens/full/delta", document, token, { previousResultId });
      return answer?.edits
        ? new vscode.SemanticTokensEdits(answer.edits.map(toEdit), answer.resultId)
        : toTokens(answer);
    },
    async provideDocumentRangeSemanticTokens(document, range, token) {
      return toTokens(
        await ask("semanticTokens/range", document, token, { range: plainRange(range) }),
      );
    },
    async provideFoldingRanges(document, _context, token) {
      return (await ask("foldingRange", document, token))?.map(toFold);
    },
  };
  return vscode.Disposable.from(
    vscode.languages.registerDocumentSemanticTokensProvider(languageId, provider, legend),
    vscode.languages.registerDocumentRangeSemanticTokensProvider(languageId, provider, legend),
    vscode.languages.registerFoldingRangeProvider(languageId, provider),
  );
}

/** @param {any} item A diagnostic as the protocol has it. */
function toDiagnostic(item) {
  const diagnostic = new vscode.Diagnostic(toRange(item.range), item.message, item.severity - 1);
  diagnostic.source = item.source;
  diagnostic.relatedInformation = item.relatedInformation?.map(
    (/** @type {any} */ { location, message }) =>
      new vscode.DiagnosticRelatedInformation(
        new vscode.Location(vscode.Uri.parse(location.uri), toRange(location.range)),
        message,
      ),
  );
  return diagnostic;
}

module.exports = { CAPABILITIES, provide, synchronise, toDiagnostic };
