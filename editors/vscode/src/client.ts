import * as vscode from "vscode";
import {
  type InitializeParams,
  LanguageClient,
  type Middleware,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";

import type { Program } from "./program";
import { currentSettings, isOurs, LEXER_FILES, SOURCE, SPEC } from "./protocol";
import tables from "./tables.json";

const middleware: Middleware = {
  // A lexer file that another extension knows is only checked, and keeps its colours.
  provideDocumentSemanticTokens: (document, token, next) =>
    isOurs(document) ? next(document, token) : null,
  provideDocumentRangeSemanticTokens: (document, range, token, next) =>
    isOurs(document) ? next(document, range, token) : null,
  // The errors of an old revision are nobody's to mend.
  handleDiagnostics: (uri, diagnostics, next) =>
    next(uri, vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false ? [] : diagnostics),
};

export class Client extends LanguageClient {
  constructor({ command, options }: Program, log: vscode.LogOutputChannel) {
    super(
      "lexls",
      "lexls",
      { command, args: ["serve"], options },
      {
        documentSelector: [{ language: SPEC }, { language: SOURCE }, LEXER_FILES],
        initializationOptions: currentSettings,
        middleware,
        outputChannel: log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
  }

  /** Ask for pushed diagnostics: pulled ones would leave out a broken spec that is not open. */
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    delete params.capabilities.textDocument?.diagnostic;
    delete params.capabilities.workspace?.diagnostics;
    // The library lists only the standard token types, and the extension declares more.
    const { tokenTypes, tokenModifiers } = tables;
    Object.assign(params.capabilities.textDocument?.semanticTokens ?? {}, {
      tokenTypes,
      tokenModifiers,
    });
  }
}
