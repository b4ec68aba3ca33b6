// JSON-RPC with a language server, over the standard streams of its process.
"use strict";

const { spawn } = require("node:child_process");

const HEADER_END = "\r\n\r\n";
const PATIENCE_AT_EXIT_MS = 2000;

/**
 * @typedef {object} Listener
 * @property {(method: string, params: any) => void} message A notification, or a request for which null is the answer.
 * @property {(text: string) => void} log
 * @property {(reason: string) => void} lost The process has ended, and not through `close`.
 */

class Connection {
  /** @type {Map<number, { resolve: (result: any) => void, reject: (error: Error) => void }>} */
  #waiting = new Map();
  /** @type {Buffer[]} */
  #chunks = [];
  #buffered = 0;
  #needed = 0;
  #lastId = 0;
  #isOpen = true;
  #process;
  #listener;

  /**
   * @param {{ command: string, cwd: string }} program
   * @param {string[]} args
   * @param {Listener} listener
   */
  constructor({ command, cwd }, args, listener) {
    this.#listener = listener;
    this.#process = spawn(command, args, { cwd, windowsHide: true });
    this.#process.stdout.on("data", (chunk) => this.#receive(chunk));
    this.#process.stderr.setEncoding("utf8").on("data", listener.log);
    this.#process.stdin.on("error", (error) => listener.log(error.message));
    this.#process.on("error", (error) => this.#lose(error.message));
    this.#process.on("close", (status, signal) => this.#lose(signal ?? `exit status ${status}`));
  }

  /**
   * @param {string} method
   * @param {object} [params]
   * @param {import("vscode").CancellationToken} [token]
   * @returns {Promise<any>}
   */
  request(method, params, token) {
    if (!this.#isOpen) {
      return Promise.reject(new Error("the server is not running"));
    }
    const id = ++this.#lastId;
    this.#send({ id, method, params });
    const watch = token?.onCancellationRequested(() => this.notify("$/cancelRequest", { id }));
    const answer = new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
    return answer.finally(() => watch?.dispose());
  }

  /**
   * @param {string} method
   * @param {object} [params]
   */
  notify(method, params) {
    this.#send({ method, params });
  }

  close() {
    this.#send({ id: ++this.#lastId, method: "shutdown" });
    this.#send({ method: "exit" });
    this.#end();
    setTimeout(() => this.#process.kill(), PATIENCE_AT_EXIT_MS).unref();
  }

  /** @param {object} message */
  #send(message) {
    if (this.#isOpen) {
      const body = JSON.stringify({ jsonrpc: "2.0", ...message });
      this.#process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
    }
  }

  /** @param {Buffer} chunk */
  #receive(chunk) {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) {
      return; // joining the chunks each time would take quadratic time over a large answer
    }
    let data = Buffer.concat(this.#chunks);
    this.#needed = 0;
    for (let at; this.#isOpen && (at = data.indexOf(HEADER_END)) >= 0;) {
      const length = /content-length: *(\d+)/i.exec(data.toString("latin1", 0, at))?.[1];
      const start = at + HEADER_END.length;
      const end = start + Number(length ?? 0);
      if (data.length < end) {
        this.#needed = end;
        break;
      }
      this.#dispatch(data.toString("utf8", start, end));
      data = data.subarray(end);
    }
    this.#chunks = this.#isOpen ? [data] : [];
    this.#buffered = data.length;
  }

  /** @param {string} body */
  #dispatch(body) {
    let message;
    try {
      message = JSON.parse(body);
    } catch {
      this.#lose("it wrote something that is not the protocol");
      this.#process.kill();
      return;
    }
    const { id, method, params, result, error } = message;
    if (method) {
      if (id !== undefined) {
        this.#send({ id, result: null });
      }
      this.#listener.message(method, params);
    } else if (error) {
      this.#waiting.get(id)?.reject(Object.assign(new Error(error.message), { code: error.code }));
      this.#waiting.delete(id);
    } else {
      this.#waiting.get(id)?.resolve(result);
      this.#waiting.delete(id);
    }
  }

  /** @param {string} reason */
  #lose(reason) {
    if (this.#isOpen) {
      this.#end();
      this.#listener.lost(reason);
    }
  }

  #end() {
    this.#isOpen = false;
    this.#process.stdin.end();
    this.#waiting.forEach(({ reject }) => reject(new Error("the server has stopped")));
    this.#waiting.clear();
  }
}

module.exports = { Connection };
