/* Gives tree-sitter the machine's tokens.
 *
 * Its lexer cannot go back, and the machine knows where a token ends only after reading past it.
 * So each line starts with an empty token, which reads ahead, runs the machine, and leaves a *plan*
 * of the line's tokens in the saved state. The calls after it only follow the plan. Tree-sitter
 * knows how far the empty token read, and makes it again after any edit up to there.
 */

#include "tree_sitter/parser.h"

/* The tokens in the order of `externals` in grammar.js: the start of a line and of each level of
 * group, whitespace, then the roles. */
enum { GROUP_LEVELS = 4, LINE_START = 0, BLANK_TOKEN = GROUP_LEVELS + 1, TEXT_TOKEN };

/* `role_tokens` has the token for each of the tables' strings that is a role. */
#include "generated roles"

#include "reading.c"

#include "saved.c"

#include "planning.c"

void *tree_sitter_prefix_external_scanner_create(void) {
    void *planner = LEXLS_REALLOC(NULL, sizeof(Planner));
    return planner ? memset(planner, 0, sizeof(Planner)) : NULL;
}

void tree_sitter_prefix_external_scanner_destroy(void *scanner) {
    if (!scanner) return;
    forget_machine((Planner *)scanner);
    LEXLS_FREE(scanner);
}

unsigned tree_sitter_prefix_external_scanner_serialize(void *scanner, char *bytes) {
    if (!scanner) return 0;
    const Saved *saved = &((const Planner *)scanner)->saved;
    memcpy(bytes, saved->bytes + saved->start, saved->end - saved->start);
    return (unsigned)(saved->end - saved->start);
}

void tree_sitter_prefix_external_scanner_deserialize(void *scanner, const char *bytes,
                                                     unsigned size) {
    if (!scanner) return;
    Saved *saved = &((Planner *)scanner)->saved;
    saved->start = 0;
    saved->end = size <= sizeof saved->bytes ? size : 0;
    if (saved->end) memcpy(saved->bytes, bytes, saved->end);
}

static void follow_plan(TSLexer *lexer, Planned token) {
    for (; token.blanks > 0; token.blanks--) lexer->advance(lexer, true);
    for (; token.length > 0; token.length--) lexer->advance(lexer, false);
    lexer->result_symbol = (uint16_t)token.symbol;
}

/* With no memory: all that has been read, and the rest of its line, is plain text. */
static void give_up_line(TSLexer *lexer) {
    for (bool is_over = false; !is_over && !lexer->eof(lexer); lexer->advance(lexer, false))
        is_over = is_line_break((uint32_t)lexer->lookahead);
    lexer->mark_end(lexer);
    lexer->result_symbol = TEXT_TOKEN;
}

/* The grammar takes any token anywhere, and this never refuses before the end of the text. So no
 * tree has a syntax error. */
bool tree_sitter_prefix_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid) {
    Planner *planner = (Planner *)scanner;
    Planned token;
    (void)valid;
    if (lexer->eof(lexer)) return false;
    if (planner && take_planned(&planner->saved, &token)) follow_plan(lexer, token);
    else if (!planner || !plan_line(planner, lexer)) give_up_line(lexer);
    return true;
}
