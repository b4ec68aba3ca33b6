// Parses a text in web-tree-sitter, and again after each edit. Offsets count UTF-16 units.
import { readFileSync } from "node:fs";
import { Language, Parser } from "web-tree-sitter";

const wasm = readFileSync(process.argv[2]);
let { text, edits } = JSON.parse(readFileSync(0, "utf8"));

function position(index) {
  const lines = text.slice(0, index).split("\n");
  return { row: lines.length - 1, column: lines.at(-1).length };
}

const leaves = (node) =>
  /^(source|group)_/.test(node.type) ? node.children.flatMap(leaves) : [node];
const nodes = (tree) => leaves(tree.rootNode).map((n) => [n.startIndex, n.endIndex, n.type]);

await Parser.init();
const parser = new Parser().setLanguage(await Language.load(wasm));
let tree = parser.parse(text);
const trees = [nodes(tree)];
for (const [startIndex, oldEndIndex, added] of edits) {
  const old = { startPosition: position(startIndex), oldEndPosition: position(oldEndIndex) };
  const newEndIndex = startIndex + added.length;
  text = text.slice(0, startIndex) + added + text.slice(oldEndIndex);
  tree.edit({
    startIndex,
    oldEndIndex,
    newEndIndex,
    ...old,
    newEndPosition: position(newEndIndex),
  });
  tree = parser.parse(text, tree);
  trees.push(nodes(tree));
}
const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
const functions = imports.filter((each) => each.kind === "function").map((each) => each.name);
console.log(JSON.stringify({ trees, functions }));
