// What a user does and sees in a VS Code window. Every wait is for a condition, never for a time.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 180_000);

/** Waits until `read()` gives `expected`, or something that it matches if it is a RegExp. */
export async function until(expected, read) {
  const isPattern = expected instanceof RegExp;
  const fits = (found) => (isPattern ? expected.test(found) : isDeepStrictEqual(found, expected));
  const deadline = Date.now() + PATIENCE_MS;
  let found;
  while (!fits((found = await read())) && Date.now() < deadline) {
    await setTimeout(100);
  }
  isPattern ? assert.match(String(found), expected) : assert.deepEqual(found, expected);
}

/** For a step that is tried again if it has no effect. */
const appears = (locator) =>
  locator.waitFor({ timeout: 3000 }).then(
    () => true,
    () => false,
  );

const EDITOR = ".editor-group-container.active .monaco-editor";

export class Window {
  /** `editor` selects the text editor to look at. */
  constructor(page, editor = EDITOR) {
    this.page = page;
    this.editor = editor;
    this.keyboard = page.keyboard;
  }

  /** The left side of the diff that is shown. */
  get original() {
    return new Window(this.page, ".editor-group-container.active .editor.original");
  }

  async open(name) {
    const text = this.page.locator(`${EDITOR}[data-uri$="/${name}"] .view-line`).first();
    await until(true, async () => {
      await this.page.click(`.explorer-folders-view .monaco-list-row[aria-label^="${name}"]`);
      return appears(text); // a click is lost if the list moves under it
    });
    await this.page.click(`${EDITOR} .view-lines`, { position: { x: 1, y: 5 } });
  }

  /** Picks an entry from the open quick pick. It may be added to the list only later. */
  async pick(query, label = query) {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    const row = this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
    await until(true, async () => {
      await input.fill(query.slice(0, -1));
      await input.fill(query);
      return appears(row);
    });
    await row.click();
  }

  async run(command) {
    await this.keyboard.press("F1");
    await this.pick(`>${command}`, command);
  }

  /** Selects the first `text` in the editor and types over it. */
  async replace(text, replacement) {
    const lines = await this.lines();
    const row = lines.findIndex((line) => line.includes(text));
    const before = [...lines[row].slice(0, lines[row].indexOf(text))];
    const keys = [
      "Control+Home",
      ...Array(row).fill("ArrowDown"),
      ...before.map(() => "ArrowRight"),
      ...[...text].map(() => "Shift+ArrowRight"),
    ];
    for (const key of keys) {
      await this.keyboard.press(key);
    }
    await (replacement ? this.keyboard.insertText(replacement) : this.keyboard.press("Delete"));
  }

  /** The lines after `keys`, which are then undone. A key is pressed, and a `[text]` is typed. */
  async after(...keys) {
    const before = await this.lines();
    for (const key of keys) {
      await (Array.isArray(key) ? this.keyboard.type(key[0]) : this.keyboard.press(key));
    }
    const lines = await this.lines();
    await until(before, async () => {
      const now = await this.lines();
      if (!isDeepStrictEqual(now, before)) {
        await this.keyboard.press("Control+Z");
      }
      return now;
    });
    return lines;
  }

  /** The text on the screen, with each character's colour, class and place. */
  #characters() {
    return this.page.evaluate(async (editor) => {
      await new Promise(requestAnimationFrame); // the last key has then been drawn
      const lines = [...document.querySelectorAll(`${editor} .view-line`)];
      return lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) =>
          [...line.querySelectorAll("span > span")].flatMap((span) =>
            span.textContent.split("").map((text, at) => {
              const range = new Range();
              range.setStart(span.firstChild, at);
              range.setEnd(span.firstChild, at + 1);
              const { x, y } = range.getBoundingClientRect();
              const { color: colour, fontWeight, fontStyle } = getComputedStyle(span);
              const look = { colour, fontWeight, fontStyle, classes: span.className };
              return { text: text.replace("\u00a0", " "), ...look, x, y };
            }),
          ),
        );
    }, this.editor);
  }

  async lines() {
    return (await this.#characters()).map(textOf);
  }

  /** The character with which each of `texts` first starts on the screen. */
  async at(...texts) {
    const lines = await this.#characters();
    return texts.map((text) => {
      const line = lines.find((each) => textOf(each).includes(text));
      return line?.[textOf(line).indexOf(text)];
    });
  }

  /** Whether each of `texts` has a colour other than that of plain text. */
  async areColoured(...texts) {
    return (await this.at(...texts)).every(isColoured);
  }

  async look(one, other) {
    const [first, second] = await this.at(one, other);
    if (!isColoured(second)) {
      return "uncoloured";
    }
    return first?.colour === second.colour ? "alike" : "different";
  }

  /** The characters at which error squiggles start. */
  async squiggled() {
    const starts = await this.page.$$eval(`${this.editor} .squiggly-error`, (squiggles) =>
      squiggles.map((squiggle) => squiggle.getBoundingClientRect().toJSON()),
    );
    const characters = (await this.#characters()).flat();
    const isAt = (c, { x, y }) => Math.abs(c.x - x) < 3 && Math.abs(c.y - y) < 9;
    return starts.map((start) => characters.find((character) => isAt(character, start))?.text);
  }

  /** All that the Problems panel lists. */
  async problems() {
    if (!(await this.page.isVisible(".markers-panel"))) {
      await this.run("Problems: Focus on Problems View");
    }
    return this.#text(".markers-panel .monaco-list-row");
  }

  async language() {
    return (await this.#text('[id="status.editor.mode"]')).trim();
  }

  notifications() {
    return this.#text(".notification-list-item-message");
  }

  async answer(button) {
    await this.run("Notifications: Show Notifications"); // a toast may have faded by now
    await this.page.click(`.notifications-center .monaco-button:has-text("${button}")`);
  }

  /** Which log is shown. Its text needs a native module that code-server is installed without. */
  log() {
    return this.page.locator(".part.panel .monaco-select-box option:checked").first().textContent();
  }

  async hover(text) {
    await this.#clickOn(text);
    await this.keyboard.press("Control+K");
    await this.keyboard.press("Control+I");
    await appears(this.page.locator(".monaco-hover:visible").first());
    return this.#text(".monaco-hover:visible");
  }

  /** Takes the quick fix at `text` that has `title` in its name. */
  async quickFix(text, title) {
    await until(true, async () => {
      await this.#clickOn(text);
      await this.keyboard.press("Control+.");
      return appears(this.page.locator(".action-widget .focused", { hasText: title }));
    });
    await this.keyboard.press("Enter");
  }

  /** The title of the list of references to `text`. */
  async references(text) {
    await this.#clickOn(text);
    return this.#glance("Shift+F12", ".peekview-title .meta:not(:empty)");
  }

  symbols() {
    return this.#glance("Control+Shift+O", ".quick-input-list:visible .label-name");
  }

  async rename(text, name) {
    await this.#clickOn(text);
    await this.keyboard.press("F2");
    await this.page.fill(".rename-input:focus", name);
    await this.keyboard.press("Enter");
  }

  /** Waits for the theme whose file is `file` to be the one in use. */
  async showsTheme(file) {
    const mark = file.replace(/^\.\//, "").replace(/[^\w-]/g, "-");
    await this.page.waitForSelector(`.monaco-workbench[class*="${mark}"]`);
  }

  async #clickOn(text) {
    const [{ x, y }] = await this.at(text);
    await this.page.mouse.click(x + 1, y + 5);
  }

  /** The text of what `key` opens, which is then closed. */
  async #glance(key, selector) {
    await this.keyboard.press(key);
    await appears(this.page.locator(selector).first());
    const text = await this.#text(selector);
    await this.keyboard.press("Escape");
    return text;
  }

  async #text(selector) {
    return (await this.page.locator(selector).allTextContents()).join("\n");
  }
}

const isColoured = (character) => Boolean(character) && !/\bmtk1\b/.test(character.classes);
const textOf = (line) => line.map((character) => character.text).join("");
