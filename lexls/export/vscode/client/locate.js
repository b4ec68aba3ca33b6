// Finds the lexls program. Used by exported extensions and by the one in editors/vscode.
"use strict";

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

const WINDOWS = process.platform === "win32";
const ENVIRONMENTS = [".venv", "venv"];

/** @param {string} file */
function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The folders from which a program may be taken: none, until the user trusts them. */
function trustedFolders() {
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => folder.uri.fsPath);
}

/** @param {string} name */
function onPath(name) {
  // A relative entry would stand for whatever folder happens to be current.
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(path.isAbsolute);
  return folders.map((folder) => path.join(folder, name));
}

/** @param {string} setting */
function candidates(setting) {
  if (!setting) {
    const inEnvironments = trustedFolders().flatMap((folder) =>
      ENVIRONMENTS.map((name) => path.join(folder, name, WINDOWS ? "Scripts" : "bin", "lexls")),
    );
    return [...inEnvironments, ...onPath("lexls")];
  }
  const named = setting
    .replace(/^~(?=[\\/])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(named)) {
    return [named];
  }
  const isBare = path.basename(named) === named;
  return isBare ? onPath(named) : trustedFolders().map((folder) => path.join(folder, named));
}

/**
 * The setting `SECTION.path`. An untrusted workspace has no say in it.
 * @param {string} section
 */
function configuredPath(section) {
  const settings = vscode.workspace.getConfiguration(section);
  const value = vscode.workspace.isTrusted
    ? settings.get("path")
    : settings.inspect("path")?.globalValue;
  return typeof value === "string" ? value.trim() : "";
}

/**
 * The program and the folder to run it in: its own, where no file of a workspace can steer it.
 * @param {string} section
 * @returns {{ command: string, cwd: string } | undefined}
 */
function locate(section) {
  const command = candidates(configuredPath(section))
    .map((file) => (WINDOWS && !/\.exe$/i.test(file) ? `${file}.exe` : file))
    .find(isProgram);
  return command ? { command, cwd: path.dirname(command) } : undefined;
}

/**
 * Says that `locate` found nothing, and what to do about it.
 * @param {string} section
 * @param {() => unknown} retry
 */
async function explainMissing(section, retry) {
  const advice = configuredPath(section)
    ? `The setting ${section}.path does not name a program that can be run.`
    : "Cannot find the lexls program. Install it by running 'pipx install .' in its source " +
      `folder, or with pip in this project's .venv, or set ${section}.path.`;
  const caveat = vscode.workspace.isTrusted
    ? ""
    : " Programs in an untrusted workspace are not run.";
  const choice = await vscode.window.showErrorMessage(advice + caveat, "Try Again", "Open Setting");
  if (choice === "Try Again") {
    retry();
  } else if (choice) {
    await vscode.commands.executeCommand("workbench.action.openSettings", `${section}.path`);
  }
}

module.exports = { configuredPath, explainMissing, locate };
