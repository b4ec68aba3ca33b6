// Everyday editing with only specs in the project. The tests share a window, but no file.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { builtIn, startEditor } from "./editor.mjs";
import { folderWith, KELP, plantLexls, write } from "./lexls.mjs";
import { DEFAULT_THEMES, EVERY_ROLE, faultsIn, tagged } from "./roles.mjs";
import { setSetting } from "./settings.mjs";
import { until } from "./window.mjs";

const WRACK = String.raw`%files *.wrack
%firstline "#!wrack"
%brackets "do" "end"
%%
" "+            -> skip
\n " "*         -> skip, indent
[a-z]+          -> variable
[0-9]+          -> number
":"             -> punctuation
"#" .*          -> comment
`;
const FLEX = "%%\n[0-9]+ return DIGITS;\n7 return SEVEN;\n";

const folder = folderWith({
  ".vscode/settings.json": JSON.stringify({
    "files.associations": { "*.ll": "cpp" },
    "git.enabled": true,
    "[lexls-source]": { "editor.tabSize": 3, "editor.detectIndentation": false },
  }),
  "kelp.lexls": KELP,
  "a.kelp": 'let a = ":)"',
  "changed.kelp": "let old = 41 @\n",
  "wrack.lexls": WRACK,
  "b.wrack": "if 1",
  "live.lexls": KELP.replaceAll("kelp", "live"),
  "c.live": "let c",
  ...EVERY_ROLE,
  script: "#!/usr/bin/env wrack\nif 1\n",
  notes: "if 1\n",
  "alone.l": FLEX,
  "alone.jflex": "%%\n%class Alone\n%%\n[0-9]+ { return DIGITS; }\n",
  "alone.mll": "rule token = parse\n| ['0'-'9']+ { DIGITS }\n",
  "alone.g4": "lexer grammar alone;\nDIGITS : [0-9]+ ;\n",
  "known.ll": FLEX,
  "import.lexls": '%files *.import\n%import "scan.l"\n%role token DIGITS = number\n',
  "scan.l": "%%\n[0-9]+ return DIGITS;\n[a-z= \\n] ;\n",
  "e.import": "depth = 42\n",
  "logos.lexls": '%files *.logos\n%import "token.rs"\n',
  "token.rs":
    '#[derive(Logos)]\n#[logos(skip "[a-z= \\n]")]\nenum Token {\n#[regex("[0-9]+")] Number }\n',
  "f.logos": "depth =42\n",
  "typo.lexls": "%%\na -> strng\n",
  "names.lexls": "digit = [0-9] # digit\n%%\n{digit} -> number\nx {digit} -> type\n",
  "outline.lexls":
    "%files *.outline\n%%\n[ \\n] -> skip\nfn -> keyword\n[a-z]+ -> function.definition\n",
  "d.outline": "fn dive\nfn rise\n",
});

let editor, shared;
before(async () => {
  const bin = folderWith({}, "bin-");
  plantLexls(bin, "lexls");
  const git = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();
  fs.symlinkSync(git, path.join(bin, "git"));
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  for (const command of [["init"], ["add", "."], [...author, "commit", "-m", "Start"]]) {
    execFileSync(git, command, { cwd: folder, stdio: "pipe" });
  }
  write(folder, "changed.kelp", "let new = 42\n");
  editor = await startEditor(path.resolve("lexls.vsix"), { bin });
  shared = await editor.newWindow(folder);
});
after(() => editor?.stop());

const scenario = (name, steps) => test(name, () => shared.use(steps));

scenario(
  "each language has its own comments, pairs and indenting, side by side",
  async (window) => {
    await window.open("a.kelp");
    await until(['-- let a = ":)"'], () => window.after("Control+/"));
    const [line] = await window.lines();
    assert.deepEqual(await window.after("Control+A", "Control+Shift+A"), [`{- ${line} -}`]);
    assert.deepEqual(await window.after("End", [' ("']), [`${line} ("")`]);
    assert.deepEqual(await window.after("End", ["{\n1"]), [`${line}{`, "   1", "}"]);
    assert.deepEqual(await window.after("Control+A", ["("]), [`(${line})`]);
    assert.equal(await window.look(")", '"'), "alike"); // and not that of an unmatched bracket

    await window.run("View: New Editor Group to the Right");
    await window.open("b.wrack");
    await until(["# if 1"], () => window.after("Control+/"));
    assert.deepEqual(await window.after("End", [' ("']), ['if 1 ("']);
    assert.deepEqual(await window.after("End", [":\n2"]), ["if 1:", "   2"]);
    assert.deepEqual(await window.after("End", [" do\n2"]), ["if 1 do", "   2"]);

    await window.run("View: Focus First Editor Group");
    await until([`-- ${line}`], () => window.after("Control+/"));
    await window.run("View: Join All Editor Groups");
  },
);

scenario("comment marks follow the spec", async (window) => {
  await window.open("c.live");
  await until(["-- let c"], () => window.after("Control+/"));
  write(folder, "live.lexls", KELP.replaceAll("kelp", "live").replace('"--"', '";"'));
  await until(["; let c"], () => window.after("Control+/"));
});

scenario("a file goes by its first line, also one that is typed", async (window) => {
  await window.open("script");
  await until(true, () => window.areColoured("#!", "1"));
  await window.open("notes");
  await until("Plain Text", () => window.language());
  await window.replace("if", "#!wrack\nif");
  await until(true, () => window.areColoured("#!", "1"));
  await window.replace("#!wrack", "");
  await until("Plain Text", () => window.language());
});

scenario("lexer files alone have colours, comments, errors and lint", async (window) => {
  for (const [name, first, commented] of [
    ["alone.jflex", "%%", "// %%"],
    ["alone.mll", "rule", "(* rule token = parse *)"],
    ["alone.g4", "lexer", "// lexer grammar alone;"],
    ["alone.l", "%%", "/* %% */"],
  ]) {
    await window.open(name);
    await until(true, () => window.areColoured(first));
    await until(commented, async () => (await window.after("Control+/"))[0]);
  }
  await until(/alone\.l.*\n.*never/, () => window.problems());
  await window.open("alone.l");
  await window.replace("[0-9]", "{digit}");
  await until(["d"], () => window.squiggled());
});

scenario("a lexer file that VS Code knows is checked, and keeps its language", async (window) => {
  await window.open("known.ll");
  await window.replace("[0-9]", "{digit}");
  await until(["d"], () => window.squiggled());
  assert.equal(await window.language(), "C++");
});

scenario("typing in an imported flex file recolours", async (window) => {
  await window.open("e.import");
  await until("different", () => window.look("=", "42"));
  await window.open("scan.l");
  await window.replace("0-9", "0-9=");
  await window.open("e.import");
  await until("alike", () => window.look("=", "42"));
});

scenario("typing in an imported Rust file recolours, and it stays Rust", async (window) => {
  await window.open("f.logos");
  await until("different", () => window.look("=", "42"));
  await window.open("token.rs");
  await window.replace("0-9", "0-9=");
  assert.equal(await window.language(), "Rust");
  await window.open("f.logos");
  await until("alike", () => window.look("=", "42"));
});

scenario("a quick fix in a spec", async (window) => {
  await window.open("typo.lexls");
  await until(["s"], () => window.squiggled());
  await window.quickFix("strng", "string");
  await until("a -> string", async () => (await window.lines())[1]);
  await until([], () => window.squiggled());
});

scenario("references and rename in a spec", async (window) => {
  await window.open("names.lexls");
  await until(true, () => window.areColoured("%%", "number"));
  await until(/References \(3\)/, () => window.references("digit"));
  await window.rename("digit", "figure");
  const renamed = ["figure = [0-9] # digit", "%%", "{figure} -> number", "x {figure} -> type"];
  await until(renamed, async () => (await window.lines()).slice(0, 4));
});

scenario("the outline of a source file", async (window) => {
  await window.open("d.outline");
  await until(true, () => window.areColoured("dive"));
  await until(/^\s*dive\s+rise\s*$/, () => window.symbols());
});

scenario("the left side of a diff has colours, and no errors", async (window) => {
  await window.open("changed.kelp");
  await until(true, async () => {
    await window.run("Git: Open Changes");
    return (await window.original.lines()).includes("let old = 41 @");
  });
  await until(true, () => window.original.areColoured("let", "41", "@"));
  assert.doesNotMatch(await window.problems(), /changed\.kelp/);
});

scenario("every built-in theme shows colours, and the default ones every role", async (window) => {
  const themes = builtIn("themes");
  assert.equal(themes.filter(({ id }) => DEFAULT_THEMES.includes(id)).length, 4);
  await window.open("all.roles");
  for (const { id, path: file } of themes) {
    await setSetting(folder, "workbench.colorTheme", id, () => window.showsTheme(file));
    const some = ["keyword", "string", "comment"].map(tagged);
    await until([id, true], async () => [id, await window.areColoured(...some)]);
    if (DEFAULT_THEMES.includes(id)) {
      await until([id, []], async () => [id, await faultsIn(window)]);
    }
  }
});
