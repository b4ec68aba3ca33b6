// Runs jobs on exported modules. Standard input has [[job, module, ...arguments], ...] as JSON.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

/** Quicker than `assert.deepEqual`, which is left to explain a difference. */
function assertSame(found, expected) {
  if (JSON.stringify(found) !== JSON.stringify(expected)) assert.deepEqual(found, expected);
}

const fields = (records) => Array.from(records, Object.values);

/** What `tokens(start, end)` must give. */
function overlapping(tokens, start, end, length) {
  const standsIn = (at) => start <= at && (at < end || end === length);
  return tokens.filter((t) => (t.text ? t.start < end && start < t.end : standsIn(t.start)));
}

/** The tokens outside a change must be the old ones, moved. */
function checkChange(change, before, after) {
  const growth = change.end - change.old_end;
  const moved = (token) => ({ ...token, start: token.start + growth, end: token.end + growth });
  const head = (tokens) => tokens.filter((token) => token.start < change.start);
  const tail = (tokens, offset) => tokens.filter((token) => token.end > offset);
  assertSame(head(after), head(before));
  assertSame(tail(after, change.end), tail(before, change.old_end).map(moved));
}

const JOBS = {
  scan(lexer, text) {
    const scan = lexer.scan(text);
    assert.equal(scan.length, [...scan].length);
    return [fields(scan), fields(scan.diagnostics)];
  },

  /** Compares a document with a fresh scan after each edit, and gives its last state. */
  edit(lexer, text, edits) {
    const document = lexer.open(text);
    for (const [start, end, inserted] of edits) {
      const before = document.tokens();
      const change = document.edit(start, end, inserted);
      text = text.slice(0, start) + inserted + text.slice(end);
      const scan = lexer.scan(text);
      const tokens = [...scan];
      assert.equal(document.text, text);
      assertSame(document.tokens(), tokens);
      assertSame(document.diagnostics, scan.diagnostics);
      checkChange(change, before, tokens);
      const last = Math.min(end + 1, text.length);
      if (start < last) {
        assertSame(document.tokens(start, last), overlapping(tokens, start, last, text.length));
      }
    }
    return [fields(document.tokens()), fields(document.diagnostics)];
  },

  rescanned(lexer, text, edits) {
    const document = lexer.open(text);
    return edits.map((edit) => document.edit(...edit).rescanned);
  },

  /** The steps that the scanner counts, the records that it interns, and blocks of code run. */
  async cost({ Scanner, TABLES }, text) {
    const { Session } = await import("node:inspector/promises");
    const session = new Session();
    session.connect();
    await session.post("Profiler.enable");
    await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
    const scanner = new Scanner(TABLES);
    scanner.load(text, 0, true, 0, 0);
    while (!scanner.finished) scanner.advance(scanner.offset + 2048);
    const { result } = await session.post("Profiler.takePreciseCoverage");
    session.disconnect();
    const functions = result.filter(({ url }) => url.endsWith(".mjs")).flatMap((s) => s.functions);
    const blocks = functions.flatMap(({ ranges }) => ranges).reduce((n, { count }) => n + count, 0);
    return [scanner.steps, scanner.states.size, blocks];
  },
};

const results = [];
for (const [job, path, ...rest] of JSON.parse(readFileSync(0, "utf8"))) {
  try {
    results.push(await JOBS[job](await import(pathToFileURL(path)), ...rest));
  } catch (error) {
    results.push({ failure: `${error.stack}\n${JSON.stringify(rest).slice(0, 2000)}` });
  }
}
process.stdout.write(JSON.stringify(results));
