/* What a parser and its scanner share with the tree-sitter library, in version 14 of its binary
 * interface. `tree-sitter generate` replaces this file with its own, which serves as well. */
#ifndef TREE_SITTER_PARSER_H_
#define TREE_SITTER_PARSER_H_

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TREE_SITTER_SERIALIZATION_BUFFER_SIZE 1024

typedef struct TSLexer {
    int32_t lookahead; /* a code point; negative for a byte of bad UTF-8 */
    uint16_t result_symbol;
    void (*advance)(struct TSLexer *lexer, bool is_skipped);
    void (*mark_end)(struct TSLexer *lexer);
    uint32_t (*get_column)(struct TSLexer *lexer);
    bool (*is_at_included_range_start)(const struct TSLexer *lexer);
    bool (*eof)(const struct TSLexer *lexer);
} TSLexer;

typedef struct {
    bool is_visible, is_named, is_supertype;
} TSSymbolMetadata;

typedef struct {
    uint16_t internal, external; /* which tokens each lexer may give */
} TSLexMode;

enum { TS_SHIFT, TS_REDUCE, TS_ACCEPT, TS_RECOVER };

/* A list of actions is a head, then that many actions. */
typedef union {
    struct {
        uint8_t count;
        bool is_reusable;
    } head;
    struct {
        uint8_t type;
        uint16_t state;
        bool is_extra, is_repetition;
    } shift;
    struct {
        uint8_t type, child_count;
        uint16_t symbol;
        int16_t dynamic_precedence;
        uint16_t production;
    } reduce;
} TSParseActionEntry;

typedef struct TSLanguage {
    uint32_t version, symbol_count, alias_count, token_count, external_token_count;
    uint32_t state_count, large_state_count, production_count, field_count;
    uint16_t longest_alias_sequence;
    const uint16_t *parse_table, *small_parse_table;
    const uint32_t *small_parse_table_map;
    const TSParseActionEntry *parse_actions;
    const char *const *symbol_names, *const *field_names;
    const void *field_map_slices, *field_map_entries;
    const TSSymbolMetadata *symbol_metadata;
    const uint16_t *public_symbols, *alias_map, *alias_sequences;
    const TSLexMode *lex_modes;
    bool (*lex)(TSLexer *lexer, uint16_t mode);
    bool (*lex_keyword)(TSLexer *lexer, uint16_t mode);
    uint16_t keyword_token;
    struct {
        const bool *valid_tokens;
        const uint16_t *symbols;
        void *(*create)(void);
        void (*destroy)(void *scanner);
        bool (*scan)(void *scanner, TSLexer *lexer, const bool *valid_tokens);
        unsigned (*serialize)(void *scanner, char *bytes);
        void (*deserialize)(void *scanner, const char *bytes, unsigned size);
    } external_scanner;
    const uint16_t *primary_states;
} TSLanguage;

#endif
