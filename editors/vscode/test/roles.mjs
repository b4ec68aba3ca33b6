// A file with a token of every role, and how it must look.
import { execFileSync } from "node:child_process";

import { PYTHON } from "./lexls.mjs";

const LIST_ROLES = "from lexls.roles import ROLES; print(*(r for r in ROLES if ROLES[r].lsp))";
const ROLES = execFileSync(PYTHON, ["-c", LIST_ROLES], { encoding: "utf8" }).trim().split(" ");
export const DEFAULT_THEMES = ["Dark 2026", "Light 2026", "Dark Modern", "Light Modern"];
/** What some of these themes leave as plain text in VS Code's own languages too. */
const PLAIN = /^(punctuation|punctuation\.bracket|markup|markup\.quote)$/;
export const tagged = (role) => `<${role}>`;
const RULES = ROLES.map((role) => `"${tagged(role)}" -> ${role}`);

export const EVERY_ROLE = {
  "roles.lexls": ["%files *.roles", "%%", "[ \\n] -> skip", ...RULES].join("\n"),
  "all.roles": ROLES.map((role, index) => tagged(role) + (index % 3 ? " " : "\n")).join(""),
};

/** With `all.roles` open in a default theme. */
export async function faultsIn(window) {
  const characters = await window.at(...ROLES.map(tagged));
  const looks = Object.fromEntries(ROLES.map((role, index) => [role, characters[index]]));
  const checks = {
    "keys are unlike text": distance(looks.property, looks.punctuation) > 50,
    "keys are unlike strings": distance(looks.property, looks.string) > 50,
    "keywords differ": distance(looks["keyword.declaration"], looks["keyword.control"]) > 50,
    "a heading is bold": looks["markup.heading"].fontWeight === "700",
    "bold is bold": looks["markup.bold"].fontWeight === "700",
    "italic is italic": looks["markup.italic"].fontStyle === "italic",
  };
  const plain = ROLES.filter((role) => looks[role].classes === "mtk1" && !PLAIN.test(role));
  return [...plain, ...Object.keys(checks).filter((name) => !checks[name])];
}

/** Between the colours of two characters, in red, green and blue. */
function distance(one, other) {
  const [from, to] = [one, other].map(({ colour }) => colour.match(/\d+/g));
  return Math.hypot(...from.map((value, index) => value - to[index]));
}
