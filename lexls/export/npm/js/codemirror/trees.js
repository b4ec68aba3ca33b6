/**
 * Tokens as syntax trees, from which CodeMirror takes colours and brackets. A token's node is named
 * for its role.
 */

import { NodeType, Tree } from "@lezer/common";
import { Tag, styleTags, tags } from "@lezer/highlight";
import { scan } from "../lexer.js";
import { styleOf } from "../styles.js";
/** @import { Input } from "@lezer/common" */
/** @import { Document } from "../lexer.js" */

const BRANCHES = 8;
const LEAF_LENGTH = 2048;
// The highlighter skips a node that is out of view only if it has a name.
const BLOCK = NodeType.define({ id: 1, name: "Block" });

/** @type {Map<string, NodeType>} */
const TOKEN_TYPES = new Map();

/** @typedef {{ children: Tree[], positions: number[] }} Content */

/**
 * A tree of a whole document, whose nodes are made when they are first visited. So it costs what is
 * in view, however much an edit has changed.
 * @param {NodeType} type
 * @param {() => Document} document
 * @param {number} start
 * @param {number} end
 * @returns {Tree}
 */
export function lazyTree(type, document, start, end) {
  /** @type {Content | undefined} */
  let known;
  const content = () => (known ??= contentOf(document, start, end));
  return Object.defineProperties(new Tree(type, [], [], end - start), {
    children: { get: () => content().children },
    positions: { get: () => content().positions },
  });
}

/** @type {(document: () => Document, start: number, end: number) => Content} */
function contentOf(document, start, end) {
  const cuts = [start];
  const step = Math.max(LEAF_LENGTH, Math.ceil((end - start) / BRANCHES));
  for (let cut = start; cut + step < end;) {
    const [token] = document()
      .tokens(cut + step - 1, cut + step)
      .slice(-1);
    if ((cut = token.end) < end) cuts.push(cut);
  }
  if (cuts.length === 1) return tokenNodes(document().tokens(start, end), start);
  return {
    children: cuts.map((cut, index) => lazyTree(BLOCK, document, cut, cuts[index + 1] ?? end)),
    positions: cuts.map((cut) => cut - start),
  };
}

/**
 * A tree of some ranges, which are scanned as one text: a fence in a quotation has one a line.
 * @param {NodeType} type
 * @param {Input} input
 * @param {readonly { from: number, to: number }[]} ranges
 */
export function scannedTree(type, input, ranges) {
  const origin = ranges[0].from;
  let [index, shift] = [0, origin];
  /** @param {number} offset In the scanned text, and no less than the one before. */
  const place = (offset) => {
    while (offset + shift >= ranges[index].to) shift += ranges[index + 1].from - ranges[index++].to;
    return offset + shift;
  };
  const tokens = [...scan(ranges.map(({ from, to }) => input.read(from, to)).join(""))]
    .filter(({ text }) => text)
    .map(({ start, end, role }) => ({ start: place(start), end: place(end - 1) + 1, role }));
  const { children, positions } = tokenNodes(tokens, origin);
  return new Tree(type, children, positions, ranges[ranges.length - 1].to - origin);
}

/** @type {(tokens: { start: number, end: number, role: string }[], origin: number) => Content} */
function tokenNodes(tokens, origin) {
  const shown = tokens.filter(({ start, end, role }) => start < end && role !== "whitespace");
  return {
    children: shown.map(({ start, end, role }) => new Tree(tokenType(role), [], [], end - start)),
    positions: shown.map(({ start }) => start - origin),
  };
}

/** @param {string} role */
function tokenType(role) {
  let type = TOKEN_TYPES.get(role);
  if (!type) {
    const modifier = role.endsWith(".definition") ? ".definition" : "";
    const tag = tagOf(styleOf(role).codemirror + modifier);
    const props = tag ? [styleTags({ [role]: tag })] : [];
    type = NodeType.define({ id: BLOCK.id + 1 + TOKEN_TYPES.size, name: role, props });
    TOKEN_TYPES.set(role, type);
  }
  return type;
}

/** @param {string} style A tag, then its modifiers. A spec may give names that do not exist. */
function tagOf(style) {
  const known = new Map(Object.entries(tags));
  const [tag, ...modifiers] = style.split(".").map((name) => known.get(name));
  if (!(tag instanceof Tag)) return null;
  return modifiers
    .filter((modifier) => typeof modifier === "function")
    .reduce((modified, modify) => modify(modified), tag);
}
