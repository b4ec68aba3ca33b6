/* The code of `export c`, with an allocator that counts and can fail, and tables from a file. */
#include "allocator.h"

static int vector_level = 2;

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
