/** Colours fences in the Markdown preview, whose style sheet knows highlight.js's classes. */

/** @import { Lexer } from "../../../scanner/js/lexer.js" */
/** @import { Language } from "./language.js" */

/**
 * @typedef {object} MarkdownIt
 * @property {{ highlight?: (code: string, name: string, attributes: string) => string }} options
 * @property {{ escapeHtml: (text: string) => string }} utils
 */

/** @type {(markdown: MarkdownIt, lexer: Lexer, language: Language) => MarkdownIt} */
export function colourFences(markdown, lexer, language) {
  const { escapeHtml } = markdown.utils;
  const otherwise = markdown.options.highlight;
  markdown.options.highlight = (code, name, attributes) => {
    const [bare] = name.toLowerCase().split(/[:,{?]/, 1);
    if (!language.fenceNames.includes(bare)) return otherwise?.(code, name, attributes) ?? "";
    let html = "";
    for (const { role, text } of lexer.scan(code)) {
      const classes = escapeHtml(language.looks[role].classes);
      html += classes ? `<span class="${classes}">${escapeHtml(text)}</span>` : escapeHtml(text);
    }
    return html;
  };
  return markdown;
}
