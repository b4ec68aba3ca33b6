/* The parse table of grammar.js. All its tokens come from scanner.c. */

#include "tree_sitter/parser.h"

/* clang-format off */
#define HEAD(count) {.head = {count, true}}
#define SHIFT(state) {.shift = {TS_SHIFT, state, false, false}}
#define SHIFT_REPEAT(state) {.shift = {TS_SHIFT, state, false, true}}
#define REDUCE(symbol, children) {.reduce = {TS_REDUCE, children, symbol, 0, 0}}
#define ACCEPT() {.shift = {TS_ACCEPT, 0, false, false}}
#define RECOVER() {.shift = {TS_RECOVER, 0, false, false}}
/* clang-format on */

#include "generated table"

static const uint16_t no_aliases[LONGEST_PRODUCTION] = {0};

/* If it took anything else for the end, the tree would stop there with no error. */
static bool lex_end(TSLexer *lexer, uint16_t mode) {
    (void)mode;
    lexer->result_symbol = 0;
    lexer->mark_end(lexer);
    return lexer->eof(lexer);
}

void *tree_sitter_prefix_external_scanner_create(void);
void tree_sitter_prefix_external_scanner_destroy(void *scanner);
bool tree_sitter_prefix_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid);
unsigned tree_sitter_prefix_external_scanner_serialize(void *scanner, char *bytes);
void tree_sitter_prefix_external_scanner_deserialize(void *scanner, const char *bytes,
                                                     unsigned size);

#if defined(_WIN32)
__declspec(dllexport)
#elif defined(__GNUC__)
__attribute__((visibility("default")))
#endif
    const TSLanguage *tree_sitter_prefix(void);

const TSLanguage *tree_sitter_prefix(void) {
    static const TSLanguage language = {
        .version = 14,
        .symbol_count = SYMBOL_COUNT,
        .token_count = TOKEN_COUNT,
        .external_token_count = TOKEN_COUNT - 1,
        .state_count = STATE_COUNT,
        .large_state_count = STATE_COUNT,
        .production_count = 1,
        .longest_alias_sequence = LONGEST_PRODUCTION,
        .parse_table = parse_table,
        .parse_actions = parse_actions,
        .symbol_names = symbol_names,
        .symbol_metadata = symbol_metadata,
        .public_symbols = symbols,
        .alias_map = no_aliases,
        .alias_sequences = no_aliases,
        .lex_modes = lex_modes,
        .lex = lex_end,
        .external_scanner = {valid_tokens, symbols + 1, tree_sitter_prefix_external_scanner_create,
                             tree_sitter_prefix_external_scanner_destroy,
                             tree_sitter_prefix_external_scanner_scan,
                             tree_sitter_prefix_external_scanner_serialize,
                             tree_sitter_prefix_external_scanner_deserialize},
        .primary_states = states,
    };
    return &language;
}
