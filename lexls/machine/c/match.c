/* The longest match: walk the automaton until it dies, then take the best candidate on the way.
 *
 * A failed long attempt makes the next token read the same text again. So where text is read a
 * second time, what came of each (row, position) is remembered, and time stays linear (Reps, 1998).
 */

HOT_INLINE bool is_rereading(const Scanner *s, int32_t position) {
    return position + CHECKPOINT < s->memo.furthest;
}

HOT_INLINE int32_t start_row(const Scanner *s, int32_t mode, int32_t position) {
    const Mode *rows = &s->tables.modes[mode];
    return starts_line(&s->text, position) ? rows->line_start : rows->start;
}

/* Every attempt goes through this, before any of its programs runs. */
HOT_INLINE void note_attempt(Scanner *s, int32_t start, int32_t reach) {
    if (s->memo.keys.count && !is_rereading(s, start)) forget_memo(s);
    s->reach = reach;
    s->memo.furthest = greatest(s->memo.furthest, reach);
}

/* Candidates are pairs of an end and a label, shortest first. Those that end past `short_end` are
 * long. This drops the ones that can no longer be tried: all, or a long one with the same label. */
static void add_candidate(Scanner *s, int32_t short_end, int32_t end, int32_t label) {
    Ints *list = &s->candidates;
    if (!s->tables.clauses[label].is_guarded) list->count = 0;
    for (int32_t i = list->count - 2; i >= 0 && list->at[i] > short_end; i -= 2) {
        if (list->at[i + 1] != label) continue;
        list->count -= 2;
        memmove(list->at + i, list->at + i + 2, (size_t)(list->count - i) * sizeof(int32_t));
        break;
    }
    append_pair(s, list, end, label);
}

/* Points the keys from `first_key` on at the pool's: the reach, a count, and the candidates. */
static void remember_walk(Scanner *s, int32_t first_key, int32_t grace_end, int32_t reach) {
    Ints *pool = &s->memo.pool, *list = &s->candidates;
    int32_t outcome = pool->count, first = 0;
    while (first < list->count && list->at[first] <= grace_end) first += 2;
    append_pair(s, pool, reach, list->count - first);
    for (int32_t i = first; i < list->count; i++) append(s, pool, list->at[i]);
    for (int32_t i = first_key; i < s->memo.keys.count; i++) s->memo.values.at[i] = outcome;
}

/* Fills `s->candidates`, and gives the last position at which a match is short. */
static int32_t walk_for_candidates(Scanner *s, int32_t row, int32_t start) {
    const int32_t *moves = s->tables.moves;
    bool remembers = is_rereading(s, start);
    int32_t limit = s->text.limit, reach = limit + 1, position = start, short_end = start;
    int32_t first_key = s->memo.keys.count;
    s->candidates.count = 0;
    for (int32_t length = 1; position <= limit; length++) {
        int32_t before = position;
        row = moves[row + read_symbol(s, &position)];
        if (!row) {
            reach = before + 1;
            break;
        }
        if (length <= SHORT_MATCH) short_end = position;
        if (moves[row]) add_candidate(s, short_end, position, moves[row]);
        if (!remembers || length <= s->grace || !is_checkpoint(before, position)) continue;
        MemoKey key = {MEMO_WALK, position, limit, 0, row, 0, 0};
        const int32_t *known = recall(s, key);
        if (known && s->status != SCAN_FAILED) {
            const int32_t *outcome = s->memo.pool.at + *known;
            for (const int32_t *at = outcome + 2; at < outcome + 2 + outcome[1]; at += 2)
                if (at[0] > position) add_candidate(s, short_end, at[0], at[1]);
            reach = outcome[0];
            break;
        }
        if (!known) remember(s, key, 0);
    }
    s->steps += position - start;
    if (s->memo.keys.count > first_key)
        remember_walk(s, first_key, s->grace ? short_end : 0, reach);
    note_attempt(s, start, reach);
    return short_end;
}

/* `s->failures` has pairs: a program whose guard has failed, and whether it read the text. */
static int32_t find_failure(const Scanner *s, int32_t program) {
    int32_t i = s->failures.count - 2;
    while (i >= 0 && s->failures.at[i] != program) i -= 2;
    return i;
}

/* Runs the first clause of a label whose guard holds. */
HOT_INLINE bool run_label(Scanner *s, int32_t label, int32_t state, int32_t start, int32_t end,
                          bool is_long) {
    for (; label; label = s->tables.clauses[label].otherwise) {
        const Clause *clause = &s->tables.clauses[label];
        int32_t failure = find_failure(s, clause->program);
        if (failure >= 0 && (is_long || !s->failures.at[failure + 1])) continue;
        if (run_clause(s, clause, state, start, end)) {
            for (int32_t i = 1; i < s->failures.count; i += 2)
                s->effect.reads_text |= s->failures.at[i] != 0;
            return true;
        }
        bool by_text = s->effect.reads_text || s->effect.cut_count;
        if (failure < 0) append_pair(s, &s->failures, clause->program, by_text);
    }
    return false;
}

HOT_INLINE bool is_starved(const Scanner *s) {
    return s->reach > s->text.limit && !s->text.is_final;
}

/* The label of the longest match whose guard holds, with its effect in `s->effect`; or 0.
 * Callers ask `is_starved` before they trust a 0. */
static int32_t longest_match(Scanner *s, int32_t state, int32_t start) {
    int32_t row = start_row(s, state_at(s, state).mode, start);
    int32_t short_end = walk_for_candidates(s, row, start);
    s->failures.count = 0;
    for (int32_t i = s->candidates.count - 2; i >= 0 && !is_starved(s); i -= 2) {
        int32_t end = s->candidates.at[i], label = s->candidates.at[i + 1];
        if (run_label(s, label, state, start, end, end > short_end)) return label;
    }
    return 0;
}

/* The first position from this one on whose character could start a match, or the limit. */
static int32_t next_possible_start(Scanner *s, int32_t mode, int32_t position) {
    int32_t first = position;
    for (int32_t after = position; position < s->text.limit; position = after) {
        int32_t row = start_row(s, mode, position);
        if (s->tables.moves[row + read_symbol(s, &after)]) break;
    }
    s->steps += position - first;
    return position;
}

typedef struct {
    int32_t label, end, reach;
} Walk;

HOT_INLINE Walk walk_to_death_in(Encoding encoding, Scanner *s, int32_t horizon) {
    const int32_t *moves = s->tables.moves;
    int32_t position = s->position, row = start_row(s, s->mode, position);
    Walk walk = {0, position, 0};
    while (position < horizon) {
        int32_t after = position, target = moves[row + read_symbol_in(s, encoding, &after)];
        /* In a loop of its own, a row that stays put makes no load wait for the one before. */
        while (target == row && after < horizon) {
            position = after;
            target = moves[row + read_symbol_in(s, encoding, &after)];
        }
        int32_t label = moves[row];
        walk.label = label ? label : walk.label;
        walk.end = label ? position : walk.end;
        if (!target) {
            walk.reach = position + 1;
            break;
        }
        row = target;
        position = after;
    }
    s->steps += position - s->position + 1;
    return walk;
}

/* The usual case: only the last label counts. The label is 0 if the walk gets to `horizon`. */
OUT_OF_LINE Walk walk_to_death(Scanner *s, int32_t horizon) {
    if (is_rereading(s, s->position)) horizon = least(horizon, s->position + CHECKPOINT);
    Walk walk = WITH_UNIT_SIZE(&s->text, walk_to_death_in, s, horizon);
    if (walk.reach) note_attempt(s, s->position, walk.reach);
    else walk.label = 0;
    return walk;
}
