import type { Languages } from "prismjs";

/** Adds the language to `Prism.languages`, under its name and aliases. */
export default function register(Prism: { languages: Languages }): void;
