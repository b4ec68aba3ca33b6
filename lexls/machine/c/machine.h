/* The C runtime of the lexls machine: all that a host may use.
 *
 * It is C99 that also compiles as C++. It has no global state and calls nothing back, so scanners
 * run side by side on any threads. A host includes machine.c in one of its own files.
 */
#ifndef LEXLS_MACHINE_H
#define LEXLS_MACHINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define LEXLS_API static __attribute__((unused))
#else
#define LEXLS_API static
#endif

typedef struct Scanner Scanner;

/* In UTF-8, each byte that is part of no valid sequence is one character, U+FFFD. */
typedef enum { UNITS_LATIN1, UNITS_UCS2, UNITS_UCS4, UNITS_UTF8 } Encoding;

/* Part of a text, in whole characters. The scanner keeps `units` until it is loaded again. */
typedef struct {
    const void *units;
    int32_t length; /* at most LONGEST_PIECE */
    Encoding encoding;
    bool is_first, is_last;
} Piece;

enum { LONGEST_PIECE = 1 << 30, NO_STATE = -1 };

typedef enum {
    SCAN_PAUSED,   /* at a sync point */
    SCAN_STARVED,  /* at the last sync point that the piece decides; load a longer one */
    SCAN_FINISHED, /* at the end of the text */
    SCAN_FAILED    /* out of memory; the scanner can only be deleted */
} Status;

/* Tokens between two sync points. Ends count from the segment's start. */
typedef struct {
    int32_t state; /* before the first token */
    int32_t count, note_count, hidden;
    int32_t *ends, *kinds;
    int32_t *notes; /* triples: a token, the state after it, how far past its end it read */
} Segment;

typedef struct {
    int32_t mode, delimiter, below, depth, outer, variables, indents, queue;
} State;

/* All that is known of a token but its place, as indices into the tables. */
typedef struct {
    int32_t role, name, mode, rule;
    int32_t reports; /* a list, last first, for `scanner_last_report`; 0 is empty */
    int32_t pieces;  /* how many tokens, from this one on, came from one match */
    int32_t glued;   /* scanning cannot restart between this token and the next */
} Kind;

typedef enum { VECTOR_NONE, VECTOR_AVX2, VECTOR_AVX512 } VectorLevel;

#ifndef LEXLS_NO_SWEEP
/* The best that this processor and this build have. */
LEXLS_API VectorLevel best_vector_level(void);
#endif

/* `words` are those of verified tables, and must outlive the scanner. NULL if out of memory. */
LEXLS_API Scanner *scanner_new(const int32_t *words, VectorLevel level);
LEXLS_API void scanner_delete(Scanner *s);

/* Get ready to scan from a sync point. The piece starts before that, unless it is the first. */
LEXLS_API void scanner_load(Scanner *s, Piece piece, int32_t position, int32_t state);

/* Scan a new segment, up to the first sync point from `stop` on. */
LEXLS_API Status scanner_advance(Scanner *s, int32_t stop);

/* The same in stages: begin a segment that should end near `stop`, then extend it in turn. */
LEXLS_API void scanner_begin(Scanner *s, int32_t stop);
LEXLS_API Status scanner_extend(Scanner *s, int32_t stop);

/* The latest segment. Its arrays last until the next `scanner_advance`. */
LEXLS_API Segment scanner_segment(const Scanner *s);

/* The same, but the caller must give `ends`, which also holds `kinds`, and `notes` to LEXLS_FREE.
 */
LEXLS_API Segment scanner_take_segment(Scanner *s);

LEXLS_API int32_t scanner_position(const Scanner *s);
LEXLS_API int32_t scanner_state(const Scanner *s);

/* Units examined so far, counting repeats; and how many records the states take. */
LEXLS_API int64_t scanner_steps(const Scanner *s);
LEXLS_API int64_t scanner_interned(const Scanner *s);

LEXLS_API int32_t scanner_kind_count(const Scanner *s);
LEXLS_API Kind scanner_kind(const Scanner *s, int32_t kind);

/* Takes the last report off a list that is not empty. */
LEXLS_API int32_t scanner_last_report(const Scanner *s, int32_t *reports);

LEXLS_API int32_t scanner_state_count(const Scanner *s);
LEXLS_API State scanner_state_record(const Scanner *s, int32_t state);

/* Writes at most `room` bytes, and gives how many the state needs: 0 if out of memory. */
LEXLS_API size_t scanner_save_state(Scanner *s, int32_t state, uint8_t *bytes, size_t room);

/* The same for a smaller state, in which each stack has only its bottom frame and the `most`
 * innermost ones, and as many blocks. `most` is at least 1. */
LEXLS_API size_t scanner_save_innermost(Scanner *s, int32_t state, int32_t most, uint8_t *bytes,
                                        size_t room);

/* NO_STATE if the bytes are no state of these tables, or if out of memory. */
LEXLS_API int32_t scanner_restore_state(Scanner *s, const uint8_t *bytes, size_t size);

#endif
