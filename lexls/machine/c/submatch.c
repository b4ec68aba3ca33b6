/* Divides a match into parts, and turns a part into a text that a state can hold.
 *
 * Captures and trailing context come down to one question: what is the longest front that leaves
 * a rest? The rest's automaton runs backwards to mark where it could start, then the front's runs
 * forwards. Work on a long match is remembered, because the next token may ask about the same text.
 */

enum { LONG_SPAN = 2 * CHECKPOINT };

/* Adds to the pool: `floor`, a count of words, and in those a bit for each distance from `end`
 * that says whether a rest can start there. */
static int32_t mark_rests(Scanner *s, int32_t row, int32_t floor, int32_t end) {
    Ints *pool = &s->memo.pool;
    int32_t marks = pool->count, position = end;
    append_pair(s, pool, floor, 0);
    while (row && s->status != SCAN_FAILED) {
        int32_t distance = end - position;
        if (distance / 32 == pool->at[marks + 1]) {
            pool->at[marks + 1]++;
            append(s, pool, 0);
            continue;
        }
        if (s->tables.moves[row]) ((uint32_t *)pool->at)[pool->count - 1] |= 1u << distance % 32;
        if (position <= floor) break;
        int32_t reading = position = position_before(&s->text, position);
        row = s->tables.moves[row + read_symbol(s, &reading)];
    }
    s->steps += end - position;
    return marks;
}

static bool rest_starts(const Scanner *s, int32_t marks, int32_t distance) {
    const int32_t *words = s->memo.pool.at + marks + 2;
    return distance >= 0 && distance / 32 < words[-1] &&
           ((uint32_t)words[distance / 32] >> distance % 32 & 1);
}

/* Marks that reach back to the start of the match serve every later question about this end. */
static int32_t long_rests(Scanner *s, int32_t rest, int32_t start, int32_t end) {
    MemoKey key = {MEMO_RESTS, 0, s->text.limit, end, 0, 0, rest};
    int32_t *known = recall(s, key);
    if (known && s->memo.pool.at[*known] <= start) return *known;
    int32_t marks = mark_rests(s, rest, s->effect.start, end);
    if (known) *known = marks;
    else remember(s, key, marks);
    return marks;
}

OUT_OF_LINE int32_t find_checked_cut(Scanner *s, int32_t front, int32_t rest, int32_t start,
                                     int32_t end) {
    const int32_t *moves = s->tables.moves;
    bool is_long = end - start > LONG_SPAN;
    int32_t marks = 0, best = -1, position = start;
    if (rest) marks = is_long ? long_rests(s, rest, start, end) : mark_rests(s, rest, start, end);
    if (s->status == SCAN_FAILED) return -1;
    int32_t first_key = s->memo.keys.count;
    for (int32_t row = front, before = start; row;) {
        if (is_long && is_checkpoint(before, position)) {
            MemoKey key = {MEMO_CUT, position, s->text.limit, end, row, front, rest};
            const int32_t *known = recall(s, key);
            if (known) {
                best = greatest(best, *known);
                break;
            }
            remember(s, key, position);
        }
        if (moves[row] && (!rest || rest_starts(s, marks, end - position))) best = position;
        if (position >= end) break;
        before = position;
        row = moves[row + read_symbol(s, &position)];
    }
    s->steps += position - start;
    for (int32_t *value = s->memo.values.at, i = first_key; i < s->memo.keys.count; i++)
        value[i] = best >= value[i] ? best : -1;
    if (rest && !is_long) s->memo.pool.count = marks;
    return best;
}

HOT_INLINE int32_t find_plain_cut(Encoding encoding, Scanner *s, int32_t row, int32_t start,
                                  int32_t end) {
    const int32_t *moves = s->tables.moves;
    int32_t best = -1, position = start;
    for (; row; row = moves[row + read_symbol_in(s, encoding, &position)]) {
        if (moves[row]) best = position;
        if (position >= end) break;
    }
    s->steps += position - start;
    return best;
}

/* The end of the longest front that leaves a rest, or -1. Row 0 takes any rest. */
HOT_INLINE int32_t find_cut(Scanner *s, int32_t front, int32_t rest, int32_t start, int32_t end) {
    if (rest || end - start > LONG_SPAN || end > s->text.limit)
        return find_checked_cut(s, front, rest, start, end);
    return WITH_UNIT_SIZE(&s->text, find_plain_cut, s, front, start, end);
}

static uint32_t lower_case(const Tables *tables, uint32_t character) {
    for (int32_t low = 0, high = tables->case_count; low < high;) {
        int32_t middle = (low + high) / 2;
        Case found = tables->cases[middle];
        if ((uint32_t)found.character == character) return (uint32_t)found.lower;
        if ((uint32_t)found.character < character) low = middle + 1;
        else high = middle;
    }
    return character;
}

/* The number of the characters between two positions, among the states' texts. */
static int32_t text_number(Scanner *s, int32_t start, int32_t end, bool is_lowered) {
    bool is_long = end - start > LONG_SPAN;
    MemoKey key = {is_lowered ? MEMO_LOWER_SUFFIX : MEMO_SUFFIX, 0, 0, end, 0, 0, 0};
    int32_t position = is_long ? start : end, number = 0;
    while (position < end && !number) {
        int32_t before = position;
        key.position = position = position_after(&s->text, position);
        const int32_t *known = is_checkpoint(before, position) ? recall(s, key) : NULL;
        if (known) number = *known;
    }
    s->steps += position - start;
    for (bool is_new = false; position > start; is_new = true) {
        int32_t before = position_before(&s->text, position), reading = before;
        key.position = position;
        if (is_long && is_new && is_checkpoint(before, position)) remember(s, key, number);
        uint32_t character = read_character(&s->text, &reading);
        number =
            prefixed_text(s, is_lowered ? lower_case(&s->tables, character) : character, number);
        position = before;
    }
    return number;
}
