import type { Emitter, Language } from "highlight.js";

/** For `hljs.registerLanguage`. */
export default function language(): Language & {
  __emitTokens(code: string, emitter: Emitter): void;
};
