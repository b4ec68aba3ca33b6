/* The code of `export c`, with an allocator that counts and can fail, and tables from a file. */
#include <stdint.h>
#include <stdlib.h>

static size_t held_bytes, peak_bytes;
static long allocations, failing_allocation = -1;
static int vector_level = 2;

enum { HEADER = 16 };

static void watched_free(void *block) {
    if (!block) return;
    size_t *header = (size_t *)((char *)block - HEADER);
    held_bytes -= *header;
    free(header);
}

static void *watched_realloc(void *block, size_t size) {
    if (allocations++ == failing_allocation) return NULL;
    size_t *header = block ? (size_t *)((char *)block - HEADER) : NULL;
    held_bytes += size - (header ? *header : 0);
    if (held_bytes > peak_bytes) peak_bytes = held_bytes;
    if (!(header = (size_t *)realloc(header, size + HEADER))) abort();
    *header = size;
    return (char *)header + HEADER;
}

#define LEXLS_REALLOC watched_realloc
#define LEXLS_FREE watched_free
#define LEXLS_VECTOR_LEVEL (VectorLevel) vector_level
#include "../../../lexls/export/c/prefix.c"
#include "printer.h"

/* Points the lexer at a table file. The strings stay until `unload_tables`. */
static void load_tables(char *file) {
    int32_t *header = (int32_t *)file, *lengths = header + 4 + header[2];
    const char *pool = (const char *)(lengths + header[3]);
    table_words = header + 4;
    table_strings = (char **)calloc((size_t)header[3] + 1, sizeof(char *));
    for (int32_t i = 0; i < header[3]; pool += lengths[i++])
        table_strings[i] =
            (char *)memcpy(calloc((size_t)lengths[i] + 1, 1), pool, (size_t)lengths[i]);
}

static void unload_tables(void) {
    for (char **string = table_strings; *string; string++) free(*string);
    free((void *)table_strings);
}
