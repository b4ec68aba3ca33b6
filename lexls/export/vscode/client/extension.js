// The extension for one exported language. It has no dependencies, so it needs no build.
"use strict";

const vscode = require("vscode");
const { Connection } = require("./connection");
const { CAPABILITIES, provide, synchronise, toDiagnostic } = require("./features");
const { explainMissing, locate } = require("./locate");

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const manifest = context.extension.packageJSON;
  const section = manifest.name;
  const languageId = manifest.contributes.languages[0].id;
  const log = vscode.window.createOutputChannel(manifest.displayName, { log: true });
  const diagnostics = vscode.languages.createDiagnosticCollection(section);
  /** @type {vscode.EventEmitter<void>} */
  const recolour = new vscode.EventEmitter();
  /** @type {vscode.Disposable[]} */
  let running = [];

  function stop() {
    running.reverse().forEach((part) => part.dispose());
    running = [];
    diagnostics.clear();
  }

  /** @type {(method: string, params: any) => void} */
  function message(method, params) {
    if (method === "textDocument/publishDiagnostics") {
      const uri = vscode.Uri.parse(params.uri);
      // Remarks on the packaged spec are for its author, not for the language's users.
      if (!uri.path.startsWith(`${vscode.Uri.file(context.extensionPath).path}/`)) {
        diagnostics.set(uri, params.diagnostics.map(toDiagnostic));
      }
    } else if (method === "workspace/semanticTokens/refresh") {
      recolour.fire();
    } else if (method === "window/showMessage") {
      vscode.window.showWarningMessage(params.message);
    }
  }

  /** @param {string} reason */
  async function lost(reason) {
    stop();
    const text = `The lexls server for ${languageId} has stopped (${reason}).`;
    log.error(text);
    const choice = await vscode.window.showErrorMessage(text, "Restart", "Show Log");
    if (choice === "Restart") {
      restart();
    } else if (choice) {
      log.show();
    }
  }

  async function restart() {
    stop();
    const program = locate(section);
    if (!program) {
      explainMissing(section, restart);
      return;
    }
    log.info(`Starting ${program.command}`);
    const args = ["serve", "--spec", context.asAbsolutePath(manifest.lexls.spec)];
    const server = new Connection(program, args, { message, lost, log: (text) => log.info(text) });
    const parts = (running = [new vscode.Disposable(() => server.close())]);
    const params = { processId: process.pid, rootUri: null, capabilities: CAPABILITIES };
    const answer = await server.request("initialize", params).catch((error) => error);
    if (parts !== running) {
      return; // it was stopped meanwhile
    }
    if (answer instanceof Error) {
      lost(answer.message);
      return;
    }
    server.notify("initialized", {});
    const { legend } = answer.capabilities.semanticTokensProvider;
    parts.push(
      synchronise(server, languageId),
      provide(server, languageId, legend, recolour.event),
    );
  }

  context.subscriptions.push(
    new vscode.Disposable(stop),
    log,
    diagnostics,
    recolour,
    vscode.commands.registerCommand(`${section}.restart`, restart),
    vscode.commands.registerCommand(`${section}.showLog`, () => log.show()),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(`${section}.path`)) {
        restart();
      }
    }),
  );
  restart();
}

module.exports = { activate };
