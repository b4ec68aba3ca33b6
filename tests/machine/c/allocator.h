/* An allocator for the runtime that counts, and can fail. */
#include <stdint.h>
#include <stdlib.h>

static size_t held_bytes, peak_bytes;
static long allocations, failing_allocation = -1;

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
