import assert from "node:assert/strict";
import {
  EVERY_ROLE,
  HOSTILE,
  SAMPLE,
  Typist,
  eventually,
  expectedLooks,
  looksOf,
  paletteOf,
  plainRoles,
  problemsOf,
  scan,
  screenshot,
  withLibrary,
} from "./support.mjs";

const KEYWORD = "rgb(119, 0, 136)";
const COMMENT = "rgb(153, 68, 0)";

/** Gives the one editor a new state. */
function edit(page, text, { dark = false, ...options } = {}) {
  return page.evaluate(
    ([doc, dark, options]) => {
      const { cm, forCodeMirror } = window.libraries;
      const height = cm.EditorView.theme({ "&": { height: "680px" } });
      const extensions = [cm.basicSetup, forCodeMirror(options), height, dark ? cm.oneDark : []];
      window.view ??= new cm.EditorView({ parent: document.querySelector("#stage") });
      window.view.setState(cm.EditorState.create({ doc, extensions }));
      window.view.focus();
    },
    [text, dark, options],
  );
}

async function paletteIn(page, text, options) {
  await edit(page, text, options);
  return paletteOf(text, await looksOf(page, ".cm-content"));
}

const textOf = (page) => page.evaluate(() => window.view.state.doc.toString());

const shownProblems = (page) =>
  page.evaluate(() => {
    const found = [];
    window.libraries.cm.forEachDiagnostic(window.view.state, ({ severity, message }, from, to) =>
      found.push([from, to, severity, message]),
    );
    return found;
  });

withLibrary("CodeMirror", "colours by ordinary themes", async (page) => {
  for (const text of [SAMPLE, SAMPLE.replaceAll("\n", "\r\n")]) {
    const palette = await paletteIn(page, text);
    assert.deepEqual(
      [palette.keyword, palette.string, palette.comment, palette["string.date"]],
      [KEYWORD, "rgb(170, 17, 17)", COMMENT, "rgb(17, 102, 68)"],
    );
  }
  const own = await paletteIn(page, "@odd @unknown @text @def");
  assert.equal(own["function.definition"], "rgb(0, 0, 255)");
  assert.deepEqual([own["string.odd"], own["string.unknown"]], [KEYWORD, own.text]);

  // Neither theme colours these for CodeMirror's own languages.
  const plain = ["text", "punctuation", "punctuation.bracket", "markup", "markup.quote"];
  assert.deepEqual(plainRoles(await paletteIn(page, EVERY_ROLE, { dark: true })), plain);
  const names = ["function", "function.method", "variable", "property", "attribute", "operator"];
  const inDefault = plainRoles(await paletteIn(page, EVERY_ROLE));
  assert.deepEqual(new Set(inDefault), new Set([...plain, ...names]));
});

withLibrary("CodeMirror", "errors come and go, and are text", async (page) => {
  await edit(page, `// ${HOSTILE}\n${SAMPLE}\n"😀" `);
  await page.keyboard.press("Control+End");
  await page.keyboard.type("#");
  assert.equal(await page.textContent(".cm-lintRange-error"), "#");
  await screenshot(page, "codemirror");
  await page.keyboard.press("Backspace");
  await page.waitForSelector(".cm-lintRange-error", { state: "detached" });

  await page.keyboard.type("?");
  await page.waitForSelector(".cm-lintRange-warning");
  await page.keyboard.press("Control+Shift+M");
  assert.equal(await page.textContent(".cm-diagnosticText"), HOSTILE);
  assert.equal(await page.locator("#stage img[onerror]").count(), 0);

  await edit(page, "#", { diagnostics: false });
  await page.evaluate(() => window.libraries.cm.forceLinting(window.view));
  assert.deepEqual(await shownProblems(page), []);
});

withLibrary("CodeMirror", "comments, brackets and indentation", async (page) => {
  await edit(page, "");
  await page.keyboard.type('if {\nf("a)"');
  assert.equal(await textOf(page), 'if {\n  f("a)")\n}');
  await page.keyboard.press("End");
  const marked = await page.$$eval(".cm-matchingBracket", (all) =>
    all.map((each) => window.view.posAtDOM(each)),
  );
  assert.deepEqual(marked, [8, 13]);
  await page.keyboard.type("\nb");
  await page.keyboard.press("Control+/");
  assert.equal(await textOf(page), 'if {\n  f("a)")\n  // b\n}');

  await edit(page, "  {\n    a // {");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("\nb\n}");
  assert.equal(await textOf(page), "  {\n    a // {\n    b\n  }");
  await edit(page, "[[ (\n    \n]]");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("End");
  await page.keyboard.type(")");
  assert.equal(await textOf(page), "[[ (\n    )\n]]");
  await edit(page, "a");
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Shift+Alt+A");
  assert.equal(await textOf(page), "/* a */");
});

withLibrary("CodeMirror", "random edits equal a fresh scan", async (page) => {
  const typist = new Typist(1);
  const palette = await paletteIn(page, EVERY_ROLE);
  const spans = (text) =>
    [...scan(text)]
      .filter(({ text, role }) => text && role !== "whitespace")
      .map(({ start, end, role }) => `${start}-${end} ${role}`)
      .join();
  await edit(page, typist.text(4000));
  for (let round = 0, text = await textOf(page); round < 60; round++) {
    const steps = [typist.edits(text), typist.edits(text), typist.below(8)];
    const [after, fork] = await page.evaluate(([edits, discarded, choice]) => {
      const { view, libraries } = window;
      const { redo, syntaxTree, undo } = libraries.cm;
      const changesOf = (list) => list.map((e) => ({ from: e.start, to: e.end, insert: e.text }));
      const read = (state) => {
        const found = [];
        syntaxTree(state).iterate({
          enter: ({ from, to, name }) =>
            void (/^[a-z]/.test(name) && found.push(`${from}-${to} ${name}`)),
        });
        return { text: state.doc.toString(), spans: found.join() };
      };
      // A state that is never shown, and is read only after a later one.
      const fork = view.state.update({ changes: changesOf(discarded) }).state;
      if (choice < 2) [undo, redo][choice](view);
      else view.dispatch({ changes: changesOf(edits) });
      return [read(view.state), choice % 2 ? read(fork) : null];
    }, steps);
    if (fork) assert.equal(fork.spans, spans(fork.text), `round ${round}`);
    assert.equal(after.spans, spans((text = after.text)), `round ${round}`);
  }

  const text = await textOf(page);
  const order = (problems) => problems.map(String).sort();
  await eventually(async () =>
    assert.deepEqual(order(await shownProblems(page)), order(problemsOf(text))),
  );
  await page.keyboard.press("Control+End");
  await eventually(async () => {
    const [start, end, looks] = await page.evaluate(() => {
      const lines = [...document.querySelectorAll(".cm-line")].slice(-30);
      const { view, probes } = window;
      return [view.posAtDOM(lines[0]), view.viewport.to, lines.flatMap(probes.looks)];
    });
    assert.equal(end, text.length);
    assert.deepEqual(looks, expectedLooks(palette, text, start));
  });
});

withLibrary("CodeMirror", "work follows the edit and the view", async (page) => {
  await page.evaluate(() => window.probes.countWork());
  await edit(page, `${"let a = f(12)\n".repeat(50_000)}*/ if`);
  await page.keyboard.press("Control+End");
  const lastLook = async () => (await looksOf(page, ".cm-line:last-child")).at(-1)[1];
  await eventually(async () => assert.equal(await lastLook(), KEYWORD));
  const workOf = async (action) => {
    await page.evaluate(() => Object.assign(window.work, { rescanned: 0, tokens: 0 }));
    await action();
    return page.evaluate(() => window.work);
  };
  const typed = await workOf(() => page.keyboard.type("\n)"));
  assert.ok(typed.rescanned < 10_000 && typed.tokens < 20_000, JSON.stringify(typed));

  const change = (changes) =>
    page.evaluate((changes) => window.view.dispatch({ changes }), changes);
  await change({ from: 0, insert: "[[" });
  assert.equal(await lastLook(), "rgb(170, 17, 17)");
  const reopened = await workOf(() => change({ from: 0, to: 2 }));
  assert.ok(reopened.tokens < 20_000 && reopened.documents === 1, JSON.stringify(reopened));

  // Each of these alone would change all that follows it.
  const toggles = Array.from({ length: 200 }, (_, i) => ({ from: i * 14, insert: "]][[" }));
  const many = await workOf(() => change([...toggles, { from: 2900, insert: "]]" }]));
  assert.ok(many.rescanned < 3 * 700_000, JSON.stringify(many));
  assert.deepEqual((await looksOf(page, ".cm-content")).at(-2), ["f", KEYWORD]);
});

withLibrary("CodeMirror", "fences in Markdown", async (page) => {
  await page.evaluate(() => {
    const { cm, description, markdown } = window.libraries;
    const codeParser = (info) =>
      cm.LanguageDescription.matchLanguageName([description], info)?.support.language.parser;
    const parser = markdown.parser.configure(markdown.parseCode({ codeParser }));
    const outer = new cm.Language(cm.defineLanguageFacet(), parser);
    window.view = new cm.EditorView({
      doc: "if\n\n```kp\nif #\n```\n\n```kelp\n```\n\n> ```kelp\n> /* a\n> b * if\n> ```\n",
      extensions: [cm.basicSetup, outer, description.support.support],
      parent: document.querySelector("#stage"),
    });
  });
  const having = async (wanted) =>
    (await looksOf(page, ".cm-content"))
      .flatMap(([c, look]) => (look === wanted ? c : []))
      .join("");
  await eventually(async () => assert.equal(await having(KEYWORD), "ifif"));
  await page.evaluate(() => {
    const from = window.view.state.doc.toString().lastIndexOf(" if");
    window.view.dispatch({ changes: { from, insert: "/" }, selection: { anchor: 10 } });
    window.libraries.cm.toggleComment(window.view);
  });
  await eventually(async () => assert.equal(await having(COMMENT), "//if#/*ab*/"));
  assert.equal(await having(KEYWORD), "if");
  const byFile = await page.evaluate(() => {
    const { cm, description } = window.libraries;
    return cm.LanguageDescription.matchFilename([description], "a.kelp")?.name;
  });
  assert.equal(byFile, "kelp");
});
