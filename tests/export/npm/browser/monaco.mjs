import assert from "node:assert/strict";
import {
  EVERY_ROLE,
  HOSTILE,
  SAMPLE,
  Typist,
  eventually,
  expectedLooks,
  paletteOf,
  plainRoles,
  problemsOf,
  screenshot,
  withLibrary,
} from "./support.mjs";

const KEYWORD = "rgb(0, 0, 255)";
const COMMENT = "rgb(0, 128, 0)";
const PLAIN = "rgb(0, 0, 0)";

/** Gives the one editor a new model, and disposes of the old one. */
function edit(page, text, options = {}) {
  return page.evaluate(
    ([text, options]) => {
      const { monaco, forMonaco } = window.libraries;
      window.registration ??= forMonaco(monaco);
      const stage = document.querySelector("#stage");
      // Not as an option of the model, which Monaco resets whenever its settings change.
      const plainBrackets = { "bracketPairColorization.enabled": false };
      window.editor ??= monaco.editor.create(stage, { model: null, ...plainBrackets, ...options });
      window.model?.dispose();
      window.model = monaco.editor.createModel(text, "kelp");
      window.editor.setModel(window.model);
      window.editor.focus();
    },
    [text, options],
  );
}

/** The text, and the range and looks of the lines that are drawn. */
const shown = (page) =>
  page.evaluate(() => {
    const { editor, model, probes } = window;
    editor.render();
    const top = (line) => parseFloat(line.style.top);
    const lines = [...document.querySelectorAll(".view-lines[role] > .view-line")];
    lines.sort((a, b) => top(a) - top(b));
    const first = 1 + Math.round(top(lines[0]) / parseFloat(lines[0].style.height));
    const start = model.getOffsetAt({ lineNumber: first, column: 1 });
    const end = model.getOffsetAt({ lineNumber: first + lines.length, column: 1 });
    return { text: model.getValue(), start, end, looks: lines.flatMap(probes.looks) };
  });

const shownPalette = (page) =>
  eventually(async () => {
    const { text, looks } = await shown(page);
    const palette = paletteOf(text, looks);
    assert.notEqual(palette.error, palette.text, "the last line is not yet coloured");
    return palette;
  });

const assertFresh = (page, palette) =>
  eventually(async () => {
    const { text, start, end, looks } = await shown(page);
    assert.deepEqual(looks, expectedLooks(palette, text, start, end));
  });

const markers = (page) =>
  page.evaluate(() => {
    const offset = (lineNumber, column) => window.model.getOffsetAt({ lineNumber, column });
    return window.libraries.monaco.editor
      .getModelMarkers({})
      .map((marker) => [
        offset(marker.startLineNumber, marker.startColumn),
        offset(marker.endLineNumber, marker.endColumn),
        { 8: "error", 4: "warning" }[marker.severity],
        marker.message,
      ]);
  });

const assertMarkers = (page, expected) =>
  eventually(async () => assert.deepEqual(await markers(page), expected));
const textOf = async (page) => (await shown(page)).text;

withLibrary("Monaco", "colours by its own themes, even with no semantic tokens", async (page) => {
  const long = `\n/* ${"let 1\n".repeat(60)} */ [[ ${"if 2\n".repeat(60)} ]] if`;
  await edit(page, EVERY_ROLE, { "semanticHighlighting.enabled": false });
  const palette = await shownPalette(page);
  assert.deepEqual(
    [palette.keyword, palette.string, palette.comment, palette.number],
    [KEYWORD, "rgb(163, 21, 21)", COMMENT, "rgb(9, 134, 88)"],
  );
  const plain = ["text", "variable", "operator", "punctuation", "punctuation.bracket", "markup"];
  assert.deepEqual(plainRoles(palette), plain);
  await edit(page, (SAMPLE + long).replaceAll("\n", "\r\n"));
  for (const line of [1, 70, 120]) {
    await page.evaluate((line) => window.editor.revealLineInCenter(line, 1), line);
    await assertFresh(page, palette);
  }

  await edit(page, EVERY_ROLE);
  await page.evaluate(() => window.libraries.monaco.editor.setTheme("vs-dark"));
  assert.deepEqual(plainRoles(await shownPalette(page)), [
    "text",
    "variable",
    "operator",
    "markup",
  ]);
});

withLibrary("Monaco", "a later line decides the colours of an earlier one", async (page) => {
  await edit(page, EVERY_ROLE);
  const palette = await shownPalette(page);
  await edit(page, "name\n\n(1) /* let\nlet *");
  await assertFresh(page, palette);
  assert.deepEqual((await shown(page)).looks.at(-2), ["t", KEYWORD]);
  await page.keyboard.press("Control+End");
  await page.keyboard.type("/");
  await assertFresh(page, palette);
  assert.deepEqual((await shown(page)).looks.at(-3), ["t", COMMENT]);
});

withLibrary("Monaco", "errors come and go, and are text", async (page) => {
  const text = `// ${HOSTILE}\n${SAMPLE}\n"😀" `.replaceAll("\n", "\r\n");
  await edit(page, text);
  await page.keyboard.press("Control+End");
  await page.keyboard.type("#");
  await assertMarkers(page, [[text.length, text.length + 1, "error", "unexpected character '#'"]]);
  await page.waitForSelector(".squiggly-error");
  await screenshot(page, "monaco");
  await page.keyboard.press("Backspace");
  await page.waitForSelector(".squiggly-error", { state: "detached" });

  await page.keyboard.type("?");
  await page.waitForSelector(".squiggly-warning");
  await page.keyboard.press("F8");
  assert.equal(await page.textContent(".marker-widget .message"), HOSTILE);
  assert.equal(await page.locator("img").count(), 0);
});

withLibrary("Monaco", "comments, brackets and file names", async (page) => {
  await edit(page, "");
  await page.keyboard.type("if {\n");
  // Monaco closes no bracket while it is behind with earlier lines.
  await page.waitForFunction(() => window.model.tokenization.hasAccurateTokensForLine(3));
  await page.keyboard.type('f("a)"');
  assert.equal(await textOf(page), 'if {\n    f("a)")\n}');
  await page.keyboard.press("Control+/");
  assert.equal(await textOf(page), 'if {\n    // f("a)")\n}');

  await edit(page, '( ")" /*\n) */ )');
  await eventually(async () => {
    const column = await page.evaluate(async () => {
      window.editor.setPosition({ lineNumber: 1, column: 1 });
      await window.editor.getAction("editor.action.jumpToBracket").run();
      return window.editor.getPosition().column;
    });
    assert.equal(column, 6);
  });

  const languages = await page.evaluate(() => {
    const { editor, Uri } = window.libraries.monaco;
    const files = { "a.kelp": "", Kelpfile: "", run: "#!/usr/bin/env kelp", other: "" };
    return Object.entries(files).map(([name, text]) =>
      editor.createModel(text, undefined, Uri.file(`/src/${name}`)).getLanguageId(),
    );
  });
  assert.deepEqual(languages, ["kelp", "kelp", "kelp", "plaintext"]);
});

withLibrary("Monaco", "random edits equal a fresh scan", async (page) => {
  const typist = new Typist(2);
  await edit(page, EVERY_ROLE, { stickyScroll: { enabled: false } });
  const palette = await shownPalette(page);
  await edit(page, typist.text(1500));
  for (let round = 1; round <= 120; round++) {
    const text = await page.evaluate(() => window.model.getValue());
    await page.evaluate(
      ([edits, choice]) => {
        const { editor, model, libraries } = window;
        const position = (offset) => model.getPositionAt(offset);
        const { fromPositions } = libraries.monaco.Range;
        const operations = edits.map(({ start, end, text }) => ({
          range: fromPositions(position(start), position(end)),
          text,
        }));
        editor.pushUndoStop();
        if (choice < 10) editor.trigger("test", choice < 7 ? "undo" : "redo");
        else if (choice === 10) model.pushEOL(+(model.getEOL() === "\n"));
        else if (choice === 11) model.setValue(`"${model.getValue()}`);
        else editor.executeEdits("test", operations);
        editor.revealLineInCenter(position(edits[0].start).lineNumber, 1);
      },
      [typist.edits(text), typist.below(50)],
    );
    if (round % 10) continue;
    await assertMarkers(page, problemsOf(await textOf(page)));
    await assertFresh(page, palette);
  }
});

withLibrary("Monaco", "work follows the edit and the view", async (page) => {
  await page.evaluate(() => window.probes.countWork());
  await edit(page, `#\n${"let a = f(12)\n".repeat(50_000)}`);
  await page.waitForFunction(() => window.work.tokens);
  await page.evaluate(() => (window.work.tokens = 0));
  await page.keyboard.type("\n");
  await assertMarkers(page, [[1, 2, "error", "unexpected character '#'"]]);
  await page.waitForFunction(() => window.work.tokens);
  const work = await page.evaluate(() => window.work);
  assert.ok(work.rescanned && work.rescanned < 100, JSON.stringify(work));
  assert.ok(work.tokens < 10_000 && work.documents === 1, JSON.stringify(work));
});

withLibrary("Monaco", "it lets go of models, and of the editor", async (page) => {
  const problems = problemsOf("let #");
  const setLanguage = (id) =>
    page.evaluate((id) => window.libraries.monaco.editor.setModelLanguage(window.model, id), id);
  await edit(page, "# # #");
  await edit(page, "let #");
  await assertMarkers(page, problems);
  await setLanguage("plaintext");
  assert.deepEqual(await markers(page), []);
  await setLanguage("kelp");
  await assertMarkers(page, problems);

  await page.evaluate(() => (window.registration.dispose(), window.probes.countWork()));
  await page.keyboard.type(" ");
  await eventually(async () => assert.equal((await shown(page)).looks[0][1], PLAIN));
  assert.deepEqual(await markers(page), []);
  assert.equal(await page.evaluate(() => window.work.documents), 0);

  // A model that is there before the language is served too.
  await page.evaluate(() => {
    window.libraries.forMonaco(window.libraries.monaco, { diagnostics: false });
    window.model.setValue("let # /* let");
  });
  await eventually(async () => assert.equal((await shown(page)).looks.at(-1)[1], KEYWORD));
  await page.waitForTimeout(400);
  assert.deepEqual(await markers(page), []);
});
