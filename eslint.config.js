import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/dist/", "build/", ".venv*/", "grammars/examples/"] },
  js.configs.recommended,
  { rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^_$" }] } },
  // In `lexls/`, the type checker knows which globals each file has.
  { files: ["lexls/**"], rules: { "no-undef": "off" } },
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
