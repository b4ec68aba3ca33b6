/** The runtime's kinds of token, with their indices looked up in the tables. */

/** @import { KindRecord } from "../../machine/js/records.js" */
/** @import { Tables } from "../../machine/js/tables.js" */

const LEXEME_FIELD = /\{text\}|\{TEXT\}/g;

/**
 * All that is known of a token but its place.
 * @param {Tables} tables
 * @param {KindRecord} record
 */
export function lookUpKind({ strings, modes, rules }, record) {
  const name = strings[record.name];
  return {
    role: strings[record.role],
    name: name || null,
    state: strings[modes[record.mode].name],
    rule: rules[record.rule].line || null,
    namer: namerOf(name),
    reports: record.reports,
    pieces: record.pieces,
    glued: record.glued,
  };
}

/** @typedef {ReturnType<typeof lookUpKind>} Kind */

/**
 * For a name that holds the lexeme.
 * @type {(name: string) => ((lexeme: string) => string) | null}
 */
function namerOf(name) {
  if (name === "{text}") return (lexeme) => lexeme;
  if (name === "{TEXT}") return (lexeme) => lexeme.toUpperCase();
  if (!name.match(LEXEME_FIELD)) return null;
  return (lexeme) =>
    name.replace(LEXEME_FIELD, (field) => (field === "{text}" ? lexeme : lexeme.toUpperCase()));
}
