import * as vscode from "vscode";

import { type Conventions, SOURCE } from "./protocol";

/**
 * Comment toggling, auto-closing and indenting. VS Code keeps these by language id, and all
 * grammars share one id, so it has the conventions of whichever document is being edited.
 */
export class Editing implements vscode.Disposable {
  private readonly conventions = new WeakMap<vscode.TextDocument, Conventions | undefined>();
  private inForce?: { json: string; registration: vscode.Disposable };

  learn(document: vscode.TextDocument, conventions: Conventions | undefined): void {
    this.conventions.set(document, conventions);
    this.followFocus();
  }

  followFocus(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== SOURCE) {
      return;
    }
    const conventions = this.conventions.get(document) ?? {};
    const json = JSON.stringify(conventions);
    if (json !== this.inForce?.json) {
      this.dispose();
      const registration = vscode.languages.setLanguageConfiguration(SOURCE, revived(conventions));
      this.inForce = { json, registration };
    }
  }

  dispose(): void {
    this.inForce?.registration.dispose();
    this.inForce = undefined;
  }
}

/** The API has regexes and enums where the JSON has strings. */
function revived(conventions: Conventions): vscode.LanguageConfiguration {
  return {
    comments: conventions.comments,
    brackets: conventions.brackets,
    autoClosingPairs: conventions.autoClosingPairs?.map(({ open, close }) => ({ open, close })),
    onEnterRules: conventions.onEnterRules?.map(({ beforeText }) => ({
      beforeText: new RegExp(beforeText),
      action: { indentAction: vscode.IndentAction.Indent },
    })),
  };
}
