/* The table that the sweep's lanes walk. It is made from the automaton, once a text is long enough
 * to pay for it.
 *
 * Where the automaton would die, this table leaves a *mark* and runs on into the next token. A mark
 * says two things, both true whatever the scanner's state is: what the automaton accepted since the
 * mark before, and in which mode the next token was begun. That mode is only a guess at what the
 * action will do, so the sweep checks it.
 */

/* A cell has the offset of the next row above its mark. A mark is 0 for none, the kind of a token
 * that has no action, or EVENT_MARK plus an event. Rows are padded to whole cache lines, which also
 * leaves the mark alone in the cell's low 16 bits. */
enum { MARK_BITS = 12, MARK_MASK = (1 << MARK_BITS) - 1, EVENT_MARK = 1 << (MARK_BITS - 1) };
enum { ROW_ALIGNMENT = 16, MOST_CELLS = 1 << (32 - MARK_BITS), MOST_COLUMNS = 256 };

/* Lanes read units. These take the place of the label and of the end of the text. */
enum { TAIL_COLUMN = 0, CR_COLUMN = END_SYMBOL };

enum { AFTER_OTHER, AFTER_LF, AFTER_CR, AT_START };

/* `row` is 0 in unmatched text. At a start, it says whether a line starts too. */
typedef struct {
    int32_t mode, row, after;
} LaneRow;

enum { NO_LABEL = 0, UNMATCHED_LABEL = -1 };

/* With `back`, the match also takes in the character at the mark, which the token gives back. */
typedef struct {
    int32_t label, back, next_mode;
} Event;

typedef struct {
    int32_t state;      /* the first in which lanes came to this mode; actions are tried in that */
    uint32_t starts[2]; /* rows: within a line, and at the start of one */
    bool is_met, is_ready;
} LaneMode;

typedef struct {
    Arena rows, events;
    Ints cells;
    int32_t stride, filled, budget;
    bool is_spent;
    LaneMode *modes;
    Event meanings[1 << MARK_BITS]; /* of each mark; a plain token is an event with no action */
} Lanes;

static int32_t meet_state(Scanner *s, Lanes *lanes, const State *state) {
    LaneMode *mode = &lanes->modes[state->mode];
    if (!mode->is_met) mode->state = state_number(s, state);
    mode->is_met = true;
    return state->mode;
}

/* What a label will probably do. If `is_plain`, it certainly does no more than style and `back`. */
typedef struct {
    int32_t mode, role, name;
    int64_t back;
    bool is_plain, keeps_nothing;
} Guess;

static Guess guess_effect(Scanner *s, Lanes *lanes, int32_t mode, int32_t label) {
    Guess guess = {mode, TEXT_ROLE, 0, 0, false, false};
    if (label == NO_LABEL) return guess;
    const Instruction *i = s->tables.code + s->tables.clauses[label].program;
    for (; i->op == OP_TRIM || (i->op == OP_STYLE && i->a == TOKEN_TEXT); i++) {
        if (i->op == OP_TRIM) guess.back += i->a;
        if (i->op == OP_STYLE && i->b) guess.role = i->b;
        if (i->op == OP_STYLE && i->c) guess.name = i->c;
    }
    guess.is_plain = i->op == OP_STOP;
    s->failures.count = 0;
    /* Any other program is tried on no text. */
    if (guess.is_plain || !run_label(s, label, lanes->modes[mode].state, 0, 0, false)) return guess;
    guess.mode = meet_state(s, lanes, &s->effect.state);
    guess.back = s->effect.trimmed + s->effect.back;
    guess.keeps_nothing = s->effect.keeps && s->effect.keep <= 0;
    return guess;
}

/* Whether a row accepts and has no move, so that the match is known on arrival. */
static bool is_last_row(const Tables *tables, int32_t row) {
    for (int32_t symbol = 1; symbol < tables->settings.width; symbol++)
        if (tables->moves[row + symbol]) return false;
    return tables->moves[row] != NO_LABEL;
}

/* A cell that leads to a row, which is added if it is new. Past the budget, nothing is valid. */
static uint32_t cell_to(Scanner *s, Lanes *lanes, int32_t mode, int32_t row, int32_t after) {
    LaneRow key = {mode, row, after};
    int32_t number = find_record(&lanes->rows, (const int32_t *)&key, WIDTH_OF(LaneRow));
    if (number < 0) {
        lanes->is_spent |= lanes->cells.count + lanes->stride > lanes->budget;
        if (lanes->is_spent || !reserve(s, &lanes->cells, lanes->stride)) return 0;
        number = add_record(s, &lanes->rows, (const int32_t *)&key, WIDTH_OF(LaneRow));
        lanes->cells.count = lanes->rows.count * lanes->stride;
    }
    return (uint32_t)(number * lanes->stride) << MARK_BITS;
}

static uint32_t event_mark(Scanner *s, Lanes *lanes, int32_t label, int32_t back, int32_t mode) {
    Event event = {label, back, mode};
    int32_t number = intern(s, &lanes->events, (const int32_t *)&event, WIDTH_OF(Event));
    lanes->is_spent |= number >= EVENT_MARK;
    uint32_t mark = EVENT_MARK | (uint32_t)number % EVENT_MARK;
    lanes->meanings[mark] = event;
    return mark;
}

static bool is_unusable(const Scanner *s, const Lanes *lanes) {
    return lanes->is_spent || s->status == SCAN_FAILED;
}

static int32_t column_symbol(int32_t column) {
    return column == CR_COLUMN ? (int32_t)NEWLINE_SYMBOL : column;
}

static int32_t column_after(int32_t column) {
    return column == CR_COLUMN ? AFTER_CR : column == NEWLINE_SYMBOL ? AFTER_LF : AFTER_OTHER;
}

static int32_t first_move(const Tables *tables, int32_t mode, bool at_line_start, int32_t column) {
    int32_t row = at_line_start ? tables->modes[mode].line_start : tables->modes[mode].start;
    return tables->moves[row + column_symbol(column)];
}

/* The first move of a token. It looks through rules that only hand a character to another mode. */
static uint32_t start_cell(Scanner *s, Lanes *lanes, int32_t mode, bool at_line_start,
                           int32_t column) {
    const Tables *tables = &s->tables;
    int32_t row = first_move(tables, mode, at_line_start, column);
    for (int hops = 0; hops < 4; hops++) {
        Guess guess = guess_effect(s, lanes, mode, tables->moves[row]);
        if (!(guess.back || guess.keeps_nothing) || !is_last_row(tables, row)) break;
        row = first_move(tables, mode = guess.mode, at_line_start, column);
    }
    uint32_t cell = cell_to(s, lanes, mode, row, column_after(column));
    return cell | event_mark(s, lanes, NO_LABEL, 0, mode);
}

/* The rows in which lanes start. They are filled at once, since others copy from them. */
static const uint32_t *lane_starts(Scanner *s, Lanes *lanes, int32_t number) {
    LaneMode *mode = &lanes->modes[number];
    for (int32_t at_line_start = 0; at_line_start < 2 && !mode->is_ready; at_line_start++) {
        uint32_t self = cell_to(s, lanes, number, at_line_start, AT_START);
        uint32_t row = mode->starts[at_line_start] = self >> MARK_BITS;
        for (int32_t column = 0; column < s->tables.settings.width; column++) {
            uint32_t cell = column ? start_cell(s, lanes, number, at_line_start, column) : self;
            if (!is_unusable(s, lanes)) lanes->cells.at[row + (uint32_t)column] = (int32_t)cell;
        }
    }
    mode->is_ready = true;
    return mode->starts;
}

/* How the cells are made in which one match ends. */
typedef struct {
    int32_t label, back;
    uint32_t start, start_mark, mark;
} Ending;

static Ending make_ending(Scanner *s, Lanes *lanes, LaneRow row, int32_t label, int32_t back) {
    Guess guess = guess_effect(s, lanes, row.mode, greatest(label, NO_LABEL));
    Ending ending = {label, back, 0, 0, 0};
    ending.start = lane_starts(s, lanes, guess.mode)[row.after != AFTER_OTHER];
    ending.start_mark = event_mark(s, lanes, NO_LABEL, 0, guess.mode);
    if (guess.is_plain && guess.back == back && !s->tables.modes[row.mode].watch_count) {
        Kind kind = plain_kind(guess.role, guess.name, row.mode, s->tables.clauses[label].rule);
        ending.mark = (uint32_t)kind_number(s, &kind);
    }
    Event event = {label, back, guess.mode};
    if (ending.mark && ending.mark < EVENT_MARK) lanes->meanings[ending.mark] = event;
    else ending.mark = event_mark(s, lanes, label, back, guess.mode);
    return ending;
}

HOT_INLINE uint32_t ending_cell(Scanner *s, Lanes *lanes, const Ending *ending, int32_t column) {
    if (is_unusable(s, lanes)) return 0;
    uint32_t first = (uint32_t)lanes->cells.at[ending->start + (uint32_t)column];
    uint32_t mark = first & MARK_MASK, next_row = first - mark;
    if (mark == ending->start_mark) return next_row | ending->mark;
    int32_t mode = lanes->meanings[mark].next_mode;
    return next_row | event_mark(s, lanes, ending->label, ending->back, mode);
}

/* Unmatched text certainly ends at a character that a rule with no guard matches by itself. */
static uint32_t unmatched_cell(Scanner *s, Lanes *lanes, LaneRow row, int32_t column) {
    const Tables *tables = &s->tables;
    int32_t first = first_move(tables, row.mode, row.after != AFTER_OTHER, column);
    if (!first) return cell_to(s, lanes, row.mode, 0, column_after(column));
    int32_t label = tables->moves[first];
    bool is_certain = label && !tables->clauses[label].is_guarded &&
                      tables->modes[row.mode].embeds == NO_VARIABLE;
    Ending ending = make_ending(s, lanes, row, is_certain ? UNMATCHED_LABEL : NO_LABEL, 0);
    return ending_cell(s, lanes, &ending, column);
}

/* A match that is known on arrival, and gives back that last character, ends here and now. */
static uint32_t moving_cell(Scanner *s, Lanes *lanes, LaneRow row, int32_t target, int32_t column) {
    int32_t label = s->tables.moves[target];
    if (guess_effect(s, lanes, row.mode, label).back != 1 || !is_last_row(&s->tables, target))
        return cell_to(s, lanes, row.mode, target, column_after(column));
    Ending ending = make_ending(s, lanes, row, label, 1);
    return ending_cell(s, lanes, &ending, column);
}

static void fill_lane_row(Scanner *s, Lanes *lanes, int32_t number) {
    LaneRow row = *(const LaneRow *)record_at(&lanes->rows, number, WIDTH_OF(LaneRow));
    if (row.after == AT_START) return;
    const int32_t *moves = s->tables.moves + row.row;
    Ending ending = make_ending(s, lanes, row, moves[0], 0);
    uint32_t cells[MOST_COLUMNS], moving = 0;
    int32_t width = s->tables.settings.width, moving_to = 0;
    cells[TAIL_COLUMN] = (uint32_t)(number * lanes->stride) << MARK_BITS;
    for (int32_t column = 1; column < width; column++) {
        int32_t target = moves[column_symbol(column)];
        if (column == NEWLINE_SYMBOL && row.after == AFTER_CR) {
            cells[column] = cell_to(s, lanes, row.mode, row.row, AFTER_LF);
        } else if (!row.row) {
            cells[column] = unmatched_cell(s, lanes, row, column);
        } else if (!target) {
            cells[column] = ending_cell(s, lanes, &ending, column);
        } else {
            if (target != moving_to) moving = moving_cell(s, lanes, row, target, column);
            moving_to = column > NEWLINE_SYMBOL && !(moving & MARK_MASK) ? target : 0;
            cells[column] = moving;
        }
    }
    memcpy(lanes->cells.at + (ptrdiff_t)number * lanes->stride, cells,
           (size_t)width * sizeof *cells);
}

/* Adds all the rows that lanes can reach from a state, and gives its starts; or NULL if that takes
 * too much. */
static const uint32_t *prepare_lanes(Scanner *s, Lanes *lanes, const State *state) {
    const uint32_t *starts = lane_starts(s, lanes, meet_state(s, lanes, state));
    while (lanes->filled < lanes->rows.count && !is_unusable(s, lanes))
        fill_lane_row(s, lanes, lanes->filled++);
    return is_unusable(s, lanes) ? NULL : starts;
}

static void release_lanes(Lanes *lanes) {
    release_arena(&lanes->rows);
    release_arena(&lanes->events);
    release_ints(&lanes->cells);
    LEXLS_FREE(lanes->modes);
}
