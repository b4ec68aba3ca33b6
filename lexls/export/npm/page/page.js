/**
 * The demo page: a transparent text area over the lines in view, drawn twice, for their colours and
 * for their errors. The export puts this after the lexer in one script, since a page that is opened
 * from a folder may import nothing.
 */

import { open } from "../js/lexer.js";
import { STYLES } from "./styles.js";

const PROBLEMS_SHOWN = 100;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const source = /** @type {HTMLTextAreaElement} */ (byId("source"));
const lineHeight = parseFloat(getComputedStyle(source).lineHeight);

let current = analyse();

function analyse() {
  const text = source.value;
  const scanned = open(text);
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return { text, scanned, lineStarts, diagnostics: scanned.diagnostics };
}

/** @type {(tag: string, text: string, className?: string) => HTMLElement} */
function element(tag, textContent, className = "") {
  return Object.assign(document.createElement(tag), { textContent, className });
}

function drawLines() {
  const { text, lineStarts } = current;
  const first = Math.max(0, Math.floor(source.scrollTop / lineHeight) - 1);
  const last = Math.min(first + Math.ceil(source.clientHeight / lineHeight) + 2, lineStarts.length);
  const [start, end] = [lineStarts[first] ?? text.length, lineStarts[last] ?? text.length];
  const top = first * lineHeight - source.scrollTop;
  const numbers = Array.from({ length: last - first }, (_, index) => `${first + index + 1}\n`);
  drawLayer("numbers", numbers, 0, top);
  drawLayer("colours", colouredSpans(start, end), -source.scrollLeft, top);
  drawLayer("marks", markedSpans(start, end), -source.scrollLeft, top);
}

/** @type {(id: string, parts: Iterable<Node | string>, left: number, top: number) => void} */
function drawLayer(id, parts, left, top) {
  const layer = byId(id);
  layer.replaceChildren();
  for (const part of parts) layer.append(part);
  layer.style.translate = `${left}px ${top}px`;
}

/** @type {(start: number, end: number) => Iterable<Node>} */
function* colouredSpans(start, end) {
  for (const token of current.scanned.tokens(start, end)) {
    const text = current.text.slice(Math.max(start, token.start), Math.min(end, token.end));
    const span = element("span", text);
    span.style.cssText = STYLES[token.role];
    yield span;
  }
}

/** @type {(start: number, end: number) => Iterable<Node | string>} */
function* markedSpans(start, end) {
  const { text, diagnostics } = current;
  let drawn = start;
  for (const diagnostic of diagnostics) {
    if (diagnostic.end < drawn || diagnostic.start > end) continue;
    const from = Math.max(drawn, diagnostic.start);
    const marked = text.slice(from, Math.min(end, diagnostic.end));
    const isEmpty = from === diagnostic.start && !/[^\n]/.test(marked);
    yield text.slice(drawn, from);
    if (isEmpty) yield element("span", "", `${diagnostic.severity} empty`);
    yield element("span", marked, diagnostic.severity);
    drawn = from + marked.length;
  }
}

function listProblems() {
  const { text, lineStarts, diagnostics } = current;
  const items = diagnostics.slice(0, PROBLEMS_SHOWN).map(({ start, end, severity, message }) => {
    const line = lineStarts.findLastIndex((lineStart) => lineStart <= start);
    const column = [...text.slice(lineStarts[line], start)].length;
    const button = element("button", `${line + 1}:${column + 1}: ${severity}: ${message}`);
    button.onclick = () => {
      source.setSelectionRange(start, end);
      source.focus();
      source.scrollTop = line * lineHeight - source.clientHeight / 2;
    };
    const item = element("li", "", severity);
    item.append(button);
    return item;
  });
  byId("problems").replaceChildren(...items);
  const count = diagnostics.length;
  byId("summary").textContent = `${count || "No"} problem${count === 1 ? "" : "s"}`;
}

function describeToken() {
  const end = Math.max(1, source.selectionEnd);
  const token = current.scanned.tokens(end - 1, end).find(({ text }) => text);
  byId("token").textContent = token ? token.role + (token.name ? ` as ${token.name}` : "") : "";
}

function showAll() {
  drawLines();
  listProblems();
  describeToken();
}

/** Also for a text that the browser restores on going back. */
function rescan() {
  current = analyse();
  showAll();
}

source.addEventListener("input", rescan);
source.addEventListener("scroll", drawLines);
document.addEventListener("selectionchange", describeToken);
addEventListener("resize", drawLines);
addEventListener("pageshow", rescan);
showAll();
