import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";

import { startEditor } from "./editor.mjs";
import { folderWith, isRunning, KELP, plantLexls, write } from "./lexls.mjs";
import { mistakeComesAndGoes, SOURCE } from "./scenarios.mjs";
import { setSetting } from "./settings.mjs";
import { until } from "./window.mjs";

const VSIX = path.resolve("lexls.vsix");
const project = (files) => folderWith({ "kelp.lexls": KELP, "a.kelp": SOURCE, ...files });

describe("with lexls on PATH", () => {
  const bin = folderWith({}, "bin-");
  plantLexls(bin, "lexls");
  let editor;
  before(async () => (editor = await startEditor(VSIX, { bin })));
  after(() => editor?.stop());

  test("colours, errors, and a spec edited in the editor and on disk", async () => {
    const folder = project();
    await editor.inWindow(folder, async (window) => {
      await window.open("a.kelp");
      await mistakeComesAndGoes(window);
      assert.equal(await window.look("let", "42"), "different");

      write(folder, "kelp.lexls", `${KELP}{nothing} -> type\n`);
      await until(/kelp\.lexls[^]*\{nothing\} is not defined/, () => window.problems());
      await window.open("a.kelp");
      await window.replace("depth", "99");
      await until("alike", () => window.look("99", "42"));
      write(folder, "kelp.lexls", KELP.replace("-> keyword", "-> number"));
      await until("alike", () => window.look("let", "42"));

      await window.open("kelp.lexls");
      await until(true, () => window.areColoured("%files", "number"));
      await window.replace("number", "string");
      await until(true, () => window.areColoured("string"));
      await window.open("a.kelp");
      await until("alike", () => window.look("let", '"😀"'));
      assert.equal(await window.look("let", "42"), "different");
    });
  });

  test("a spec that comes and goes, and languages that VS Code or the user has chosen", async () => {
    const folder = project({
      "b.wrack": "1 2\n",
      "c.py": "let 5\n",
      ".vscode/settings.json": "{}",
    });
    await editor.inWindow(folder, async (window) => {
      await window.open("b.wrack");
      await until("Plain Text", () => window.language());
      write(folder, "wrack.lexls", KELP.replace("*.kelp", "*.wrack *.py").replace("kelp", "wrack"));
      await until(true, () => window.areColoured("1"));
      await window.open("c.py");
      await window.open("a.kelp");
      await until("lexls source", () => window.language());
      await window.run("Change Language Mode");
      await window.pick("Plain Text");
      await window.open("c.py");
      await until("Python", () => window.language());

      await setSetting(folder, "lexls.specs", ["wrack.lexls"], () =>
        until("lexls source", () => window.language()),
      );
      await until(true, () => window.areColoured("let"));
      await setSetting(folder, "lexls.hover", true, () =>
        until(/keyword.*INITIAL.*wrack\.lexls:5/, () => window.hover("let")),
      );
      await setSetting(folder, "lexls.specs", [], () => until("Python", () => window.language()));

      await window.open("b.wrack");
      await until("lexls source", () => window.language());
      fs.rmSync(path.join(folder, "wrack.lexls"));
      await until("Plain Text", () => window.language());
      await window.open("a.kelp");
      assert.equal(await window.language(), "Plain Text");
    });
  });

  test("the project's own lexls comes first; restart, log, and recovery from a crash", async () => {
    const folder = project();
    const started = plantLexls(folder, ".venv/bin/lexls");
    await editor.inWindow(folder, async (window) => {
      await window.open("a.kelp");
      await until(true, () => window.areColoured("let"));
      assert.equal(started().length, 1);
      await window.run("lexls: Restart Server");
      await until([false, true], () => started().map(isRunning));
      await window.replace("depth", "1");
      await until("alike", () => window.look("1", "42"));
      process.kill(started()[1]);
      await until([false, false, true], () => started().map(isRunning));
      await window.replace("face", "@");
      await until(["@"], () => window.squiggled());
      await window.run("lexls: Show Log");
      await until("lexls", () => window.log());
    });
  });
});

describe("in Restricted Mode", () => {
  const bin = folderWith({}, "bin-");
  let editor;
  before(async () => (editor = await startEditor(VSIX, { bin: `${bin}:.venv/bin`, trust: true })));
  after(() => editor?.stop());

  test("says how to install lexls, and runs the workspace's own only once it is trusted", async () => {
    const folder = project();
    const inEnvironment = plantLexls(folder, ".venv/bin/lexls");
    const inSettings = plantLexls(folder, "tools/lexls");
    write(
      folder,
      ".vscode/settings.json",
      JSON.stringify({ "lexls.path": path.join(folder, "tools/lexls") }),
    );
    await editor.inWindow(folder, async (window) => {
      await window.open("a.kelp");
      await until(/Cannot find the lexls program\. Install it.*untrusted/, () =>
        window.notifications(),
      );
      const onPath = plantLexls(bin, "lexls");
      await window.answer("Try Again");
      await until(true, () => window.areColoured("let", "42"));
      assert.deepEqual([onPath().length, inEnvironment(), inSettings()], [1, [], []]);

      await window.run("Workspaces: Manage Workspace Trust");
      await window.page.click('.workspace-trust-editor .monaco-button:text-is("Trust")');
      await until([true], () => inSettings().slice(-1).map(isRunning));
    });
  });
});
