#!/usr/bin/env node
import { readFile as read } from "node:fs/promises";

const MAX_SIZE = 1_000n, ratio = 0x1f / 2 / .5e3;

/** A shelf that counts its words. */
export default class Shelf extends Map {
  static #made = 0;
  get default() { return this.size / 2 / Shelf.#made; }

  async load(path, { strict = true }) {
    for (const line of (await read(path, 'utf8')).split(/\r?\n|[/]/gu)) {
      if (strict) /^\s*$/.test(line) || this.set(line, `${line.length > 1 ? `${{ a: 1 }.a}\n` : "\u{1F600}"}`);
    }
    return this?.delete(null) ?? typeof path; // done
  }
}

const half = (count, ...rest) => count++ / 2, café = { class: undefined };
