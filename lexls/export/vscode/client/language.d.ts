/** What an extension knows of its language, besides the tables. `language.py` writes it. */
export interface Language {
  id: string;
  /** In lower case: the names that a Markdown fence may give. */
  fenceNames: string[];
  tokenTypes: string[];
  tokenModifiers: string[];
  /** For every role that a token can have. */
  looks: Record<string, Look>;
  mostDiagnostics: number;
  mostFolds: number;
  mostSymbols: number;
}

export interface Look {
  /** An index into `tokenTypes`, or -1 for no colour. */
  type: number;
  /** A bit for each of `tokenModifiers`. */
  modifiers: number;
  /** For the Markdown preview. */
  classes: string;
}
