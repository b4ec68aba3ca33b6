// Runs a grammar.js with as much of tree-sitter's language as it uses, and prints it as JSON.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

const $ = new Proxy({}, { get: (_, name) => ({ type: "SYMBOL", name }) });
const call = (functions) =>
  Object.fromEntries(Object.entries(functions).map(([k, f]) => [k, f($)]));
const context = {
  module: {},
  seq: (...members) => ({ type: "SEQ", members }),
  choice: (...members) => ({ type: "CHOICE", members }),
  repeat: (content) => ({ type: "REPEAT", content }),
  prec: { right: (content) => ({ type: "PREC_RIGHT", value: 0, content }) },
  grammar: ({ name, rules, ...lists }) => ({ name, rules: call(rules), ...call(lists) }),
};
runInNewContext(readFileSync(process.argv[2], "utf8"), context);
console.log(JSON.stringify(context.module.exports));
