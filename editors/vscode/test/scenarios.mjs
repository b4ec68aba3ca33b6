// What must hold with either extension.
import { until } from "./window.mjs";

export const SOURCE = "let depth = 42\nlet face = 7\n";

/** With `SOURCE` open: type an error after an emoji, see it in its column, and put it right. */
export async function mistakeComesAndGoes(window) {
  await until(true, () => window.areColoured("let", "42"));
  await window.replace("face = ", 'face = "😀" @ ');
  await until(["@"], () => window.squiggled());
  await until(true, () => window.areColoured('"😀"', "7"));
  await until("alike", () => window.look("42", "7"));
  await window.replace("@", "");
  await until([], () => window.squiggled());
  await window.replace("7", "7 ?");
  await until(/unexpected character '\?'.*\[Ln 2, Col 20\]/, () => window.problems());
}
