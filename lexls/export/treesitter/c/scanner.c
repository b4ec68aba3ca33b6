/* The external scanner: lexls's runtime, the spec's tables, then what joins them to tree-sitter. */

#define LEXLS_NO_SWEEP

#include "../../../machine/c/machine.c"

#include "generated words"

#include "external.c"
