/* All of the C library that tree-sitter lets a parser import in WebAssembly, and the scanner uses.
 */
#include <stddef.h>

void *realloc(void *block, size_t size);
void free(void *block);
