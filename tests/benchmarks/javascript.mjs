// Times an exported module, highlight.js and Prism on one text. Arguments: MODULE LANGUAGE FILE.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import hljs from "highlight.js";
import Prism from "prismjs";
import loadLanguages from "prismjs/components/index.js";

const ROUNDS = 15;
const [path, language, file] = process.argv.slice(2);
const { Lexer, TABLES } = await import(pathToFileURL(path));
let lexer;
const text = readFileSync(file, "utf8");
loadLanguages([language]);

// With this emitter, highlight.js builds its tree of tokens and writes no HTML.
const Emitter = hljs.highlight("", { language })._emitter.constructor;
hljs.configure({
  __emitter: class extends Emitter {
    toHTML = () => "";
  },
});

const contenders = {
  scan: (piece) => lexer.scan(piece),
  objects: (piece) => {
    const tokens = [];
    for (const token of lexer.scan(piece)) tokens.push(token);
    return tokens;
  },
  "highlight.js": (piece) => hljs.highlight(piece, { language, ignoreIllegals: true }),
  Prism: (piece) => Prism.tokenize(piece, Prism.languages[language]),
};

// In pieces of a source file's size, cut at blank lines: on one huge text, the peers slow down.
const pieces = text.match(/[^]{10000,}?\n\n(?=\S)|[^]+/g);
const seconds = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, run] of Object.entries(contenders)) {
    lexer = new Lexer(TABLES); // or it would remember steps from the round before
    const before = process.cpuUsage();
    pieces.forEach(run);
    const { user, system } = process.cpuUsage(before);
    seconds[name] = Math.min(seconds[name] ?? Infinity, (user + system) / 1e6);
  }
}
process.stdout.write(JSON.stringify(seconds));
