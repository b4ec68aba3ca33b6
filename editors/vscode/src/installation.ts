// Where the user's settings and trust let us look for lexls, and what to say if it is not there.
import * as fs from "node:fs";
import * as os from "node:os";
import * as vscode from "vscode";

import { findProgram, type Program } from "./program";

/** The setting `lexls.path`. An untrusted workspace has no say in it. */
export function configuredPath(): string {
  const settings = vscode.workspace.getConfiguration("lexls");
  const value = vscode.workspace.isTrusted
    ? settings.get("path")
    : settings.inspect("path")?.globalValue;
  return typeof value === "string" ? value.trim() : "";
}

export function locate(): Program | undefined {
  const trusted = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  const folders = trusted.map((folder) => folder.uri.fsPath);
  const isWindows = process.platform === "win32";
  const host = { isWindows, home: os.homedir(), env: process.env, isProgram };
  return findProgram(configuredPath(), folders, host);
}

/** Says that `locate` found nothing, and what to do about it. */
export async function explainMissing(retry: () => unknown): Promise<void> {
  const advice = configuredPath()
    ? "The setting lexls.path does not name a program that can be run."
    : "Cannot find the lexls program. Install it by running 'pipx install .' in its source " +
      "folder, or with pip in this project's .venv, or set lexls.path.";
  const caveat = vscode.workspace.isTrusted
    ? ""
    : " Programs in an untrusted workspace are not run.";
  const choice = await vscode.window.showErrorMessage(advice + caveat, "Try Again", "Open Setting");
  if (choice === "Try Again") {
    retry();
  } else if (choice) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "lexls.path");
  }
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
