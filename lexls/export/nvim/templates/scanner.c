/* The lexer, which Lua calls for its diagnostics, then what joins its runtime to tree-sitter. */

#define LEXLS_NO_SWEEP

#include "generated lexer"

#include "../../treesitter/c/external.c"
