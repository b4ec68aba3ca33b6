import { DIAGNOSTICS_SHOWN } from "../editing.js";
import { LANGUAGE } from "../language.js";
import { name } from "../lexer.js";
import { Follower } from "./follower.js";
import { LINE_TOKENS } from "./lines.js";
import { LEGEND, semanticTokens } from "./semantic.js";
/** @import { editor, languages } from "monaco-editor" */
/** @import { Diagnostic } from "../lexer.js" */

/** @typedef {Parameters<typeof import("../types/monaco.js").default>[0]} Monaco */

const { id } = LANGUAGE;
const SEMANTIC_OPTION = "semanticHighlighting.enabled";

/** @type {typeof import("../types/monaco.js").default} */
export default function register(monaco, { diagnostics = true } = {}) {
  const { editor, languages } = monaco;
  /** @type {Map<editor.ITextModel, Follower>} */
  const followers = new Map();

  /** @param {editor.ITextModel} model */
  function follow(model) {
    if (model.getLanguageId() !== id) return release(model);
    if (followers.has(model)) return;
    const follower = new Follower(model, () => {
      enableSemanticTokens(monaco);
      if (diagnostics) setMarkers(monaco, model, follower.document.diagnostics);
    });
    followers.set(model, follower);
  }

  /** @param {editor.ITextModel} model */
  function release(model) {
    followers.get(model)?.dispose();
    if (followers.delete(model)) setMarkers(monaco, model, []);
  }

  languages.register({
    id,
    aliases: [name, ...LANGUAGE.aliases],
    filenamePatterns: LANGUAGE.globs.map((glob) => (glob.includes("/") ? `**/${glob}` : glob)),
    firstLine: LANGUAGE.firstLine,
  });
  const registrations = [
    languages.setLanguageConfiguration(id, configuration(monaco)),
    languages.setTokensProvider(id, LINE_TOKENS),
    languages.registerDocumentRangeSemanticTokensProvider(id, {
      getLegend: () => LEGEND,
      provideDocumentRangeSemanticTokens(model, range) {
        const follower = followers.get(model);
        return follower && { data: semanticTokens(follower.document, model, range) };
      },
    }),
    editor.onDidCreateModel(follow),
    editor.onDidChangeModelLanguage(({ model }) => follow(model)),
    editor.onWillDisposeModel(release),
  ];
  editor.getModels().forEach(follow);
  return {
    dispose() {
      for (const registration of registrations) registration.dispose();
      [...followers.keys()].forEach(release);
    },
  };
}

/**
 * Monaco's own themes leave them off. It is one setting for the page, whichever editor sets it.
 * @param {Monaco} monaco
 */
function enableSemanticTokens({ editor }) {
  const editors = editor.getEditors();
  if (editors.some((each) => SEMANTIC_OPTION in each.getRawOptions())) return;
  /** @type {editor.IEditorOptions & editor.IGlobalEditorOptions} */
  const options = { [SEMANTIC_OPTION]: true };
  for (const each of [...editors, ...editor.getDiffEditors()]) each.updateOptions(options);
}

/** @type {(monaco: Monaco, model: editor.ITextModel, diagnostics: Diagnostic[]) => void} */
function setMarkers({ editor, MarkerSeverity }, model, diagnostics) {
  const markers = diagnostics.slice(0, DIAGNOSTICS_SHOWN).map((diagnostic) => {
    const start = model.getPositionAt(diagnostic.start);
    const end = model.getPositionAt(diagnostic.end);
    return {
      startLineNumber: start.lineNumber,
      startColumn: start.column,
      endLineNumber: end.lineNumber,
      endColumn: end.column,
      severity: diagnostic.severity === "error" ? MarkerSeverity.Error : MarkerSeverity.Warning,
      message: diagnostic.message,
    };
  });
  editor.setModelMarkers(model, `lexls.${id}`, markers);
}

/** @type {(monaco: Monaco) => languages.LanguageConfiguration} */
function configuration({ languages }) {
  const { comments, brackets, autoClosingPairs, surroundingPairs, onEnterRules } =
    LANGUAGE.configuration;
  return {
    comments,
    brackets,
    autoClosingPairs,
    surroundingPairs: surroundingPairs.map(([open, close]) => ({ open, close })),
    onEnterRules: onEnterRules?.map(({ beforeText }) => ({
      beforeText: new RegExp(beforeText),
      action: { indentAction: languages.IndentAction.Indent },
    })),
  };
}
