// Stands in, for the type checker, for a file that `language.py` generates.

export const LANGUAGE: {
  id: string;
  /** In lower case, and without the id. */
  aliases: string[];
  /** Without their dots. */
  extensions: string[];
  globs: string[];
  /** A regex. */
  firstLine?: string;
  /** As in VS Code's `language-configuration.json`. */
  configuration: {
    comments: { lineComment?: string; blockComment?: [string, string] };
    brackets: [string, string][];
    autoClosingPairs: { open: string; close: string; notIn: string[] }[];
    surroundingPairs: [string, string][];
    onEnterRules?: { beforeText: string }[];
  };
  /** For each role that a token can have. An empty name means no colour. */
  styles: Record<string, Record<"codemirror" | "monaco" | "highlightjs" | "prism", string>>;
};
