import { LANGUAGE } from "./language.js";
import { name, scan } from "./lexer.js";
import { styledRuns } from "./styles.js";
/** @import { Emitter } from "highlight.js" */

/** @type {typeof import("./types/highlightjs.js").default} */
export default function language() {
  return {
    name,
    aliases: [LANGUAGE.id, ...LANGUAGE.aliases],
    disableAutodetect: true,
    contains: [],
    /** @type {(code: string, emitter: Emitter) => void} */
    __emitTokens(code, emitter) {
      for (const { style, text } of styledRuns(scan(code), "highlightjs")) {
        if (style) emitter.startScope(style);
        emitter.addText(text);
        if (style) emitter.endScope();
      }
    },
  };
}
