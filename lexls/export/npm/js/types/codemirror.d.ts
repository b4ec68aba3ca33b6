import type { LanguageDescription, LanguageSupport } from "@codemirror/language";

export interface Options {
  /** Whether lexical errors are marked. Default: true. */
  diagnostics?: boolean;
}

/** The extension for an editor. */
export default function support(options?: Options): LanguageSupport;

/** For Markdown's `codeLanguages`, and for choosing a language by a file's name. */
export const description: LanguageDescription;
