/**
 * Finds the symbols of a source file, and how far each one reaches, as `lexls serve` does.
 *
 * A definition starts with its statement. It ends before the next line that is indented no deeper,
 * outside its own brackets; at a bracket that closes around it; or at a sibling on its own line.
 * A heading reaches to the next one that is no deeper.
 */

import { titleAt, wordsOf } from "./words.js";
/** @import { Relexer } from "../../../scanner/js/relexer.js" */
/** @import { Rope } from "../../../scanner/js/rope.js" */
/** @import { Title, Word } from "./words.js" */

const DEEPEST_SYMBOL = 50;
const GOES_ON = /^(begin|end[\p{L}\p{N}_]*)$/iu; // keywords at a definition's own indentation

/** @param {string} role */
const isHeading = (role) => `${role}.`.startsWith("markup.heading.");
/** @param {string} role */
const isDefinition = (role) => role.endsWith(".definition");

export class Entry {
  end = 0;
  level = 0; // of a heading; a definition has none
  indent = 0;
  brackets = 0; // how many are open around it
  /** @type {Entry[]} */
  children = [];

  /**
   * @param {string} role
   * @param {number} start
   * @param {number} nameStart
   * @param {number} nameEnd
   */
  constructor(role, start, nameStart, nameEnd) {
    this.role = role;
    this.start = start;
    this.nameStart = nameStart;
    this.nameEnd = nameEnd;
  }
}

/**
 * The outermost, with up to `limit` in all.
 * @type {(relexer: Relexer, limit: number) => Entry[]}
 */
export function findEntries(relexer, limit) {
  const nester = new Nester(relexer.rope);
  if (relexer.store.kinds.some(({ role }) => isHeading(role) || isDefinition(role))) {
    for (const word of wordsOf(relexer)) {
      if (nester.count === limit) break;
      nester.add(word);
    }
  }
  return nester.finish();
}

class Nester {
  count = 0;
  #rope;
  #latest = Object.assign(new Entry("", 0, 0, 0), { level: -1 });
  /** @type {Entry[]} */
  #open = [this.#latest];
  #indent = 0;
  #brackets = 0;
  #end = 0; // of the words so far
  #titleEnd = 0; // of the last heading's lines
  #line = { start: 0, endBefore: 0 }; // with the end of the word before it
  #lineAbove = this.#line;
  #statement = this.#line;
  #statementHasEnded = false;

  /** @param {Rope} rope */
  constructor(rope) {
    this.#rope = rope;
  }

  /** @param {Word} word */
  add(word) {
    if (word.indent !== null) this.#startLine(word, word.indent);
    if (word.indent !== null || this.#statementHasEnded) {
      this.#statement = this.#startAt(word);
      this.#statementHasEnded = false;
    }
    if (word.start >= this.#titleEnd) {
      if (isHeading(word.role)) this.#heading(word);
      else if (isDefinition(word.role)) this.#definition(word);
      else if (!/^(string|error|markup)/.test(word.role)) this.#punctuate(word.text);
    }
    this.#end = word.start + word.text.length;
  }

  finish() {
    while (this.#open.length > 1) this.#close(this.#end);
    return this.#top.children;
  }

  get #top() {
    return this.#open[this.#open.length - 1];
  }

  /** Directly, and not between brackets of its own. */
  get #isInDefinition() {
    return !this.#top.level && this.#top.brackets >= this.#brackets;
  }

  /** @param {Word} word */
  #startAt({ start }) {
    return { start, endBefore: this.#end };
  }

  /** @type {(word: Word, indent: number) => void} */
  #startLine(word, indent) {
    this.#lineAbove = this.#line;
    this.#line = this.#startAt(word);
    this.#indent = indent;
    const { role, text } = word;
    const goesOn = /^[{|]/.test(text) || (role.startsWith("keyword") && GOES_ON.test(text));
    while (this.#isInDefinition && indent + +goesOn <= this.#top.indent) this.#close(this.#end);
  }

  /** @param {string} text */
  #punctuate(text) {
    for (const bracket of text.match(/[()[\]{}]/g) ?? []) {
      const closes = ")]}".includes(bracket);
      while (closes && this.#isInDefinition) this.#close(this.#end);
      this.#brackets += closes ? -1 : 1;
    }
    this.#statementHasEnded = /[(){};,]/.test(text);
  }

  /** @param {Word} word */
  #definition(word) {
    const latest = this.#latest;
    const end = word.start + word.text.length;
    if (latest.role === word.role && latest.nameEnd === word.start) {
      latest.nameEnd = end;
      return;
    }
    if (word.isEmbedded && this.#open[1]?.level) return; // an example in a document
    const { start, endBefore } =
      this.#statement.start < latest.nameEnd ? this.#startAt(word) : this.#statement;
    if (this.#isInDefinition && this.#top.nameStart >= this.#line.start) this.#close(endBefore);
    const entry = new Entry(word.role, start, word.start, end);
    this.#enter(Object.assign(entry, { indent: this.#indent, brackets: this.#brackets }));
  }

  /** @param {Word} word */
  #heading(word) {
    if (this.#latest.level > 0 && this.#latest.start === this.#line.start) {
      this.#latest.nameEnd = word.start + word.text.length;
      return;
    }
    const { line, title } = this.#findTitle(word);
    const level = Number(/^markup\.heading\.([1-9])$/.exec(word.role)?.[1] ?? title.level);
    while (this.#top.level === 0 || this.#top.level >= level) this.#close(line.endBefore);
    this.#titleEnd = title.end;
    const entry = new Entry(word.role, line.start, title.nameStart, title.nameEnd);
    this.#enter(Object.assign(entry, { level }));
  }

  /** @type {(word: Word) => { line: { start: number, endBefore: number }, title: Title }} */
  #findTitle(word) {
    // A lexer may know a title only when it meets the underline.
    const mayUnderline = word.indent !== null && /^[=-]+$/.test(word.text);
    const taken = Math.max(this.#latest.nameEnd, this.#titleEnd);
    for (const line of mayUnderline ? [this.#lineAbove, this.#line] : [this.#line]) {
      const title = line.start >= taken && titleAt(this.#rope, line.start);
      if (title && title.end > word.start) return { line, title };
    }
    return {
      line: this.#line.start >= taken ? this.#line : this.#startAt(word),
      title: { level: 1, nameStart: word.start, nameEnd: word.start + word.text.length, end: 0 },
    };
  }

  /** @param {Entry} entry */
  #enter(entry) {
    if (this.#open.length > DEEPEST_SYMBOL) this.#close(entry.start);
    this.#top.children.push(entry);
    this.#open.push((this.#latest = entry));
    this.count++;
  }

  /** @param {number} end */
  #close(end) {
    const entry = this.#top;
    entry.end = Math.max(end, entry.nameEnd, entry.children.at(-1)?.end ?? 0);
    this.#open.pop();
  }
}
