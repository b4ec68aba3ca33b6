// What the real vsce makes of an exported extension, up to where it would need the network.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { readVSIXPackage } from "@vscode/vsce/out/zip.js";

import { BUILT_IN } from "./editor.mjs";
import { folderWith, KELP, lexls, PYTHON } from "./lexls.mjs";

const VSCE = fileURLToPath(new URL("../node_modules/@vscode/vsce/vsce", import.meta.url));

/** What a marketplace reads of a .vsix, by the reader that `vsce publish --packagePath` uses. */
async function listing(vsix) {
  const { Metadata, Assets } = (await readVSIXPackage(vsix)).xmlManifest.PackageManifest;
  const { Identity, DisplayName, Tags, Categories, GalleryFlags, License, Icon } = Metadata[0];
  const properties = Metadata[0].Properties[0].Property.map(({ $ }) => [$.Id, $.Value]);
  return {
    ...{ Identity, DisplayName, Tags, Categories, GalleryFlags, License, Icon },
    properties: Object.fromEntries(properties.filter(([, value]) => value)),
    assets: Object.fromEntries(Assets[0].Asset.map(({ $ }) => [$.Type, $.Path])),
  };
}

test("vsce packs the same files with no warning, and lists them as we do", async () => {
  const folder = folderWith({
    "kelp.lexls": KELP,
    "README.md": "# Kelp\n\nA language of the sea.\n",
    COPYING: "Take it.\n",
    "kelp.png": fs.readFileSync(path.join(BUILT_IN, "markdown-language-features/icon.png")),
  });
  const options = ["--icon", "kelp.png", "--readme", "README.md", "--license", "COPYING"];
  options.push("--publisher", "tide-pool", "--repository", "https://forge.example/tide/kelp");
  lexls(folder, "export", "vscode", "kelp.lexls", "-o", "ours.vsix", ...options);

  execFileSync(PYTHON, ["-m", "zipfile", "--extract", "ours.vsix", "."], { cwd: folder });
  const cwd = path.join(folder, "extension");
  fs.writeFileSync(path.join(cwd, ".vscodeignore"), "");
  const command = `"$0" "$1" package --no-dependencies --out ../theirs.vsix 2>&1`;
  const said = execFileSync("sh", ["-c", command, process.execPath, VSCE], {
    cwd,
    encoding: "utf8",
  });
  assert.doesNotMatch(said, /warning|error/i);
  const ours = await listing(path.join(folder, "ours.vsix"));
  assert.deepEqual(ours, await listing(path.join(folder, "theirs.vsix")));
  assert.equal(Object.keys(ours.assets).length, 4);
});
