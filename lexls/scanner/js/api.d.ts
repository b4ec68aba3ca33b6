// Offsets count UTF-16 units, as JavaScript's strings do.

/** The language's name. */
export const name: string;

/** Scans a whole text. Bad text throws nothing: it gives `error` tokens and diagnostics. */
export function scan(text: string): Scan;

/** A document whose tokens and diagnostics follow its edits. */
export function open(text: string): Document;

export interface Token {
  start: number;
  end: number;
  text: string;
  /** What it is to a reader, such as `keyword` or `string.escape`. */
  role: string;
  /** What it is to a parser. Only a token with a name can have no length. */
  name: string | null;
  /** The state in which it matched. */
  state: string;
  /** The spec line on which its rule starts; null for unmatched text. */
  rule: number | null;
}

export interface Diagnostic {
  start: number;
  end: number;
  severity: "error" | "warning";
  message: string;
  /** For a diagnostic at an opener: where the scanner gave up. */
  noticed_at: number | null;
}

/** The tokens from `start` to `end` replace those that stood from `start` to `old_end`. */
export interface Change {
  start: number;
  old_end: number;
  end: number;
  /** How many units were read again. */
  rescanned: number;
}

/** Its tokens tile the text, and become objects only as they are iterated. */
export interface Scan extends Iterable<Token> {
  /** How many tokens there are. */
  readonly length: number;
  /** In the order of the text. */
  readonly diagnostics: Diagnostic[];
}

export interface Document {
  readonly text: string;
  /** Always equal to those of a fresh scan. */
  readonly diagnostics: Diagnostic[];
  /** The tokens that overlap a range; by default, all of them. */
  tokens(start?: number, end?: number): Token[];
  /** Replaces a range. One outside the text throws a RangeError and changes nothing. */
  edit(start: number, end: number, text: string): Change;
}
