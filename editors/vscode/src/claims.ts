import * as vscode from "vscode";

import type { Editing } from "./editing";
import { currentSettings, isOurs, LEXER_FILES, SOURCE, SPEC } from "./protocol";
import type { Server } from "./server";

const UNKNOWN = "plaintext";

/** Gives our language id to the documents that a grammar takes, and takes it back. */
export class Claims {
  /** The language that each document had before we changed it. */
  private readonly before = new WeakMap<vscode.TextDocument, string>();
  private readonly changing = new WeakSet<vscode.TextDocument>();
  /** Documents whose language the user has chosen, which we leave as it is. */
  private readonly chosen = new WeakSet<vscode.TextDocument>();

  constructor(
    private readonly server: Server,
    private readonly editing: Editing,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  reviewAll(): void {
    vscode.workspace.textDocuments.forEach((document) => this.review(document));
  }

  review(document: vscode.TextDocument): void {
    this.settle(document).catch((error: unknown) => this.log.warn(String(error)));
  }

  /** A spec may take a file by its first line. */
  edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.some(({ range }) => range.start.line === 0)) {
      this.review(document);
    }
  }

  /** VS Code reports a change of language as a close and an open. */
  closed(document: vscode.TextDocument): void {
    if (!document.isClosed && !this.changing.has(document) && this.before.delete(document)) {
      this.chosen.add(document);
    }
  }

  private async settle(document: vscode.TextDocument): Promise<void> {
    if (!isOurs(document) && !isWorthAsking(document)) {
      return;
    }
    const language = await this.server.languageOf(document);
    if (language !== undefined) {
      this.editing.learn(document, language?.conventions);
    }
    const isFree = !document.isClosed && !this.changing.has(document) && !this.chosen.has(document);
    if (language === undefined || !isFree || document.languageId === SPEC) {
      return;
    }
    const own = this.before.get(document) ?? document.languageId;
    const isTaken = language !== null && (own === UNKNOWN || language.origin === "settings");
    if (isTaken && document.languageId !== SOURCE) {
      this.before.set(document, own);
      await this.change(document, SOURCE);
    } else if (!isTaken && this.before.delete(document)) {
      await this.change(document, own);
    }
  }

  private async change(document: vscode.TextDocument, languageId: string): Promise<void> {
    this.changing.add(document);
    try {
      await vscode.languages.setTextDocumentLanguage(document, languageId);
    } finally {
      this.changing.delete(document);
    }
    this.editing.followFocus();
    this.review(document); // an answer that came meanwhile was passed over
  }
}

/** Asking starts the server, which also checks a lexer file that stays another extension's. */
function isWorthAsking(document: vscode.TextDocument): boolean {
  // A revision has the path of its file. An input box is a document too, but has no such path.
  const isText = document.uri.path.startsWith("/") || document.isUntitled;
  const isUnclaimed = document.languageId === UNKNOWN || currentSettings().specs.length > 0;
  return (isText && isUnclaimed) || vscode.languages.match(LEXER_FILES, document) > 0;
}
