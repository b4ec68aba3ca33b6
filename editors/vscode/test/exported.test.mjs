import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { builtIn, startEditor } from "./editor.mjs";
import { folderWith, isRunning, KELP, lexls, plantLexls, PYTHON } from "./lexls.mjs";
import { mistakeComesAndGoes, SOURCE } from "./scenarios.mjs";
import { until } from "./window.mjs";

let editor;

before(async () => {
  const author = folderWith({
    "kelp.lexls": '%name kelp\n%files *.kelp\n%import "parts/base.lexls"\n',
    "parts/base.lexls": KELP,
  });
  lexls(author, "export", "vscode", "kelp.lexls", "-o", "../kelp.vsix");
  fs.rmSync(author, { recursive: true }); // the language's users have no spec
  editor = await startEditor(path.join(author, "../kelp.vsix"), { bin: folderWith({}, "bin-") });
});
after(() => editor?.stop());

test("colours and errors come from the server, in a theme that does not ask for them", async () => {
  const theme = builtIn("themes").find(({ id }) => id === "Default High Contrast Light");
  const folder = folderWith({
    "a.kelp": SOURCE,
    ".vscode/settings.json": JSON.stringify({ "workbench.colorTheme": theme.id }),
  });
  const started = plantLexls(folder, ".venv/bin/lexls");
  await editor.inWindow(folder, async (window) => {
    await window.showsTheme(theme.path);
    await window.open("a.kelp");
    await until("kelp", () => window.language());
    await mistakeComesAndGoes(window);

    await window.run("kelp: Restart Server");
    await until([false, true], () => started().map(isRunning));
    await until(["?"], () => window.squiggled());
    process.kill(started()[1]);
    await until(/server for kelp has stopped \(SIGTERM\)/, () => window.notifications());
    await until([], () => window.squiggled());
    await window.answer("Restart");
    await until(["?"], () => window.squiggled());
  });
});

test("a large file is coloured to its end, and folds", async () => {
  const folder = folderWith({
    "a.kelp": `{- one\r\ntwo\r\n-}\r\n${"let a = 1\r\n".repeat(30_000)}let 5`,
  });
  plantLexls(folder, ".venv/bin/lexls");
  await editor.inWindow(folder, async (window) => {
    await window.open("a.kelp");
    await until(true, () => window.areColoured("let"));
    await until(["{- one", "let a = 1"], async () => {
      await window.keyboard.press("Control+Shift+BracketLeft");
      return (await window.lines()).slice(0, 2).map((line) => line.trimEnd());
    });
    await window.keyboard.press("Control+End");
    await window.keyboard.insertText(" 66 @");
    await until(["@"], () => window.squiggled());
    await until(true, () => window.areColoured("5", "66"));
  });
});

test("comments toggle and brackets pair, even without lexls", async () => {
  const folder = folderWith({ "a.kelp": 'f(":-(" {- ) -} ) end -- )\n' });
  await editor.inWindow(folder, async (window) => {
    await window.open("a.kelp");
    await until(/Cannot find the lexls program.*lexls-kelp\.path/, () => window.notifications());
    await until(true, () => window.areColoured('"', "--"));
    const isPaired = ({ classes }) => /bracket-highlighting-0/.test(classes);
    await until([true, false, false, true], async () =>
      (await window.at('(":', '(" ', ") -}", ") end")).map(isPaired),
    );

    const [line] = await window.lines();
    await window.keyboard.press("Control+/");
    await until(`-- ${line}`, async () => (await window.lines())[0]);
    await until("alike", () => window.look("f", "--"));
    // VS Code closes a bracket only once it has tokenised the lines above, which it does when idle.
    await until("g()", async () => {
      await window.keyboard.press("Control+End");
      await window.keyboard.press("Shift+Home");
      await window.keyboard.type("g(");
      await until(/^g\(/, async () => (await window.lines())[1]);
      return (await window.lines())[1];
    });
    await window.keyboard.press("Control+Shift+A");
    await until("g({-  -})", async () => (await window.lines())[1]);
  });
});

test("no exported language can take the id of a built-in one", () => {
  const ids = builtIn("languages").map(({ id }) => id);
  const script =
    "from lexls.export.vscode.manifest import *; import sys; print(*map(language_id, sys.argv[1:]))";
  const given = execFileSync(PYTHON, ["-c", script, ...ids], { encoding: "utf8" })
    .trim()
    .split(" ");
  assert.equal(given.length, ids.length);
  assert.deepEqual(
    given.filter((id) => ids.includes(id)),
    [],
  );
});
