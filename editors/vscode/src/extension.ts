import * as vscode from "vscode";

import { Claims } from "./claims";
import { Editing } from "./editing";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("lexls", { log: true });
  const lexls = (server = new Server(log, () => claims.reviewAll()));
  const editing = new Editing();
  const claims = new Claims(lexls, editing, log);
  context.subscriptions.push(
    log,
    editing,
    vscode.commands.registerCommand("lexls.restart", () => lexls.restart({ onRequest: true })),
    vscode.commands.registerCommand("lexls.showLog", () => log.show()),
    vscode.workspace.onDidOpenTextDocument((document) => claims.review(document)),
    vscode.window.onDidChangeActiveTextEditor(() => editing.followFocus()),
    vscode.workspace.onDidChangeTextDocument((change) => claims.edited(change)),
    vscode.workspace.onDidCloseTextDocument((document) => claims.closed(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => lexls.restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => claims.reviewAll()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("lexls.path")) {
        await lexls.restart();
      } else if (change.affectsConfiguration("lexls")) {
        await lexls.sendSettings();
        claims.reviewAll();
      }
    }),
  );
  claims.reviewAll();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
