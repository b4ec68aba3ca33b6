// Stands in, for the type checker, for a constant that `demo.py` generates.

/** CSS, by role. */
export const STYLES: Record<string, string>;
