// What the tests of every library share.

import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { PATIENCE_MS, startChromium } from "./chromium.mjs";

export const { scan } = await import(pathToFileURL(resolve("node_modules/syntax/index.js")));
export const { HOSTILE } = process.env;
export const ROLES = JSON.parse(process.env.ROLES).filter((role) => role !== "whitespace");
export const EVERY_ROLE = ROLES.map((role, index) => `@${role}${index % 4 < 3 ? " " : "\n"}`).join(
  "",
);
export const SAMPLE = 'let a = "😀" + 12 /* one\ntwo ( */ 2026-12 [=[ x\n]] y ]=] if // end';

let chromium;
before(async () => (chromium = await startChromium()));
after(() => chromium?.stop());

export function inPage(title, address, use) {
  test(title, () => chromium.withPage(address, use));
}

export function withLibrary(library, title, use) {
  test(`${library}: ${title}`, () => chromium.withLibrary(library, use));
}

export async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
}

/** Tries `check` until it passes. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const looksOf = (page, selector) => page.$eval(selector, (at) => window.probes.looks(at));

/** How each role looks, from the looks of a text. A role must look the same throughout. */
export function paletteOf(text, looks) {
  const characters = charactersOf(text);
  assert.equal(looks.map(([shown]) => shown).join(""), text.replace(/\s/g, ""));
  const palette = {};
  characters.forEach(([character, role], index) => {
    palette[role] ??= looks[index][1];
    assert.equal(looks[index][1], palette[role], `${character} at ${index}, a ${role}`);
  });
  return palette;
}

/** The looks that a fresh scan gives to a range of a text. */
export function expectedLooks(palette, text, start, end) {
  const parent = (role) => role.replace(/\.\w+$/, "");
  const look = (role) => palette[role === "string.date" ? "number" : role] ?? palette[parent(role)];
  return charactersOf(text, start, end).map(([character, role]) => [character, look(role)]);
}

function charactersOf(text, start = 0, end = text.length) {
  return [...scan(text)].flatMap((token) => {
    const part = text.slice(Math.max(start, token.start), Math.min(end, token.end));
    return (part.match(/\S/gu) ?? []).map((character) => [character, token.role]);
  });
}

/** The roles that look like plain text. */
export const plainRoles = (palette) => ROLES.filter((role) => palette[role] === palette.text);

export const problemsOf = (text) =>
  scan(text).diagnostics.map(({ start, end, severity, message }) => [
    start,
    end,
    severity,
    message,
  ]);

const FRAGMENTS = [
  ...["/*", "*/", "//", '"', "\\", "[[", "]]", "[=[", "]=]", "(", ")", "😀", "#", "?"],
  ...["\n", "\n", "\r\n", " ", "let", "name", "12", "\nif a = 1 + f(2)\n"],
];

export class Typist {
  #seed;

  constructor(seed) {
    this.#seed = seed;
  }

  below(limit) {
    this.#seed = (this.#seed * 48271) % 2147483647;
    return this.#seed % limit;
  }

  text(fragments) {
    return Array.from({ length: fragments }, () => FRAGMENTS[this.below(FRAGMENTS.length)]).join(
      "",
    );
  }

  /** One to three edits of a text, in its order, which neither touch nor part a pair of units. */
  edits(text) {
    const whole = (at) => at + (/^(\r\n|\p{So})$/u.test(text.slice(at - 1, at + 1)) ? 1 : 0);
    const starts = Array.from({ length: 1 + this.below(3) }, () => this.below(text.length + 1));
    let free = 0;
    return starts
      .sort((a, b) => a - b)
      .map(whole)
      .flatMap((start) => {
        if (start < free) return [];
        const end = whole(Math.min(text.length, start + [0, 0, 1, 2, 9, 40][this.below(6)]));
        free = end + 1;
        return [{ start, end, text: this.text(this.below(4)) }];
      });
  }
}
