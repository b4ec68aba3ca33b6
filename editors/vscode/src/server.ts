import * as vscode from "vscode";
import { DidChangeConfigurationNotification, State } from "vscode-languageclient/node";

import { Client } from "./client";
import { configuredPath, explainMissing, locate } from "./installation";
import {
  currentSettings,
  isOurs,
  type Language,
  languageRequest,
  languagesChanged,
} from "./protocol";

const FIRST_LINE_LENGTH = 256; // the server looks at no more

/** The life of the server's process, which starts when it is first needed. */
export class Server {
  /** Unset before the first start. It gives nothing if the start failed. */
  private started?: Promise<Client | undefined>;
  private isMissing = false;
  private hasExplained = false;

  constructor(
    private readonly log: vscode.LogOutputChannel,
    private readonly onLanguagesChanged: () => void,
  ) {}

  /** Null if no grammar takes the document, and undefined if there is no server to ask. */
  async languageOf(document: vscode.TextDocument): Promise<Language | null | undefined> {
    const client = await (this.started ??= this.start());
    if (this.isMissing && !this.hasExplained && (await isWanted(document))) {
      this.explain();
    }
    if (client?.isRunning()) {
      const uri = client.code2ProtocolConverter.asUri(document.uri);
      const firstLine = document.lineAt(0).text.slice(0, FIRST_LINE_LENGTH);
      return client.sendRequest(languageRequest, { uri, firstLine });
    }
    return undefined;
  }

  async sendSettings(): Promise<void> {
    const client = await this.started;
    if (client?.isRunning()) {
      const settings = { lexls: currentSettings() };
      await client.sendNotification(DidChangeConfigurationNotification.type, { settings });
    }
  }

  async restart({ onRequest = false } = {}): Promise<void> {
    this.hasExplained = false;
    this.started = this.stop().then(() => this.start());
    await this.started;
    if (this.isMissing && onRequest) {
      this.explain();
    }
    this.onLanguagesChanged();
  }

  async stop(): Promise<void> {
    const client = await this.started;
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  private async start(): Promise<Client | undefined> {
    const program = locate();
    this.isMissing = !program;
    if (!program) {
      this.log.warn("Cannot find the lexls program");
      return undefined;
    }
    this.log.info(`Starting ${program.file}`);
    const client = new Client(program, this.log);
    client.onNotification(languagesChanged, this.onLanguagesChanged);
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        this.onLanguagesChanged(); // also after the client has restarted a server that died
      }
    });
    // The client itself tells the user of a failure.
    await client.start().catch((error: unknown) => this.log.error(String(error)));
    return client;
  }

  private explain(): void {
    if (!this.hasExplained) {
      this.hasExplained = true;
      void explainMissing(() => this.restart({ onRequest: true }));
    }
  }
}

/** Whether there is any sign of lexls here. A text file in some other project is none. */
async function isWanted(document: vscode.TextDocument): Promise<boolean> {
  if (isOurs(document) || configuredPath() || currentSettings().specs.length > 0) {
    return true;
  }
  const besideIt = vscode.Uri.joinPath(document.uri, "..");
  const siblings = await vscode.workspace.fs.readDirectory(besideIt).then(undefined, () => []);
  return (
    siblings.some(([name]) => name.endsWith(".lexls")) ||
    (await vscode.workspace.findFiles("**/*.lexls", undefined, 1)).length > 0
  );
}
