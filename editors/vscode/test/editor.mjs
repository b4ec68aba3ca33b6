// Starts VS Code, as code-server, and opens folders in it with Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

import { folderWith, write } from "./lexls.mjs";
import { PATIENCE_MS, until, Window } from "./window.mjs";

const NODE = path.join(process.env.EDITOR_FOLDER, "node/bin/node");
const ENTRY = path.join(process.env.EDITOR_FOLDER, "node_modules/code-server/out/node/entry.js");
export const BUILT_IN = path.resolve(ENTRY, "../../../lib/vscode/extensions");

const QUIET = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.editor.enablePreview": false,
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** What the built-in extensions contribute under `point`. */
export function builtIn(point) {
  const manifests = fs
    .readdirSync(BUILT_IN)
    .map((name) => path.join(BUILT_IN, name, "package.json"));
  return manifests
    .filter(fs.existsSync)
    .flatMap((file) => JSON.parse(fs.readFileSync(file, "utf8")).contributes?.[point] ?? []);
}

/**
 * `vsix` is a file or a list of them. `bin` is the only folder on PATH. With `trust`, folders open
 * in Restricted Mode.
 */
export async function startEditor(vsix, { bin, trust = false, settings = {} }) {
  const home = folderWith(
    { "data/User/settings.json": JSON.stringify({ ...QUIET, ...settings }) },
    "home-",
  );
  write(home, "config.yaml", "auth: none\n");
  write(home, ".profile", `PATH='${bin}'\n`); // extensions get the PATH of a login shell
  const { LEXLS_CACHE_DIR } = process.env;
  const env = {
    HOME: home,
    PATH: bin,
    LANG: "C.UTF-8",
    SHELL: "/bin/sh",
    LEXLS_CACHE_DIR,
    EXTENSIONS_GALLERY: "{}",
  };
  const common = [
    ENTRY,
    ...["--config", path.join(home, "config.yaml"), "--user-data-dir", path.join(home, "data")],
    ...["--extensions-dir", path.join(home, "extensions")],
    ...["--disable-telemetry", "--disable-update-check"],
  ];
  const installing = [vsix].flat().flatMap((file) => ["--install-extension", file]);
  execFileSync(NODE, [...common, ...installing], { env, stdio: "pipe" });

  const serving = ["--bind-addr", "127.0.0.1:0", "--disable-proxy"];
  const server = spawn(
    NODE,
    [...common, ...serving, ...(trust ? [] : ["--disable-workspace-trust"])],
    {
      env,
      detached: true, // so that its own children can be stopped with it
    },
  );
  const kill = () => server.exitCode ?? server.signalCode ?? process.kill(-server.pid, "SIGKILL");
  process.prependListener("exit", kill);
  let output = "";
  [server.stdout, server.stderr].forEach((stream) => stream.on("data", (text) => (output += text)));
  await until(/listening on http/, () => output);
  const [, url] = /listening on (http\S+)/.exec(output);

  const program = execFileSync("sh", ["-c", 'command -v "${CHROMIUM:-chromium}"'], {
    encoding: "utf8",
  });
  const browser = await chromium.launch({
    executablePath: program.trim(),
    args: OFFLINE,
    timeout: PATIENCE_MS,
  });

  /** A window for several tests. If a `use` of it fails, a screenshot is left in the current folder. */
  async function newWindow(folder, display = { viewport: { width: 1280, height: 900 } }) {
    const context = await browser.newContext(display);
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    await page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
    return {
      async use(scenario) {
        try {
          await scenario(new Window(page));
        } catch (error) {
          await page.screenshot({ path: `failure-${Date.now()}.png` });
          throw error;
        }
      },
      async close() {
        await page.goto("about:blank"); // lets the window end its extension host
        await context.close();
      },
    };
  }

  return {
    newWindow,
    async inWindow(folder, scenario, display) {
      const window = await newWindow(folder, display);
      await window.use(scenario).finally(window.close);
    },
    async stop() {
      await browser.close();
      const exited = once(server, "exit");
      kill();
      await exited;
    },
  };
}
