import { GRAMMAR } from "./grammar.js";
import { LANGUAGE } from "./language.js";

/** @type {typeof import("./types/shiki.js").default} */
const language = { ...GRAMMAR, name: LANGUAGE.id, aliases: LANGUAGE.aliases };

export default language;
