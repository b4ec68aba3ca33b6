/* Define LEXLS_REALLOC and LEXLS_FREE to use another allocator, and LEXLS_PORTABLE for no vector
 * instructions. The runtime comes first, then the tables, then the functions of the header. */

#include "prefix.h"

#include "../../machine/c/machine.c"

#ifndef LEXLS_VECTOR_LEVEL
#define LEXLS_VECTOR_LEVEL VECTOR_AVX512
#endif

typedef struct {
    uint32_t code;
    const char *text;
} Capital;

#include "generated data"

#include "lexer.h"

#include "messages.c"

#include "diagnostics.c"

#include "tokens.c"

prefix_lexer *prefix_scan(const char *text, size_t length) {
    if (length > LONGEST_PIECE) return NULL;
    Lexer *lexer = (Lexer *)LEXLS_REALLOC(NULL, sizeof(Lexer));
    if (!lexer) return NULL;
    memset(lexer, 0, sizeof *lexer);
    lexer->text = length ? text : "";
    lexer->length = (int32_t)length;
    lexer->tables = read_tables(table_words);
    lexer->cursor = first_cursor(lexer);
    if ((lexer->scanner = scanner_new(table_words, LEXLS_VECTOR_LEVEL))) {
        Piece whole = {lexer->text, lexer->length, UNITS_UTF8, true, true};
        Piece nothing = {"", 0, UNITS_UTF8, true, true};
        scanner_load(lexer->scanner, whole, 0, 0);
        bool is_scanned = scanner_advance(lexer->scanner, lexer->length) == SCAN_FINISHED;
        lexer->tokens = scanner_take_segment(lexer->scanner);
        scanner_load(lexer->scanner, nothing, 0, 0);
        if (is_scanned && describe_kinds(lexer) && list_diagnostics(lexer)) return lexer;
    }
    prefix_free(lexer);
    return NULL;
}

int prefix_next(prefix_lexer *lexer, prefix_token *token) {
    return give_token(lexer, token, false);
}

int prefix_lex(prefix_lexer *lexer, prefix_token *token) { return give_token(lexer, token, true); }

const prefix_diagnostic *prefix_diagnostics(const prefix_lexer *lexer, size_t *count) {
    *count = lexer->diagnostics.size / sizeof(prefix_diagnostic);
    return (const prefix_diagnostic *)lexer->diagnostics.at;
}

void prefix_free(prefix_lexer *lexer) {
    if (!lexer) return;
    scanner_delete(lexer->scanner);
    LEXLS_FREE(lexer->tokens.ends);
    LEXLS_FREE(lexer->tokens.notes);
    LEXLS_FREE(lexer->kinds.at);
    LEXLS_FREE(lexer->name.at);
    LEXLS_FREE(lexer->messages.at);
    LEXLS_FREE(lexer->diagnostics.at);
    LEXLS_FREE(lexer);
}
