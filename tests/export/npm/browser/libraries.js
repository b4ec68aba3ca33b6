// The one bundle. It is built in the project, so `syntax` is the installed package. A page loads
// only the library that it tests.

import * as syntax from "syntax";

const whole = async (...modules) => Object.assign({}, ...(await Promise.all(modules)));
const only = async (module) => (await module).default;

const LOADERS = {
  CodeMirror: async () => ({
    cm: await whole(
      import("codemirror"),
      import("@codemirror/commands"),
      import("@codemirror/language"),
      import("@codemirror/lint"),
      import("@codemirror/state"),
      import("@codemirror/theme-one-dark"),
    ),
    markdown: await import("@lezer/markdown"),
    forCodeMirror: await only(import("syntax/codemirror")),
    description: (await import("syntax/codemirror")).description,
  }),
  Monaco: async () => ({
    monaco: await whole(
      import("monaco-editor/editor"),
      import("monaco-editor/features/register.all"),
    ),
    forMonaco: await only(import("syntax/monaco")),
  }),
  "highlight.js": async () => ({
    hljs: await only(import("highlight.js/lib/core")),
    forHighlightjs: await only(import("syntax/highlightjs")),
  }),
  Prism: async () => ({
    Prism: await only(import("prismjs")),
    renderer: await import("prism-react-renderer"),
    React: await only(import("react")),
    ReactDOM: await only(import("react-dom/client")),
    forPrism: await only(import("syntax/prism")),
  }),
  Shiki: async () => ({
    shiki: await whole(
      import("shiki/core"),
      import("shiki/engine/javascript"),
      import("shiki/engine/oniguruma"),
    ),
    wasm: () => import("shiki/wasm"),
    theme: await only(import("shiki/themes/github-light.mjs")),
    forShiki: await only(import("syntax/shiki")),
  }),
};

window.MonacoEnvironment = { getWorker: () => new Worker("worker.js", { type: "module" }) };
window.load = async (library) =>
  void (window.libraries = { syntax, ...(await LOADERS[library]()) });
