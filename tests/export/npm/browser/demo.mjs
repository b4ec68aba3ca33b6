import assert from "node:assert/strict";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  EVERY_ROLE,
  HOSTILE,
  SAMPLE,
  Typist,
  eventually,
  expectedLooks,
  inPage,
  looksOf,
  paletteOf,
  plainRoles,
  problemsOf,
  screenshot,
} from "./support.mjs";

const PATH = "node_modules/syntax/demo/index.html";
const problems = (page) => page.locator("#problems li").allTextContents();

const paste = (page, text) =>
  page.$eval(
    "#source",
    (source, text) => {
      source.value = text;
      source.dispatchEvent(new Event("input"));
    },
    text,
  );

async function paletteIn(page, text) {
  await paste(page, text);
  return paletteOf(text, await looksOf(page, "#colours"));
}

async function tryTyping(page) {
  assert.equal(await page.title(), "kelp");
  assert.equal(await page.inputValue("#source"), `\nlet a = "😀" # ? // ${HOSTILE}\n`);
  const warning = `warning: ${HOSTILE}`;
  assert.deepEqual(await problems(page), [
    "2:13: error: unexpected character '#'",
    `2:15: ${warning}`,
  ]);
  assert.equal(await page.textContent("#marks .error"), "#");
  await page.click("#problems button");
  await page.keyboard.press("Backspace");
  assert.deepEqual(await problems(page), [`2:14: ${warning}`]);
  assert.equal(await page.locator("#marks .error, img").count(), 0);

  const palette = await paletteIn(page, SAMPLE);
  assert.equal(palette.keyword, "rgb(138, 47, 184) bold");
  assert.equal(await page.textContent("#summary"), "No problems");
  assert.equal(await page.textContent("#token"), "comment");
  assert.deepEqual(await page.evaluate(() => performance.getEntriesByType("resource")), []);
}

inPage("the demo, from a folder", pathToFileURL(resolve(PATH)).href, tryTyping);
inPage("the demo, from a static host", PATH, tryTyping);

inPage(
  "the demo: every role, and random texts wherever they are scrolled to",
  PATH,
  async (page) => {
    const plain = ["text", "variable", "punctuation", "punctuation.bracket", "markup"];
    let palette;
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(plainRoles((palette = await paletteIn(page, EVERY_ROLE))), plain);
      await paste(page, `${EVERY_ROLE}\n${SAMPLE}\n"😀" # ? "open`);
      await screenshot(page, `demo-${colorScheme}`);
    }

    const typist = new Typist(3);
    for (let round = 0; round < 8; round++) {
      await paste(page, typist.text(600));
      const text = await page.inputValue("#source");
      const lines = text.split("\n");
      const top = 1 + typist.below(lines.length - 30);
      await page.$eval("#source", (source, top) => (source.scrollTop = (top + 1) * 22), top);
      await eventually(async () => {
        const numbers = (await page.textContent("#numbers")).trim().split("\n").map(Number);
        assert.equal(numbers[0], top + 1);
        const [start, end] = [top, numbers.at(-1)].map((n) => lines.slice(0, n).join("\n").length);
        assert.deepEqual(await looksOf(page, "#colours"), expectedLooks(palette, text, start, end));
      });
      assert.equal((await problems(page)).length, problemsOf(text).length);
    }
  },
);
