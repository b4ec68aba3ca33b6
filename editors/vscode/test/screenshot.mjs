// Remakes docs/images/vscode.png: `editors/vscode/test.sh .venv/bin test/screenshot.mjs`.
import path from "node:path";

import { startEditor } from "./editor.mjs";
import { folderWith, plantLexls } from "./lexls.mjs";
import { until } from "./window.mjs";

const SPEC = String.raw`%files  *.kelp
%xstate STRING
%words  keyword.declaration = fn let
%words  keyword.control = if else for in return
%words  constant.builtin = true false
%%
[ \n]+          -> skip
"#" .*          -> comment
"@" [a-z]+      -> decorator
[A-Z] [a-z]*    -> type
[a-z]+ / "("    -> function
[a-z]+          -> variable
[0-9]+          -> number
[-+*<=.:,()]    -> operator
"{"             -> operator, push INITIAL
"}"             -> operator, pop
\"              -> string, push STRING
<STRING> {
  [^"\\{\n]+    -> string
  \\ [nt"]      -> string.escape
  \\ .          -> error "there is no escape {text}"
  "{"           -> operator, push INITIAL
  \"            -> string, pop
}`;
const SOURCE = String.raw`# How far up the shore?
@cached
fn height(hour: Int): Metres {
  if hour < 6 { return hour * 40 }
  return 480 - hour * 40
}

fn report(shore: Beach) {
  let rising = true
  for hour in 0..12 {
    print("{hour}:00\t{height(hour)} cm\n")
    if height(hour) < shore.rocks {
      rising = false
    }
  }
  print("low \water at {shore.name}")
}
`;
const settings = {
  "breadcrumbs.enabled": false,
  "editor.hover.above": false,
  "editor.occurrencesHighlight": "off",
  "editor.renderLineHighlight": "none",
  "editor.stickyScroll.enabled": false,
  "workbench.colorTheme": "Dark Modern",
};

const bin = folderWith({}, "bin-");
plantLexls(bin, "lexls");
const editor = await startEditor(path.resolve("lexls.vsix"), { bin, settings });
const folder = folderWith({ "kelp.lexls": SPEC, "tide.kelp": SOURCE });
const display = { viewport: { width: 1140, height: 580 }, deviceScaleFactor: 1.5 };

async function photograph(window) {
  await window.open("kelp.lexls");
  await until(true, () => window.areColoured("%files", "comment"));
  await window.run("View: New Editor Group to the Right");
  await window.open("tide.kelp");
  await window.run("View: Close Primary Side Bar");
  await until(["\\"], () => window.squiggled());
  await until(true, () => window.areColoured("fn", "Int"));
  await until(/no escape.*No quick fixes/, () => window.hover("\\water"));
  const target = path.resolve("../../docs/images/vscode.png");
  await window.page.locator(".part.editor").screenshot({ path: target });
}

await editor.inWindow(folder, photograph, display).finally(editor.stop);
