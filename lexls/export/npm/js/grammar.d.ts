// Stands in, for the type checker, for a file that the export generates.

import type { LanguageRegistration } from "shiki";

export const GRAMMAR: LanguageRegistration;
