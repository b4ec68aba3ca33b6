/* The scanner of `export tree-sitter` for any tables, with counts of what it does. */
#include "../../../machine/c/allocator.h"

#define tree_sitter_prefix_external_scanner_scan uncounted_scan
#include "../../../../lexls/export/treesitter/c/scanner.c"
#undef tree_sitter_prefix_external_scanner_scan

/* `failing` is how many allocations succeed before one fails, or -1. */
long scans, advances, largest_state, allocated, most_bytes, failing = -1;
static void (*uncounted_advance)(TSLexer *, bool);

void use_tables(const int32_t *words, const uint16_t *tokens) {
    table_words = words;
    role_tokens = tokens;
    scans = advances = largest_state = allocated = most_bytes = 0;
    failing = -1;
}

static void counted_advance(TSLexer *lexer, bool is_skipped) {
    advances++;
    uncounted_advance(lexer, is_skipped);
}

bool tree_sitter_prefix_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid) {
    uncounted_advance = lexer->advance;
    lexer->advance = counted_advance;
    allocations = allocated;
    failing_allocation = failing;
    peak_bytes = held_bytes;
    bool is_found = uncounted_scan(scanner, lexer, valid);
    lexer->advance = uncounted_advance;
    failing_allocation = -1;
    long size = scanner ? (long)((Planner *)scanner)->saved.end : 0;
    scans++;
    allocated = allocations;
    if (size > largest_state) largest_state = size;
    if ((long)peak_bytes > most_bytes) most_bytes = (long)peak_bytes;
    return is_found;
}
