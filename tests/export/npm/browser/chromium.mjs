// Bundles the libraries in the current folder's project, serves it, and starts Chromium.

import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFile, readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";

const OFFLINE = [
  ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
  ...["--disable-quic", "--no-first-run", "--disable-gpu"],
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
// With these a page's clock is exact enough for the benchmarks.
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};
const PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<link rel="stylesheet" href="bundle.css"><script type="module" src="bundle.js"></script>
<div id="stage" style="height: 680px"></div>`;

export const PATIENCE_MS = 30_000;

async function bundle() {
  await copyFile(new URL("libraries.js", import.meta.url), "libraries.js");
  await writeFile("index.html", PAGE);
  await build({
    entryPoints: { bundle: "libraries.js", worker: "monaco-editor/editor/editor.worker" },
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: ".",
    loader: { ".ttf": "dataurl" },
    logLevel: "error",
  });
}

export async function startChromium() {
  await bundle();
  const server = createServer(async ({ url }, response) => {
    const body = await readFile(`.${url}`).catch(() => null);
    const headers = { "content-type": TYPES[extname(url)] ?? "text/plain", ...ISOLATED };
    response.writeHead(body ? 200 : 404, headers).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site = `http://127.0.0.1:${server.address().port}/`;
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: OFFLINE });
  const context = await browser.newContext({ viewport: { width: 1000, height: 700 } });
  context.setDefaultTimeout(PATIENCE_MS);
  await context.addInitScript({ path: new URL("probes.js", import.meta.url).pathname });
  return {
    /** Runs `use` on a new page, which must throw nothing, log no error and show no alert. */
    async withPage(address, use) {
      const page = await context.newPage();
      const troubles = [];
      page.on("pageerror", (error) => troubles.push(error.stack));
      page.on("console", (line) => line.type() === "error" && troubles.push(line.text()));
      page.on("dialog", (dialog) => (troubles.push("an alert"), dialog.dismiss()));
      try {
        await page.goto(new URL(address, site).href);
        return await use(page);
      } finally {
        await page.close();
        assert.deepEqual(troubles, []);
      }
    },
    withLibrary(library, use) {
      return this.withPage("index.html", async (page) => {
        await page.evaluate((library) => window.load(library), library);
        return use(page);
      });
    },
    async stop() {
      await browser.close();
      server.close();
    },
  };
}
