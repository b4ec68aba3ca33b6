/* The runtime is one translation unit, so that its parts can be inlined into each other.
 * Each part uses only those above it. */

#include "machine.h"
#include "tables.h"
#include "internal.h"
#include "arena.c"
#include "text.c"
#include "state.c"
#include "saving.c"
#include "submatch.c"
#include "interpreter.c"
#include "match.c"
#include "regions.c"
#include "emitter.c"
#include "repeats.c"
#include "steps.c"
#ifdef LEXLS_NO_SWEEP /* for a host of short pieces, or with little memory */
#define restart_sweep(s) ((void)0)
#define release_sweep(s) ((void)0)
#define sweep_tokens(s, stop, horizon) false
#else
#include "vector.c"
#include "lanes.c"
#include "blocks.c"
#include "sweep.c"
#endif
#include "scanner.c"
