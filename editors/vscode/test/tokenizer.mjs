// Runs a TextMate grammar with the libraries that VS Code itself uses.
import fs from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

/** Each code point of `text` as "string", "comment", "verbatim" or "code". */
export async function classify(grammarFile, text) {
  const content = JSON.parse(fs.readFileSync(grammarFile, "utf8"));
  const registry = new textmate.Registry({ onigLib: oniguruma, loadGrammar: async () => content });
  const grammar = await registry.loadGrammar(content.scopeName);
  const classes = [];
  let stack = textmate.INITIAL;
  for (const [, line, lineBreak] of text.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const kind = /^(string|comment)|^meta\.(verbatim)/.exec(scopes.at(-1));
      for (const _ of line.slice(startIndex, endIndex)) {
        classes.push(kind?.[1] ?? kind?.[2] ?? "code");
      }
    }
    classes.push(...Array.from(lineBreak, () => "code"));
  }
  return classes;
}

/** The visible characters whose class does not fit the role that the lexer gives them. */
export function disagreements(tokens, classes) {
  return tokens.flatMap(({ start, text, role, line }) => {
    const family = role.split(".")[0];
    const allowed = ["string", "comment"].includes(family) ? [family] : ["code", "verbatim"];
    const wrong = [...text].findIndex(
      (c, at) => c.trim() && !allowed.includes(classes[start + at]),
    );
    return wrong < 0 ? [] : [`line ${line}: ${role} ${text} is ${classes[start + wrong]}`];
  });
}
