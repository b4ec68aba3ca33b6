/** What an extension knows of its language, besides the tables. `language.py` writes it. */
export interface Language {
  id: string;
  /** In lower case: the names that a Markdown fence may give. */
  fenceNames: string[];
  tokenTypes: string[];
  tokenModifiers: string[];
  /** By role. One that is not here looks like its parent. */
  looks: [string, Look][];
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
