// Loads a module in Chromium under a strict content security policy, in a page and in a worker.
// Arguments: CHROMIUM MODULE. It prints what each of the two found.

import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";

const [executablePath, module] = process.argv.slice(2);
const probe = `import { open } from "./lexer.js";
  const document = open('"😀" 1');
  document.edit(5, 6, "@");
  const found = [document.tokens().map((token) => token.role), document.diagnostics[0].start];`;
const FILES = {
  "/": '<!doctype html><script type="module" src="page.js"></script>',
  "/lexer.js": readFileSync(module, "utf8"),
  "/worker.js": `${probe} postMessage(found);`,
  "/page.js": `${probe}
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }) => console.log(JSON.stringify([found, data]));`,
};

const args = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"];
const browser = await chromium.launch({ executablePath, args });
try {
  const context = await browser.newContext();
  await context.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    const contentType = pathname === "/" ? "text/html" : "text/javascript";
    const headers = { "content-security-policy": "default-src 'none'; script-src 'self'" };
    return route.fulfill({ body: FILES[pathname] ?? "", contentType, headers });
  });
  const page = await context.newPage();
  const said = page.waitForEvent("console", { timeout: 90_000 });
  await page.goto("http://page.test/"); // answered above, and never looked up
  process.stdout.write((await said).text());
} finally {
  await browser.close();
}
