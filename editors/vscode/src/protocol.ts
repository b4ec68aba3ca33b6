// What the extension and the server agree on, beyond the Language Server Protocol.
import * as vscode from "vscode";
import { NotificationType, RequestType } from "vscode-languageclient/node";

export const SPEC = "lexls";
/** VS Code knows only the languages in package.json, so this one stands for every grammar. */
export const SOURCE = "lexls-source";

export interface Language {
  name: string;
  files: string[];
  spec: string;
  origin: "command line" | "settings" | "workspace" | "installed" | "bundled";
}

export interface Settings {
  specs: string[];
  hover: boolean;
}

export const languageRequest = new RequestType<{ uri: string }, Language | null, void>(
  "lexls/language",
);
export const languagesChanged = new NotificationType<object>("lexls/languagesChanged");

export function currentSettings(): Settings {
  const settings = vscode.workspace.getConfiguration("lexls");
  return { specs: settings.get("specs") ?? [], hover: settings.get("hover") ?? false };
}

export function isOurs(document: vscode.TextDocument): boolean {
  return document.languageId === SPEC || document.languageId === SOURCE;
}
