import type { LanguageRegistration } from "shiki";

/** For Shiki's `langs`. It is a TextMate grammar, so it is only as exact as regexes can be. */
declare const language: LanguageRegistration;

export default language;
