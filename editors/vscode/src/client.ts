import * as vscode from "vscode";
import {
  type InitializeParams,
  LanguageClient,
  type Middleware,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";

import { currentSettings, isOurs, SOURCE, SPEC } from "./protocol";

/** A spec may import these, so the server has to see what is typed in them. */
const IMPORTABLE = "**/*.{l,ll,lpp,lxx,l++,lex,flex,jflex,jlex,mll}";

/** Empty tokens for an importable file would hide those of its own extension. */
const onlyOurDocuments: Middleware = {
  provideDocumentSemanticTokens: (document, token, next) =>
    isOurs(document) ? next(document, token) : null,
  provideDocumentRangeSemanticTokens: (document, range, token, next) =>
    isOurs(document) ? next(document, range, token) : null,
};

export class Client extends LanguageClient {
  constructor({ command, cwd }: { command: string; cwd: string }, log: vscode.LogOutputChannel) {
    super(
      "lexls",
      "lexls",
      { command, args: ["serve"], options: { cwd } },
      {
        documentSelector: [
          { language: SPEC },
          { language: SOURCE },
          { scheme: "file", pattern: IMPORTABLE },
        ],
        initializationOptions: currentSettings,
        middleware: onlyOurDocuments,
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
    // With no list of token types, the server sends them all, and package.json declares ours.
    delete params.capabilities.textDocument?.semanticTokens;
  }
}
