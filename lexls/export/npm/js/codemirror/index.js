import {
  Language,
  LanguageDescription,
  LanguageSupport,
  ParseContext,
  defineLanguageFacet,
  indentNodeProp,
  language as activeLanguage,
  languageDataProp,
} from "@codemirror/language";
import { linter } from "@codemirror/lint";
import { StateField } from "@codemirror/state";
import { NodeType, Parser } from "@lezer/common";
import { DIAGNOSTICS_DELAY, DIAGNOSTICS_SHOWN } from "../editing.js";
import { LANGUAGE } from "../language.js";
import { Follower } from "./follower.js";
import { lazyTree, scannedTree } from "./trees.js";
import { LANGUAGE_DATA, indentation } from "./typing.js";
/** @import { EditorView } from "@codemirror/view" */
/** @import { Tree } from "@lezer/common" */

const DATA = defineLanguageFacet(LANGUAGE_DATA);
const TOP = NodeType.define({
  id: 0,
  name: "Document",
  top: true,
  props: [
    [languageDataProp, DATA],
    [indentNodeProp, indentation],
  ],
});

const FOLLOWER = StateField.define({
  create: (state) => new Follower(state.doc),
  update(follower, transaction) {
    if (transaction.docChanged) follower.follow(transaction);
    return follower;
  },
});

class TokenParser extends Parser {
  /** @type {Parser["createParse"]} */
  createParse(input, _fragments, ranges) {
    const advance = () => documentTree() ?? scannedTree(TOP, input, ranges);
    return { advance, parsedPos: ranges[0].from, stoppedAt: null, stopAt() {} };
  }
}

/** @type {Language} */
const language = new Language(DATA, new TokenParser(), [FOLLOWER], LANGUAGE.id);

/** @returns {Tree | null} Null unless this is the language of a whole editor. */
function documentTree() {
  const state = ParseContext.get()?.state;
  if (state?.facet(activeLanguage) !== language) return null;
  const [follower, text] = [state.field(FOLLOWER), state.doc];
  return lazyTree(TOP, () => follower.documentOf(text), 0, text.length);
}

/** @param {EditorView} view */
function lint({ state }) {
  if (state.facet(activeLanguage) !== language) return [];
  return state
    .field(FOLLOWER)
    .documentOf(state.doc)
    .diagnostics.slice(0, DIAGNOSTICS_SHOWN)
    .map(({ start, end, severity, message }) => ({ from: start, to: end, severity, message }));
}

const LINTER = linter(lint, { delay: DIAGNOSTICS_DELAY });

/** @type {typeof import("../types/codemirror.js").default} */
export default function support({ diagnostics = true } = {}) {
  return new LanguageSupport(language, diagnostics ? LINTER : []);
}

/** @type {typeof import("../types/codemirror.js").description} */
export const description = LanguageDescription.of({
  name: LANGUAGE.id,
  alias: LANGUAGE.aliases,
  extensions: LANGUAGE.extensions,
  support: support(),
});
