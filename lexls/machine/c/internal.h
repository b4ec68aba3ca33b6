/* What a scanner holds. Only the runtime's own parts see this. */

#include <stdlib.h>
#include <string.h>

#ifndef LEXLS_REALLOC
#define LEXLS_REALLOC realloc
#define LEXLS_FREE free
#endif

#if defined(__GNUC__)
#define HOT_INLINE static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline))
/* It takes an integer, since a pointer past the end of an array may not even be formed. */
#define PREFETCH(address) __builtin_prefetch((const void *)(address), 0, 2) /* NOLINT */
#define UNALIASED __restrict__
#else
#define UNALIASED
#define PREFETCH(address) ((void)(address))
#define HOT_INLINE static inline
#define OUT_OF_LINE static
#endif

#if defined(__clang__) || __GNUC__ >= 8
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define UNROLLED
#endif

#define WIDTH_OF(Record) ((int)(sizeof(Record) / sizeof(int32_t)))

enum {
    CHECKPOINT = 32,     /* outcomes are remembered once in so many units */
    SYMBOL_CACHE = 2048, /* code points */
    SMALL_BLOCK = 256,   /* integers or tokens */
    CACHE_LINE = 64,
    REPEATED_TOKENS = 4,
    REPEATED_CUTS = 15
};

typedef struct {
    int32_t *at;
    int32_t count, capacity;
} Ints;

/* Gives equal records, all of one width, equal numbers. */
typedef struct {
    Ints records;
    int32_t *slots; /* an open hash table of numbers, each plus 1 */
    int32_t count, shift;
    uint32_t mask;
} Arena;

typedef struct {
    Piece piece;
    int32_t limit;      /* nothing is read from here on */
    bool is_final;      /* whether the text seems to end there */
    int32_t mark_end;   /* of a byte-order mark, or 0 */
    Ints lengths;       /* for each checkpoint so far: its position, and the characters before it */
    int32_t ascii[128]; /* symbols; 0 for CR, which needs a look at the next unit */
    uint32_t symbols[SYMBOL_CACHE]; /* the high bits of a code point, then 16 for its symbol */
} Text;

/* What is remembered where text is read a second time. */
typedef struct {
    int32_t purpose, position, limit, end, row, front, rest;
} MemoKey;

typedef struct {
    Arena keys;
    Ints values, pool;
    int32_t furthest; /* reach, of all the attempts since it was last empty */
} Memo;

typedef struct {
    int32_t start, end, role, name;
} Part;

typedef struct {
    int32_t end;
    Part *part;
} TokenPiece;

/* What a program does with a match. `end` is `limit + 1` if that takes in the end of the text. */
typedef struct {
    State state;
    int32_t rule, start, end, reports;
    int32_t scratch[1 - OTHER_SCRATCH]; /* the texts that the program has made, by -operand */
    int32_t last_styled;                /* the last part that has a style */
    int64_t keep, back, trimmed;
    bool changes_state, keeps, more, indent;
    bool reads_text; /* if not, it would do the same with any match that it divides alike */
    const Instruction *division;                /* the run of COPY, SPLIT and TRIM, if any */
    int32_t cut_count, cuts[REPEATED_CUTS + 1]; /* where each SPLIT cut */
    uint32_t shape;                             /* two bits for each: which sides were empty */
    Part *parts;
    TokenPiece *pieces; /* room for two for each part */
    int32_t *values;    /* room for all the variables */
    int64_t stack[STACK_HEIGHT];
} Effect;

typedef enum { BY_STATE, BY_INDENTATION, BY_DIVISION } Basis;

/* A step that can be taken again, in half a cache line. Unless its basis is the state alone, the
 * entry with NO_SHAPE only says how to measure a match, and each shape has an entry of its own. */
typedef struct {
    int32_t state, label, shape;
    int32_t after; /* a state; or, to measure by division, the first instruction that divides */
    uint16_t kinds[REPEATED_TOKENS];
    uint16_t mode_after;
    uint16_t cuts; /* four bits for each token: the cut at which it ends */
    int8_t basis, back, is_noted, count;
} Repeat;

typedef struct {
    int32_t outer_limit;
    bool outer_is_final;
    int32_t first, next, last; /* in `attempts`; `next` follows the scanner's position */
    int32_t furthest;
} Region;

typedef struct {
    /* Two halves of one block: allocators keep one large block for reuse, but return two. */
    int32_t *ends, *kinds;
    int32_t count, capacity;
    Ints notes;
    int32_t start, stop, first_state, hidden;
    bool is_glued;
} Output;

typedef struct Sweep Sweep;

struct Scanner {
    Tables tables;
    Text text;
    int32_t position, state, mode; /* where the next match starts, and in which state */
    int32_t reach;                 /* one past the last unit that the latest attempt examined */
    Status status;
    int64_t steps;

    Arena states, variables, blocks, texts, report_lists, kinds;
    Effect effect;
    Output out;

    int32_t grace; /* characters into a match before which nothing can be remembered */
    Memo memo;
    Ints candidates, failures;
    Ints listed; /* the values of the state that is being saved */

    int32_t idle_at, idle_depth, idle_count, idle_states[IDLE_STEPS];

    Region regions[REGION_DEPTH];
    int32_t region_count;
    Ints attempts; /* of outer rules that read more than one character: start, reach */

    void *repeat_block;
    Repeat *repeats; /* in that, from the start of a cache line */
    int32_t repeat_shift;
    VectorLevel vector_level;
    Sweep *sweep;
    int32_t sweep_from; /* before here, no new block is worth walking */
};

HOT_INLINE int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }
HOT_INLINE int32_t greatest(int32_t a, int32_t b) { return a > b ? a : b; }
