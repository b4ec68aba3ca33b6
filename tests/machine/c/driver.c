/* Reads pairs of a table file and a text, and prints one line for each.
 *
 *   driver print LEVEL   the tokens and diagnostics, with that vector level
 *   driver starve        fails each allocation in turn, and prints how many there were
 *   driver count         basic blocks run, if built with -fsanitize-coverage=trace-pc; peak bytes
 */
#include "watched.h"

static unsigned long blocks_run;

__attribute__((no_sanitize_coverage)) void __sanitizer_cov_trace_pc(void) { blocks_run++; }

static void starve(const char *text, size_t size) {
    for (failing_allocation = 0;; failing_allocation++) {
        allocations = 0;
        prefix_lexer *lexer = prefix_scan(text, size);
        bool has_failed = allocations > failing_allocation;
        if (!lexer && !has_failed) abort();
        if (lexer && has_failed && allocations > failing_allocation + 1) abort();
        prefix_free(lexer);
        if (held_bytes) abort();
        if (!has_failed) break;
    }
    printf("%ld\n", failing_allocation);
}

int main(int count, char **arguments) {
    size_t size;
    if (count > 2) vector_level = arguments[2][0] - '0';
    for (char *tables; (tables = read_blob(stdin, &size)) != NULL; free(tables)) {
        char *text = read_blob(stdin, &size);
        load_tables(tables);
        blocks_run = peak_bytes = 0;
        prefix_lexer *lexer = strcmp(arguments[1], "starve") ? prefix_scan(text, size) : NULL;
        if (!lexer) starve(text, size);
        else if (strcmp(arguments[1], "count") == 0) printf("[%lu,%zu]\n", blocks_run, peak_bytes);
        else print_lexer(lexer);
        prefix_free(lexer);
        unload_tables();
        free(text);
    }
    return 0;
}
