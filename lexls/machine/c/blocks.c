/* Walks a block of text, and lists its marks.
 *
 * Each load of an automaton waits for the one before. So a block is cut into lanes that are walked
 * side by side, each on the guess that a token starts at its first unit. At each seam the lane
 * before runs on until both leave the same mark; from there the guess was as good as true.
 */

#ifndef LEXLS_LANE_LENGTH /* tests shorten the lanes, and sweep any text */
#define LEXLS_LANE_LENGTH 472
#define LEXLS_SHORTEST_SWEEP 2000
#define LEXLS_FREE_CELLS 0
#endif

/* Long lanes have fewer seams. Short ones are for the last of a text, which would not fill those.
 */
enum { LANE_COUNT = 8, SHORT_LANE = LEXLS_LANE_LENGTH, LONG_LANE = LANE_COUNT * SHORT_LANE };
enum {
    BLOCK_ROOM = LANE_COUNT * LONG_LANE + 2 * CHUNK,
    COPY_RUN = 8,
    PLANE = 0x10000,
    SEAM_PATIENCE = 40
};

struct Sweep {
    Lanes lanes;
    VectorLoops loops;
    const uint32_t *guessed_starts;
    int32_t start, length;      /* of the block */
    int32_t count, event_count; /* in the list */
    int32_t next, next_event;   /* these only move forwards */
    int32_t misses;             /* steps in a row for which the list was of no use */
    int32_t patience;           /* doubles each time that a new list does not help */
    uint8_t column_of[PLANE];   /* by code point; 0 until it has been met */
    uint8_t columns[BLOCK_ROOM];
    uint16_t unit_marks[BLOCK_ROOM];
    /* The list: where each mark stands and what it is; the index and the mark of each event. */
    int32_t places[BLOCK_ROOM], event_indices[BLOCK_ROOM];
    uint16_t marks[BLOCK_ROOM], event_marks[BLOCK_ROOM];
};

static void release_sweep(Scanner *s) {
    if (!s->sweep) return;
    release_lanes(&s->sweep->lanes);
    LEXLS_FREE(s->sweep);
    s->sweep = NULL;
}

/* For a new piece. */
static void restart_sweep(Scanner *s) {
    s->sweep_from = greatest(s->position, s->text.mark_end);
    if (s->text.piece.length < LEXLS_SHORTEST_SWEEP) release_sweep(s);
    if (s->sweep) s->sweep->count = 0;
}

static void start_sweep(Scanner *s) {
    Sweep *w = s->sweep = (Sweep *)resize(s, NULL, sizeof(Sweep));
    if (!w) return;
    memset(w, 0, offsetof(Sweep, columns));
    w->lanes.modes = (LaneMode *)allocate_zeros(s, (size_t)s->tables.mode_count * sizeof(LaneMode));
    w->lanes.stride =
        (s->tables.settings.width + ROW_ALIGNMENT - 1) / ROW_ALIGNMENT * ROW_ALIGNMENT;
    w->loops = vector_loops(s->vector_level);
    for (int unit = 0; unit < 128; unit++) w->column_of[unit] = (uint8_t)s->text.ascii[unit];
    w->column_of[(int)'\r'] = CR_COLUMN;
}

OUT_OF_LINE uint8_t new_column(Scanner *s, uint32_t code) {
    uint8_t column = (uint8_t)symbol_of(s, code);
    if (code < PLANE) s->sweep->column_of[code] = column;
    return column;
}

HOT_INLINE uint8_t find_column(Scanner *s, const uint8_t *column_of, uint32_t code) {
    return code < PLANE && column_of[code] ? column_of[code] : new_column(s, code);
}

HOT_INLINE void classify_wide(Encoding encoding, Scanner *s, int32_t first, int32_t count,
                              uint8_t *columns) {
    const void *units = s->text.piece.units;
    const uint8_t *column_of = s->sweep->column_of;
    UNROLLED
    for (int32_t i = 0; i < count; i++)
        columns[i] = find_column(s, column_of, unit_in(units, encoding, first + i));
}

/* Gives how many units it did, which can be a few more, to the end of a character. */
static int32_t classify_utf8(Scanner *s, int32_t first, int32_t count, uint8_t *columns) {
    const uint8_t *bytes = (const uint8_t *)s->text.piece.units;
    int32_t position = first;
    while (position < first + count) {
        uint8_t *column = columns + (position - first);
        if (bytes[position] < 0x80) {
            *column = s->sweep->column_of[bytes[position++]];
        } else {
            memset(column, TAIL_COLUMN, 4);
            uint32_t code = decode_utf8(bytes, s->text.piece.length, &position);
            *column = find_column(s, s->sweep->column_of, code);
        }
    }
    return position - first;
}

static int unit_size(Encoding encoding) {
    return encoding == UNITS_UCS2 ? 2 : encoding == UNITS_UCS4 ? 4 : 1;
}

static void classify_block(Scanner *s, Sweep *w, int32_t length) {
    Encoding encoding = s->text.piece.encoding;
    int size = unit_size(encoding);
    const uint8_t *units = (const uint8_t *)s->text.piece.units + (ptrdiff_t)s->position * size;
    for (int32_t done = 0; done < length;) {
        int32_t whole = (length - done) / CHUNK * CHUNK;
        done += w->loops.classify(units + (ptrdiff_t)done * size, size, whole, w->column_of,
                                  w->columns + done);
        int32_t first = s->position + done, count = least(2 * CHUNK, length - done);
        if (encoding == UNITS_UTF8) count = classify_utf8(s, first, count, w->columns + done);
        else WITH_UNIT_SIZE(&s->text, classify_wide, s, first, count, w->columns + done);
        done += count;
    }
}

/* The walk leaves the memory bus idle, so it fetches what the next steps will read and write. */
typedef struct {
    uintptr_t text, text_step, ends, kinds, token_step;
} Fetches;

enum { FETCH_EVERY = 8 };

static Fetches plan_fetches(const Scanner *s, const Sweep *w) {
    uintptr_t size = (uintptr_t)unit_size(s->text.piece.encoding);
    uintptr_t written = (uintptr_t)s->out.count * sizeof(int32_t);
    Fetches next;
    next.text = (uintptr_t)s->text.piece.units + (uintptr_t)(w->start + w->length) * size;
    next.text_step = LANE_COUNT * size;
    next.ends = (uintptr_t)s->out.ends + written;
    next.kinds = (uintptr_t)s->out.kinds + written;
    next.token_step = (uintptr_t)w->count * sizeof(int32_t) * FETCH_EVERY / LONG_LANE;
    return next;
}

/* With a constant length, all the lanes share one index register. */
HOT_INLINE void walk_lanes(Sweep *w, ptrdiff_t first, ptrdiff_t length, size_t *ends,
                           const Fetches *next) {
    const uint32_t *cells = (const uint32_t *)w->lanes.cells.at;
    size_t rows[LANE_COUNT];
    memcpy(rows, ends, sizeof rows);
    for (ptrdiff_t i = first; i < first + length; i++) {
        if (next && i % FETCH_EVERY == 0) {
            uintptr_t text = next->text + (uintptr_t)i * next->text_step;
            uintptr_t tokens = (uintptr_t)i * next->token_step / FETCH_EVERY;
            PREFETCH(text);
            PREFETCH(text + CACHE_LINE);
            PREFETCH(next->ends + tokens);
            PREFETCH(next->kinds + tokens);
        }
        UNROLLED
        for (ptrdiff_t lane = 0; lane < LANE_COUNT; lane++) {
            uint32_t cell = cells[rows[lane] + w->columns[lane * length + i]];
            w->unit_marks[lane * length + i] = (uint16_t)cell;
            rows[lane] = cell >> MARK_BITS;
        }
    }
    memcpy(ends, rows, sizeof rows);
}

typedef enum { SEAM_JOINED, SEAM_OPEN, SEAM_ASTRAY } Seam;

/* Runs the true row on through a lane, until it leaves the lane's own mark, or more than
 * `patience` others. */
OUT_OF_LINE Seam join_lane(Scanner *s, Sweep *w, ptrdiff_t first, ptrdiff_t end, size_t *true_row,
                           int32_t patience) {
    const uint32_t *cells = (const uint32_t *)w->lanes.cells.at;
    size_t row = *true_row;
    ptrdiff_t i = first;
    for (; i < end && patience >= 0; i++) {
        uint32_t cell = cells[row + w->columns[i]];
        /* A lane goes wrong in comments and strings, where the row stays put. */
        for (uint32_t same = (uint32_t)row << MARK_BITS; cell == same && i + 1 < end;) {
            w->unit_marks[i++] = 0;
            cell = cells[row + w->columns[i]];
        }
        uint32_t mark = cell & MARK_MASK;
        if (!((mark ^ w->unit_marks[i]) | (mark == 0))) break;
        w->unit_marks[i] = (uint16_t)mark;
        patience -= mark != 0;
        row = cell >> MARK_BITS;
    }
    s->steps += i - first;
    if (patience < 0) return SEAM_ASTRAY;
    *true_row = row;
    return i < end ? SEAM_JOINED : SEAM_OPEN;
}

static void start_lanes(Scanner *s, Sweep *w, int32_t first, int32_t length, size_t *rows) {
    for (int32_t lane = 1; lane < LANE_COUNT; lane++) {
        int32_t position = w->start + least(first + lane * length, w->length);
        rows[lane] = w->guessed_starts[starts_line(&s->text, position)];
    }
    s->steps += (int64_t)LANE_COUNT * length;
}

/* Marks LONG_LANE units from the true row before them, and gives the one after. */
OUT_OF_LINE size_t walk_short_lanes(Scanner *s, Sweep *w, int32_t first, size_t row) {
    size_t rows[LANE_COUNT] = {row};
    start_lanes(s, w, first, SHORT_LANE, rows);
    walk_lanes(w, first, SHORT_LANE, rows, NULL);
    row = rows[0];
    for (ptrdiff_t lane = 1, at = first + SHORT_LANE; lane < LANE_COUNT; lane++, at += SHORT_LANE)
        if (join_lane(s, w, at, at + SHORT_LANE, &row, SHORT_LANE) == SEAM_JOINED) row = rows[lane];
    return row;
}

/* A lane that took a closing quote for an opening one may never agree. It is cut up again, since
 * most of the new guesses will be right. */
OUT_OF_LINE void walk_long_lanes(Scanner *s, Sweep *w, size_t row) {
    size_t rows[LANE_COUNT] = {row};
    Fetches next = plan_fetches(s, w);
    start_lanes(s, w, 0, LONG_LANE, rows);
    walk_lanes(w, 0, LONG_LANE, rows, &next);
    row = rows[0];
    for (int32_t lane = 1, at = LONG_LANE; lane < LANE_COUNT; lane++, at += LONG_LANE) {
        Seam seam = join_lane(s, w, at, at + LONG_LANE, &row, SEAM_PATIENCE);
        if (seam == SEAM_JOINED) row = rows[lane];
        if (seam == SEAM_ASTRAY) row = walk_short_lanes(s, w, at, row);
    }
}

/* Returns false if the lanes' table would cost more than it saves. */
static bool prepare_sweep(Scanner *s, int32_t left) {
    if (!s->sweep) start_sweep(s);
    if (s->status == SCAN_FAILED) return false;
    Lanes *lanes = &s->sweep->lanes;
    /* A cell takes about as long to make as the sweep saves on a unit. */
    lanes->budget = least(lanes->cells.count + left + LEXLS_FREE_CELLS, MOST_CELLS);
    /* Pushed modes seldom last for long, so lanes guess at the one below. */
    State state = state_at(s, s->state), usual = state;
    if (usual.below != NO_STATE) pop_mode(s, &usual);
    s->sweep->guessed_starts = prepare_lanes(s, lanes, &usual);
    if (prepare_lanes(s, lanes, &state)) return true;
    release_sweep(s);
    return false;
}

/* Lists the marks of the block that starts at the position. */
OUT_OF_LINE void walk_block(Scanner *s, bool is_short) {
    int32_t left = s->text.piece.length - s->position;
    int32_t whole = is_short || left < LANE_COUNT * LONG_LANE ? LONG_LANE : LANE_COUNT * LONG_LANE;
    s->sweep_from = INT32_MAX;
    if (left < LEXLS_SHORTEST_SWEEP || s->tables.settings.width > MOST_COLUMNS) return;
    if (!prepare_sweep(s, left)) return;
    Sweep *w = s->sweep;
    w->start = s->position;
    w->length = least(left, whole);
    classify_block(s, w, w->length);
    memset(w->columns + w->length, TAIL_COLUMN, (size_t)(whole - w->length)); /* it moves nothing */

    size_t row = w->lanes.modes[s->mode].starts[starts_line(&s->text, s->position)];
    if (whole == LONG_LANE) walk_short_lanes(s, w, 0, row);
    else walk_long_lanes(s, w, row);

    memset(w->unit_marks + whole, 0, CHUNK * sizeof(uint16_t));
    w->count = w->loops.pack(w->unit_marks, w->length, MARK_MASK, w->start, w->places, w->marks);
    memset(w->marks + w->count, 0, CHUNK * sizeof(uint16_t));
    memset(w->places + w->count, 0, COPY_RUN * sizeof(int32_t));
    w->event_count =
        w->loops.pack(w->marks, w->count, EVENT_MARK, 0, w->event_indices, w->event_marks);
    w->event_indices[w->event_count] = w->count;
    w->next = w->next_event = w->misses = 0;
    /* Blocks overlap by half at most, so that time stays linear even if their marks are useless. */
    s->sweep_from = s->position + whole / 2;
}
