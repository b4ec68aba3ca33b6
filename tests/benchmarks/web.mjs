// Reads texts, and prints for each the CPU time of a page's main thread for one keystroke. That
// includes drawing, and what is put off until the typist pauses.

import { readFileSync } from "node:fs";
import { startChromium } from "../export/npm/browser/chromium.mjs";

const KEYSTROKES = 15;
const PAUSE_MS = 700;

// Each runs in the page, and leaves the caret at `offset`.
const EDITORS = {
  CodeMirror([doc, offset, withLanguage]) {
    const { cm, forCodeMirror } = window.libraries;
    const height = cm.EditorView.theme({ "&": { height: "680px" } });
    const extensions = [cm.basicSetup, height, withLanguage ? forCodeMirror() : []];
    const view = new cm.EditorView({ doc, extensions, parent: document.querySelector("#stage") });
    view.dispatch({ selection: { anchor: offset }, scrollIntoView: true });
    view.focus();
  },
  Monaco([value, offset, withLanguage]) {
    const { monaco, forMonaco } = window.libraries;
    if (withLanguage) forMonaco(monaco);
    const options = { value, language: "c", quickSuggestions: false, cursorBlinking: "solid" };
    const editor = monaco.editor.create(document.querySelector("#stage"), options);
    editor.setPosition(editor.getModel().getPositionAt(offset));
    editor.revealPositionInCenter(editor.getPosition(), monaco.editor.ScrollType.Immediate);
    editor.focus();
  },
};

async function medianKeystroke(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const clock = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
  };
  const cost = async (key) => {
    const start = await clock();
    if (key) await page.keyboard.press(key);
    await page.waitForTimeout(PAUSE_MS);
    return (await clock()) - start;
  };
  while ((await cost()) > 5); // until the editor has finished opening the text
  const costs = [];
  while (costs.length < KEYSTROKES) costs.push(await cost("x"));
  return costs.sort((a, b) => a - b)[KEYSTROKES >> 1];
}

const texts = JSON.parse(readFileSync(0, "utf8"));
// The same place in each, so that the same lines are in view.
const offset = texts[0].indexOf("\n#define ", texts[0].length / 2) + "\n#define ".length;
const chromium = await startChromium();
const results = {};
try {
  for (const [editor, open] of Object.entries(EDITORS)) {
    for (const withLanguage of [true, false]) {
      const times = (results[withLanguage ? editor : `plain ${editor}`] = []);
      for (const text of texts) {
        await chromium.withLibrary(editor, async (page) => {
          await page.evaluate(open, [text, offset, withLanguage]);
          times.push(await medianKeystroke(page));
        });
      }
    }
  }
} finally {
  await chromium.stop();
}
console.log(JSON.stringify(results));
