import type * as Monaco from "monaco-editor";

export interface Options {
  /** Whether lexical errors become markers. Default: true. */
  diagnostics?: boolean;
}

/** Serves every model of the language, present and future, until the result is disposed. */
export default function register(
  monaco: Pick<typeof Monaco, "editor" | "languages" | "MarkerSeverity">,
  options?: Options,
): Monaco.IDisposable;
