// Reads texts by the folder of their package, and compares each unit's style with a scan's.
// Prints the text to which Monaco's first pass, by lines, gives another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { getIndentation, syntaxTree } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import hljs from "highlight.js/lib/core";
import Prism from "prismjs";

const repeated = (value, { length }) => Array(length).fill(value);

function byHighlightjs(definition, text) {
  hljs.registerLanguage("tested", definition);
  const { children } = hljs.highlight(text, { language: "tested" })._emitter.rootNode;
  return children.flatMap((node) => repeated(node.scope ?? "", node.children?.[0] ?? node));
}

function byPrism(register, id, text) {
  register(Prism);
  return Prism.tokenize(text, Prism.languages[id]).flatMap((token) =>
    repeated(token.type ? [token.type, ...token.alias].join(".") : "", token.content ?? token),
  );
}

function byTree(tree, text) {
  const roles = repeated("whitespace", text);
  tree.iterate({
    enter: ({ from, to, name }) => void (/^[a-z]/.test(name) && roles.fill(name, from, to)),
  });
  return roles;
}

function byMonacoLines(provider, text) {
  let state = provider.getInitialState();
  return text.split("\n").flatMap((line) => {
    const { tokens, endState } = provider.tokenize(line, state);
    const styles = repeated("", `${line}\n`);
    for (const { startIndex, scopes } of tokens) styles.fill(scopes, startIndex);
    state = endState;
    return styles;
  });
}

for (const [folder, texts] of Object.entries(JSON.parse(readFileSync(0, "utf8")))) {
  const load = (path) => import(`./${folder}/${path}.js`);
  const { scan } = await load("index");
  const { id, styles } = (await load("language")).LANGUAGE;
  const support = (await load("codemirror/index")).default();
  for (const text of texts) {
    const roles = [...scan(text)].flatMap((token) => repeated(token.role, token.text));
    const inColumn = (library) => roles.map((role) => styles[role][library]);
    const { default: definition } = await load("highlightjs");
    assert.deepEqual(byHighlightjs(definition, text), inColumn("highlightjs"), folder);
    assert.deepEqual(byPrism((await load("prism")).default, id, text), inColumn("prism"), folder);
    const state = EditorState.create({ doc: text, extensions: support });
    assert.deepEqual(byTree(syntaxTree(state), text), roles, folder);
    assert.deepEqual(byTree(support.language.parser.parse(text), text), roles, folder);

    const early = byMonacoLines((await load("monaco/lines")).LINE_TOKENS, text);
    inColumn("monaco").forEach((style, index) => {
      if (text[index].trim() && early[index] !== style) process.stdout.write(text[index]);
    });
  }
}

const python = (await import("./python/codemirror/index.js")).default();
const indentAfter = (line) =>
  getIndentation(EditorState.create({ doc: `${line}\n`, extensions: python }), line.length + 1);
assert.deepEqual(["  if a:", "  a # b:", "  a"].map(indentAfter), [4, null, null]);
