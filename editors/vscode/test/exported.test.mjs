// An exported extension in real VS Code, with neither lexls nor Python on PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";

import { builtIn, startEditor } from "./editor.mjs";
import { folderWith, KELP, lexls, plantLexls, PYTHON } from "./lexls.mjs";
import { mistakeComesAndGoes, SOURCE } from "./scenarios.mjs";
import { until } from "./window.mjs";

// No regex can do sums, so the TextMate grammar is wrong on some of these, and the scanner is not.
const SPEC = String.raw`%name kelp
%files *.kelp
%firstline "#!kelp"
%aliases kp
%style string.date = string, textmate "comment.date"
%import "parts/base.lexls"
%%
(?<a> [0-9]+) "+" (?<b> [0-9]+) -> if int(a) + int(b) > 500 { number } else { keyword }
(?<a> [0-9]+) "*" (?<b> [0-9]+) -> if int(a) + int(b) > 500 { text } else { string }
(?<a> [0-9]+) "/" (?<b> [0-9]+) -> if int(a) + int(b) > 500 { string } else { text }
"today"     -> string.date
"def" (?<gap> " "+) (?<name> [a-z]+) -> keyword, gap: skip, name: function.definition
`;
const MARKDOWN = [
  "```kelp",
  'let "<b>&amp;" 11 {- one -} {- never closed',
  "```",
  "prose",
  "- item",
  "  ~~~KP title",
  "  22 -- two",
  "  ~~~",
  "````text",
  "```kelp",
  "33 -- three",
  "```",
  "````",
  "```python",
  "pass",
  "```",
].join("\n");

const author = folderWith({ "kelp.lexls": SPEC, "parts/base.lexls": KELP });
const VSIX = path.join(author, "../kelp.vsix");
lexls(author, "export", "vscode", "kelp.lexls", "-o", VSIX);
fs.rmSync(author, { recursive: true }); // the language's users have no spec

/** Starts VS Code for the tests of one suite, and gives their way to a window on some files. */
function windows(options, ...others) {
  let editor;
  before(
    async () =>
      (editor = await startEditor([VSIX, ...others], { bin: folderWith({}, "bin-"), ...options })),
  );
  after(() => editor?.stop());
  return (files, use) =>
    editor.inWindow(typeof files === "string" ? files : folderWith(files), use);
}

/** Whether the browser has fetched the extension's script, as only the web extension host does. */
function watchScript(window) {
  const fetched = [];
  window.page.context().on("request", (request) => fetched.push(decodeURIComponent(request.url())));
  return () => fetched.some((url) => /lexls-kelp.*extension\.js/.test(url));
}

async function coloursFoldsAndErrors(window) {
  await window.open("a.kelp");
  await until("kelp", () => window.language());
  await until("alike", () => window.look("42", "300+300"));
  await until("alike", () => window.look("let", "200+200"));
  await until("alike", () => window.look("{- one", "today"));
  await window.keyboard.press("Control+End");
  await until(4, async () => {
    await window.keyboard.press("Control+Shift+BracketLeft");
    return (await window.lines()).length;
  });
  await mistakeComesAndGoes(window);
}
const FILES = { "a.kelp": `${SOURCE}300+300 200+200 { today }\n{- one\ntwo -}`, "a.md": MARKDOWN };

async function fences(window) {
  await window.open("a.md");
  await until(true, () => window.areColoured('"<b>', "pass"));
  await until("different", () => window.look("let", "11"));
  await until("alike", () => window.look("{- ", "-- two"));
  await until("different", () => window.look('"<b>', "-- two"));
  assert.notEqual(await window.look("-- two", "-- three"), "alike");
  assert.equal(await window.areColoured("prose"), false);
}

async function previewedFences(window) {
  await window.run("Markdown: Open Preview to the Side");
  const preview = window.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const marked = (kind) => preview.locator(`code .hljs-${kind}`).allTextContents();
  await until(["let", "pass"], () => marked("keyword").catch(() => []));
  assert.deepEqual(await marked("number"), ["11", "22"]);
  assert.deepEqual(await marked("string"), ['"<b>&amp;"']);
}

describe("on the desktop", () => {
  const inWindow = windows({});

  test("colours, folds and errors, in a theme that does not ask for semantic tokens", async () => {
    const theme = builtIn("themes").find(({ id }) => id === "Default High Contrast Light");
    const settings = JSON.stringify({ "workbench.colorTheme": theme.id });
    await inWindow({ ...FILES, ".vscode/settings.json": settings }, async (window) => {
      const wasFetched = watchScript(window);
      await window.showsTheme(theme.path);
      await coloursFoldsAndErrors(window);
      assert.equal(wasFetched(), false);
      assert.equal(await window.notifications(), "");
    });
  });

  test("plain text is plain, whatever the TextMate grammar takes it for", async () => {
    await inWindow({ "a.kelp": '"s" 300*300 200*200 400/400 100/100' }, async (window) => {
      await window.open("a.kelp");
      await until([false, true, true, false], async () => {
        const [string, ...sums] = await window.at('"s"', "300", "200", "400", "100");
        return sums.map((sum) => sum?.colour === string?.colour);
      });
    });
  });

  test("fences are coloured in the editor and the preview", async () => {
    await inWindow(FILES, async (window) => {
      await fences(window);
      await previewedFences(window);
    });
  });

  test("a large file follows edits to its end, and a change of line endings", async () => {
    const text = `#!kelp\r\n${"let a = 1\r\n".repeat(30_000)}200+200 300+300`;
    await inWindow({ script: text }, async (window) => {
      await window.open("script");
      await until("kelp", () => window.language());
      await window.keyboard.press("Control+End");
      await window.keyboard.insertText(" 66 @");
      await until(["@"], () => window.squiggled());
      await until("alike", () => window.look("66", "300+300"));
      await window.run("Change End of Line Sequence");
      await window.page.click('.quick-input-list .monaco-list-row[aria-label="LF"]');
      await window.keyboard.insertText(" 7 ?");
      await until(["@", "?"], () => window.squiggled());
      await window.run("Change Language Mode");
      await window.pick("Plain Text");
      await until([], () => window.squiggled());
    });
  });

  test("definitions make an outline", async () => {
    await inWindow({ "a.kelp": "def outer {\n  def inner\n  5\n}\ndef last" }, async (window) => {
      await window.open("a.kelp");
      await window.replace("5", "6");
      const crumbs = window.page.locator(".monaco-breadcrumb-item:has(.codicon-symbol-function)");
      await until(["outer"], () => crumbs.allTextContents());
      await window.keyboard.press("ArrowUp");
      await until(["outer", "inner"], () => crumbs.allTextContents());
    });
  });

  test("it works in a virtual workspace", async () => {
    await inWindow("tmp:/", async (window) => {
      await window.page.waitForSelector(".explorer-folders-view");
      await window.run("File: New Folder...");
      await window.page.fill(".explorer-folders-view input", "folder");
      await window.keyboard.press("Enter");
      await window.page.click('[aria-label^="New File..."]');
      await window.page.fill(".explorer-folders-view input", "a.kelp");
      await window.keyboard.press("Enter");
      await window.page.click('.monaco-editor[data-uri^="tmp:"] .view-lines');
      await window.keyboard.insertText("let 5 @");
      await until(["@"], () => window.squiggled());
      await until("different", () => window.look("let", "5"));
    });
  });

  test("comments toggle and brackets pair", async () => {
    await inWindow({ "a.kelp": 'f(":-(" {- ) -} ) end -- )\n' }, async (window) => {
      await window.open("a.kelp");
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
});

// code-server has no web build of the Markdown preview, so that is tested only on the desktop.
describe("in the web extension host", () => {
  const kinds = { "lexls.lexls-kelp": ["web"] };
  const inWindow = windows({ trust: true, settings: { "remote.extensionKind": kinds } });

  test("it all works, even in Restricted Mode", async () => {
    await inWindow(FILES, async (window) => {
      const wasFetched = watchScript(window);
      await window.page.waitForSelector('.statusbar-item:has-text("Restricted Mode")');
      await coloursFoldsAndErrors(window);
      assert.equal(wasFetched(), true);
      await fences(window);
    });
  });
});

describe("beside the general extension", () => {
  const bin = folderWith({}, "bin-");
  plantLexls(bin, "lexls");
  const inWindow = windows({ bin }, path.resolve("lexls.vsix"));

  test("an error is listed once, though the workspace has the spec too", async () => {
    const spec = KELP.replace("*.kelp", "*.kelp *.weed");
    await inWindow({ "kelp.lexls": spec, "a.kelp": "@", "b.weed": "?" }, async (window) => {
      await window.open("a.kelp");
      await until("kelp", () => window.language());
      await window.open("b.weed"); // by its error, the server has had its turn
      const listed = async () => (await window.problems()).match(/character '.'/g);
      await until(["character '@'", "character '?'"], listed);
    });
  });
});

test("no exported language can take the id of a built-in one", () => {
  const ids = builtIn("languages").map(({ id }) => id);
  const script =
    "from lexls.export.vscode.names import *; import sys; print(*map(language_id, sys.argv[1:]))";
  const given = execFileSync(PYTHON, ["-c", script, ...ids], { encoding: "utf8" })
    .trim()
    .split(" ");
  assert.equal(given.length, ids.length);
  assert.deepEqual(
    given.filter((id) => ids.includes(id)),
    [],
  );
});
