// The lexls under test, and folders for it to work in.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const LEXLS = path.join(process.env.LEXLS_BIN, "lexls");
export const PYTHON = path.join(process.env.LEXLS_BIN, "python");

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lexls-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
process.env.LEXLS_CACHE_DIR = path.join(scratch, "cache");

export function write(folder, name, text, mode) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text, { mode });
}

export function folderWith(files = {}, prefix = "my projé ") {
  const folder = fs.mkdtempSync(path.join(scratch, prefix));
  Object.entries(files).forEach(([name, text]) => write(folder, name, text));
  return folder;
}

export function lexls(folder, ...args) {
  return execFileSync(LEXLS, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Puts a lexls at `name`, and gives a function that lists the processes started from it. */
export function plantLexls(folder, name) {
  write(folder, name, `#!/bin/sh\necho $$ >> "$0.pids"\nexec '${LEXLS}' "$@"\n`, 0o755);
  const log = path.join(folder, `${name}.pids`);
  return () =>
    (fs.existsSync(log) ? (fs.readFileSync(log, "utf8").match(/\d+/g) ?? []) : []).map(Number);
}

export function isRunning(pid) {
  try {
    return !/\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

export const KELP = String.raw`%name kelp
%files *.kelp
%%
[ \n]+          -> skip
"let"           -> keyword
[a-z]+          -> variable
[0-9]+          -> number
[=(){}]         -> punctuation
"--" .*         -> comment
"{-" ~"-}"      -> comment
\" [^"\n]* \"   -> string
`;
