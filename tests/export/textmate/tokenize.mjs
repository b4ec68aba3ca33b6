// Runs TextMate grammars with the libraries that VS Code itself uses, or with Shiki's JavaScript
// engine. Each line of input is a job, and each line of output has, for each of the job's texts,
// its tokens as a length in code points and the scopes.
import fs from "node:fs";
import { createRequire } from "node:module";
import readline from "node:readline";

import { createJavaScriptRegexEngine } from "shiki/engine/javascript";

const require = createRequire(import.meta.url);
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

const shiki = createJavaScriptRegexEngine();
const ENGINES = {
  oniguruma,
  shiki: { createOnigScanner: shiki.createScanner, createOnigString: shiki.createString },
};

async function run({ grammar: content, texts, regexes = [], engine = "oniguruma" }) {
  const onigLib = ENGINES[engine];
  for (const regex of regexes) onigLib.createOnigScanner([regex]).dispose?.();
  const registry = new textmate.Registry({ onigLib, loadGrammar: async () => content });
  const grammar = await registry.loadGrammar(content.scopeName);
  const results = texts.map((text) => tokenize(grammar, text));
  if (engine === "oniguruma") registry.dispose();
  return results;
}

function tokenize(grammar, text) {
  const tokens = [];
  let stack = textmate.INITIAL;
  for (const line of text.split("\n").slice(0, -1)) {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      tokens.push([[...line.slice(startIndex, endIndex)].length, scopes.slice(1)]);
    }
    tokens.push([1, []]);
  }
  return { tokens, depth: stack.depth };
}

for await (const line of readline.createInterface({ input: process.stdin })) {
  const answer = await run(JSON.parse(line)).catch((error) => ({ error: String(error) }));
  process.stdout.write(JSON.stringify(answer) + "\n");
}
