// Changes the settings of a folder that is open.
import fs from "node:fs";
import path from "node:path";

import { write } from "./lexls.mjs";

/** Changes a workspace setting, and waits for `effect`. */
export async function setSetting(folder, name, value, effect) {
  const file = path.join(folder, ".vscode/settings.json");
  const settings = { ...JSON.parse(fs.readFileSync(file)), [name]: value };
  write(folder, ".vscode/settings.json", JSON.stringify(settings));
  // A new window starts to watch the file at a moment of its own.
  const reminder = setInterval(() => fs.appendFileSync(file, "\n"), 3000);
  await effect().finally(() => clearInterval(reminder));
}
