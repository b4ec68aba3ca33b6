// Writes lexls.vsix: the bundled code, and package.json with a colour for every role.
import fs from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const STAGE = "dist";
const STANDARD = `comment keyword type function variable property macro decorator label namespace
  string regexp number operator parameter method
  documentation readonly defaultLibrary definition declaration`.split(/\s+/);

const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));
const { tokenTypes, tokenModifiers, scopes } = read("src/tables.json");
const { contributes, devDependencies: _, ...manifest } = read("package.json");

const declared = (names) =>
  names
    .filter((id) => !STANDARD.includes(id))
    .map((id) => ({ id, description: `For lexls' roles that have \`${id}\` in their name.` }));

manifest.contributes = {
  ...contributes,
  semanticTokenTypes: declared(tokenTypes),
  semanticTokenModifiers: declared(tokenModifiers),
  // With no language, these would change the colours of other extensions' tokens too.
  semanticTokenScopes: contributes.languages.map(({ id }) => ({ language: id, scopes })),
};

fs.rmSync(STAGE, { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outfile: `${STAGE}/${manifest.main}`,
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
});
fs.writeFileSync(`${STAGE}/package.json`, JSON.stringify(manifest, null, 2));
for (const file of manifest.files.filter((name) => name !== manifest.main)) {
  fs.copyFileSync(file, `${STAGE}/${file}`);
}
await createVSIX({
  cwd: STAGE,
  packagePath: "lexls.vsix",
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
