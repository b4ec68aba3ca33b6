/* The scanner of `export tree-sitter` for any tables, with counts of what it does. */
#include "../../../machine/c/allocator.h"

#define tree_sitter_prefix_external_scanner_scan uncounted_scan
#include "../../../../lexls/export/treesitter/c/scanner.c"
#undef tree_sitter_prefix_external_scanner_scan

/* An idle scan gives an empty token and leaves the state as it was.
 * `failing` is how many allocations succeed before one fails, or -1. */
long scans, idle_scans, advances, largest_state, allocated, most_bytes, failing = -1;
static void (*uncounted_advance)(TSLexer *, bool);

void use_tables(const int32_t *words, const uint16_t *tokens) {
    table_words = words;
    role_tokens = tokens;
    scans = idle_scans = advances = largest_state = allocated = most_bytes = 0;
    failing = -1;
}

static void counted_advance(TSLexer *lexer, bool is_skipped) {
    advances++;
    uncounted_advance(lexer, is_skipped);
}

bool tree_sitter_prefix_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid) {
    char before[TREE_SITTER_SERIALIZATION_BUFFER_SIZE], after[sizeof before];
    long size_before = tree_sitter_prefix_external_scanner_serialize(scanner, before);
    uncounted_advance = lexer->advance;
    lexer->advance = counted_advance;
    allocations = allocated;
    failing_allocation = failing;
    peak_bytes = held_bytes;
    bool is_found = uncounted_scan(scanner, lexer, valid);
    lexer->advance = uncounted_advance;
    failing_allocation = -1;
    long size = tree_sitter_prefix_external_scanner_serialize(scanner, after);
    bool is_empty = is_found && lexer->result_symbol < BLANK_TOKEN;
    idle_scans += is_empty && size == size_before && !memcmp(before, after, (size_t)size);
    scans++;
    allocated = allocations;
    if (size > largest_state) largest_state = size;
    if ((long)peak_bytes > most_bytes) most_bytes = (long)peak_bytes;
    return is_found;
}
