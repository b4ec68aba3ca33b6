#ifndef prefix_h_included
#define prefix_h_included

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The codes of tokens. A token whose name is one sign, or that has no name and is one ASCII
 * character, has that character as its code, as in yacc. */
enum {
    prefix_end = 0,
    prefix_invalid = 257, /* it has the role `error` and no name; Bison's YYUNDEF */
    prefix_other,         /* it has no name, or one that is made from its text and is not here */
#include "generated codes"
    prefix_code_limit
};

/* Calls X(NAME) for each name that is an identifier, to map these codes to a parser's own. */
#include "generated macro"

/* Offsets count bytes. Lines and columns count from 1, and a column is a character. */
typedef struct {
    int code;
    const char *text; /* in the text that was scanned, so not ended by a NUL */
    size_t length;
    size_t start, end, line, column;
    const char *role, *state;
    const char *name; /* or NULL; one that is made from the text lasts until the next token */
    int rule;         /* the spec's line, or 0 */
} prefix_token;

typedef struct {
    size_t start, end, line, column;
    int is_error; /* or else it is a warning */
    const char *message;
} prefix_diagnostic;

/* One scanned text. Lexers share nothing, so threads can each have their own. */
typedef struct prefix_lexer prefix_lexer;

/* Scans UTF-8, which must outlive the lexer. Each byte of bad UTF-8 is read as U+FFFD.
 * Gives NULL if memory runs out, or if there are more than 2^30 bytes. Nothing else can fail. */
prefix_lexer *prefix_scan(const char *text, size_t length);

/* Fills in the next token. Gives its code, or prefix_end with a token of no length. */
int prefix_next(prefix_lexer *lexer, prefix_token *token);

/* The same for a parser: it passes over whitespace and comments, unless they have a name. */
int prefix_lex(prefix_lexer *lexer, prefix_token *token);

/* All of them, in the order of the text. They last as long as the lexer. */
const prefix_diagnostic *prefix_diagnostics(const prefix_lexer *lexer, size_t *count);

/* Takes NULL too. */
void prefix_free(prefix_lexer *lexer);

#ifdef __cplusplus
}
#endif

#endif
