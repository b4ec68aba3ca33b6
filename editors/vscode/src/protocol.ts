// What the extension and the server agree on, beyond the Language Server Protocol.
import * as vscode from "vscode";
import { NotificationType, RequestType } from "vscode-languageclient/node";

import tables from "./tables.json";

export const SPEC = "lexls";
/** VS Code knows only the languages in package.json, so this one stands for every grammar. */
export const SOURCE = "lexls-source";

/** Matches flex, JFlex, ocamllex and ANTLR files, in any letter case. */
export const LEXER_FILES = {
  scheme: "file",
  pattern: `**/*.{${tables.lexerSuffixes.join()}}`.replace(
    /[a-z]/g,
    (letter) => `[${letter}${letter.toUpperCase()}]`,
  ),
};

/** Part of a `language-configuration.json`. */
export interface Conventions {
  comments?: vscode.CommentRule;
  brackets?: vscode.CharacterPair[];
  autoClosingPairs?: { open: string; close: string }[];
  onEnterRules?: { beforeText: string }[];
}

export interface Language {
  name: string;
  files: string[];
  spec: string;
  origin: "command line" | "settings" | "workspace" | "installed" | "bundled";
  /** Absent until the grammar has been compiled. */
  conventions?: Conventions;
}

export interface Settings {
  specs: string[];
  hover: boolean;
}

export const languageRequest = new RequestType<
  { uri: string; firstLine: string },
  Language | null,
  void
>("lexls/language");
export const languagesChanged = new NotificationType<object>("lexls/languagesChanged");

export function currentSettings(): Settings {
  const settings = vscode.workspace.getConfiguration("lexls");
  return { specs: settings.get("specs") ?? [], hover: settings.get("hover") ?? false };
}

export function isOurs(document: vscode.TextDocument): boolean {
  return document.languageId === SPEC || document.languageId === SOURCE;
}
