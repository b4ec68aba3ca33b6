// The exported TextMate grammar must find the strings and comments that the lexer finds.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { folderWith, lexls, PYTHON } from "./lexls.mjs";
import { classify, disagreements } from "./tokenizer.mjs";

const raw = String.raw;
const CODE = raw`[ \n]+ -> skip
[a-z]+ -> variable
[-()*/] -> punctuation`;

/** Each case is a spec, less its %files, and a text. */
const CASES = {
  "the longest match wins, whatever the order": [
    raw`%%
"--" .* -> comment
"--" [>|]+ .* -> operator
[a-z] [a-z']* -> variable
\' [^'\n] \' -> string
r? \" [^"\n]* \" -> string
[ \n'()] -> text`,
    `a' ( 'b' 'c (\n--> x\n-- > x\nfor"(" r")"`,
  ],
  "one token over many lines": [
    raw`%%
"/*" ([^*] | "*"+ [^*/])* "*"+ "/" -> comment
\" ([^"\\] | \\ [^])* \" -> string
${CODE}`,
    `a /* (\n\n** / *\n**/ ( "x\\\n\\" (\n" ) /**/ b`,
  ],
  "nesting by a counter": [
    raw`%xstate C
%var depth = 0
%%
"(*" -> comment, set depth = 1, begin C
<C> "(*" -> comment, set depth = depth + 1
<C> "*)" -> comment, set depth = depth - 1, if depth == 0 { begin INITIAL }
<C> [^] -> comment
${CODE}`,
    "a (* b (* c\n*) ( *) d (* *) e",
  ],
  "a carried delimiter, beside a backslash and a digit": [
    raw`%xstate S
%%
"<" (?<tag> [A-Z]*) "<" -> string, push S with tag
<S> ">" (?<tag> [A-Z]*) ">" %when tag == delimiter -> string, pop
<S> "\\1" -> string, pop
<S> [^] -> string
${CODE}`,
    "a <AB< ( >A>\n>> >AB> b << ( \\1 c",
  ],
  "the same quote opens and closes an inner state": [
    raw`%xstate TAG VALUE
%%
"<" -> punctuation, begin TAG
[^<] -> keyword
<TAG> \" -> string, begin VALUE
<TAG> ">" -> punctuation, begin INITIAL
<TAG> [a-z =] -> variable
<VALUE> \" -> string, begin TAG
<VALUE> [^"] -> string`,
    `"<a b="(>" c="">" x`,
  ],
  "states that hand over to each other": [
    raw`%xstate S BAD
%%
\" -> string, begin S
<S> "!" -> comment, begin BAD
<S> \" -> string, begin INITIAL
<S> [^] -> string
<BAD> ";" -> comment, begin INITIAL
<BAD> [^] -> comment
${CODE}`,
    `a "b""" c "d ! " e\n ; f "g" h`,
  ],
  "a saved state": [
    raw`%xstate S C
%var saved = INITIAL
%%
<INITIAL,S> "{" -> comment, set saved = state, begin C
<C> "}" -> comment, begin saved
<C> [^] -> comment
\" -> string, begin S
<S> \" -> string, begin INITIAL
<S> [^] -> string
${CODE}`,
    `a {"} "b {"} c" d`,
  ],
  "context, line starts and text given back": [
    raw`%xstate BLOCK
%%
^ "*" .* -> comment
"-" / [0-9] -> string
[0-9] -> number
"|" -> string, begin BLOCK
<BLOCK> \n / [^ ] -> skip, begin INITIAL
<BLOCK> ";" -> keep 0, begin INITIAL
<BLOCK> [^] -> string
";" -> punctuation
${CODE}`,
    "* a\nb * -1 - | c\n (\nd |; e |f;",
  ],
  "letters and quotes beyond ASCII, in any case": [
    raw`%caseless
%%
"rem" (" " .*)? -> comment
"«" [^»]* "»" -> string
\p{L}+ -> variable
[ \n()] -> text`,
    "éREM ( «😀 (» Rem (\nremé",
  ],
  "a long bounded repeat": [
    `%%\n"0b" [01]{1,64} -> number\n\\' .{0,80} \\' -> string\n${CODE}`,
    "0b01 '(' a",
  ],
};

async function classesOf(folder, spec, text) {
  lexls(folder, "export", "vscode", spec, "-o", "x.vsix");
  execFileSync(PYTHON, ["-m", "zipfile", "-e", "x.vsix", "."], { cwd: folder });
  return classify(path.join(folder, "extension/strings-and-comments.tmLanguage.json"), text);
}

async function assertAgrees(spec, text, files = {}) {
  const folder = folderWith({ ...files, sample: text });
  const { tokens } = JSON.parse(lexls(folder, "tokens", "--json", spec, "sample"));
  assert.ok(tokens.some(({ role }) => /^(string|comment)/.test(role)));
  assert.deepEqual(disagreements(tokens, await classesOf(folder, spec, text)), []);
}

for (const [name, [spec, text]] of Object.entries(CASES)) {
  test(name, () => assertAgrees("x.lexls", text, { "x.lexls": `%files *.x\n${spec}\n` }));
}

for (const name of ["c", "json", "lua", "mylang", "python", "rust", "sql"]) {
  test(`the bundled ${name} grammar`, () => {
    const examples = `../../grammars/examples/${name}`;
    const tour = fs.readdirSync(examples).find((file) => /^tour\.\w+$/.test(file));
    return assertAgrees(name, fs.readFileSync(path.join(examples, tour), "utf8"));
  });
}

test("brackets in any other free text are set aside", async () => {
  const spec = `%files *.x\n%%\n"#" .* -> skip\n"<" [^>]* ">" -> label\n. -> punctuation\n`;
  const classes = await classesOf(folderWith({ "x.lexls": spec }), "x.lexls", "(<(>#(");
  assert.deepEqual(classes, ["code", ...Array(5).fill("verbatim")]);
});
