/* The fast way through a long text. It gives exactly the tokens that `take_step` would.
 *
 * Tokens with no action are copied from a block's marks in bulk, and the others are repeats or go
 * through `take_match`. Where the block began a token in the wrong mode, or a match has rolled
 * back, the scanner takes single steps until it agrees with the block again.
 */

/* A wrong guess can last. So many single steps cost about as much as a new short block. */
enum { FEW_MISSES = 24 };

/* One past the last mark to take: the first from `stop` on, but none that read the horizon. */
static int32_t mark_limit(const Sweep *w, int32_t first, int32_t stop, int32_t horizon) {
    const int32_t *ends = w->places;
    int32_t high = w->count, bound = least(stop, horizon);
    if (ends[high - 1] < bound) return high;
    for (int32_t low = first; low < high;) {
        int32_t middle = (low + high) / 2;
        if (ends[middle] < bound) low = middle + 1;
        else high = middle;
    }
    return high + (high < w->count && ends[high] < horizon);
}

/* Copies whole runs, so it writes a little past `count`. */
HOT_INLINE void copy_plain_tokens(const int32_t *UNALIASED places, const uint16_t *UNALIASED marks,
                                  ptrdiff_t count, int32_t start, int32_t *UNALIASED ends,
                                  int32_t *UNALIASED kinds) {
    ptrdiff_t done = 0;
    do {
        for (ptrdiff_t i = 0; i < COPY_RUN; i++) ends[done + i] = places[done + i] - start;
        for (ptrdiff_t i = 0; i < COPY_RUN; i++) kinds[done + i] = marks[done + i];
    } while ((done += COPY_RUN) < count);
}

/* The mode in which the block began the token at the position. */
HOT_INLINE int32_t guessed_mode(const Sweep *w) {
    return w->lanes.meanings[w->marks[w->next]].next_mode;
}

/* Modes that share rules share rows too, so a token begun in the wrong one can still be right. */
HOT_INLINE bool starts_alike(const Scanner *s, const Sweep *w) {
    int32_t column = w->columns[s->position - w->start];
    bool at_line_start = starts_line(&s->text, s->position);
    int32_t row = first_move(&s->tables, s->mode, at_line_start, column);
    return row && row == first_move(&s->tables, guessed_mode(w), at_line_start, column);
}

/* Takes the marks after `w->next` and before `limit`, for as long as each is plain or a repeat by
 * state, and was begun in the right mode. */
HOT_INLINE void take_known_marks(Scanner *s, Sweep *w, int32_t limit) {
    Output *out = &s->out;
    int32_t *ends = out->ends, *kinds = out->kinds, *note = out->notes.at + out->notes.count;
    int32_t state = s->state, mode = s->mode, start = out->start;
    ptrdiff_t count = out->count, index = w->next + 1, event = w->next_event;
    for (bool agrees = true; agrees; event++) {
        ptrdiff_t run = least(w->event_indices[event], limit) - index;
        copy_plain_tokens(w->places + index, w->marks + index, run, start, ends + count,
                          kinds + count);
        count += run;
        index += run;
        if (index == limit) break;
        const Event *found = &w->lanes.meanings[w->event_marks[event]];
        const Repeat *repeat = repeat_slot(s, state, found->label, NO_SHAPE);
        if (!is_repeat_of(repeat, state, found->label, NO_SHAPE) ||
            ((repeat->back ^ found->back) | (repeat->basis ^ BY_STATE)))
            break;
        mode = repeat->mode_after;
        agrees = mode == found->next_mode;
        state = repeat->after;
        kinds[count] = repeat->kinds[0];
        note = write_repeat_note(repeat, (int32_t)count, note);
        ends[count++] = w->places[index++] - start;
    }
    out->is_glued &= count == out->count;
    out->count = (int32_t)count;
    out->notes.count = (int32_t)(note - out->notes.at);
    s->position = w->places[index - 1];
    s->state = state;
    s->mode = mode;
    w->next = (int32_t)index - 1;
    w->next_event = (int32_t)event;
}

/* Takes a mark whose step is not known yet, or depends on its text. */
HOT_INLINE bool take_event(Scanner *s, Event event, int32_t end) {
    Repeat repeat;
    if (event.label == NO_LABEL) return false;
    if (event.label != UNMATCHED_LABEL)
        return take_match(s, event.label, event.back ? position_after(&s->text, end) : end,
                          end + 1);
    emit_token(s, end, own_kind(s, ERROR_ROLE, UNMATCHED_TEXT), s->state, end + 1);
    if (describe_step(s, s->out.count - 1, s->state, UNMATCHED_LABEL, &repeat))
        *repeat_slot(s, s->state, UNMATCHED_LABEL, NO_SHAPE) = repeat;
    return true;
}

/* Takes marks for as long as each ends the scanner's next match. Mark `w->next` is at the position.
 */
OUT_OF_LINE void take_marks(Scanner *s, Sweep *w, int32_t stop, int32_t horizon) {
    int32_t limit = mark_limit(w, w->next + 1, stop, horizon);
    for (; w->next + 1 < limit && s->position == w->places[w->next]; w->next++) {
        while (w->event_indices[w->next_event] <= w->next) w->next_event++;
        if (guessed_mode(w) == s->mode) {
            if (!reserve_tokens(s, limit - w->next + COPY_RUN, w->event_count - w->next_event + 1))
                return;
            take_known_marks(s, w, limit);
        }
        if (w->next + 1 == limit || (guessed_mode(w) != s->mode && !starts_alike(s, w))) return;
        Event event = w->lanes.meanings[w->marks[w->next + 1]];
        if (!take_event(s, event, w->places[w->next + 1]) || s->status == SCAN_FAILED) return;
    }
}

/* Returns false if the next token needs a step of its own. */
HOT_INLINE bool sweep_tokens(Scanner *s, int32_t stop, int32_t horizon) {
    Sweep *w = s->sweep;
    if (s->position >= s->sweep_from &&
        (!w || !w->count || w->places[w->count - 1] <= s->position)) {
        bool was_useless = w && w->misses > FEW_MISSES;
        if (w && !was_useless) w->patience = 0;
        walk_block(s, was_useless);
    } else if (w && w->misses > FEW_MISSES + w->patience && s->sweep_from != INT32_MAX) {
        w->patience = least(2 * w->patience + FEW_MISSES, LONG_LANE);
        walk_block(s, true);
    }
    w = s->sweep;
    if (!w || s->status == SCAN_FAILED) return false;
    while (w->next < w->count && w->places[w->next] < s->position) w->next++;
    int32_t tokens = s->out.count;
    if (w->next + 1 < w->count && w->places[w->next] == s->position)
        take_marks(s, w, stop, horizon);
    w->misses = s->out.count > tokens + 2 ? 0 : least(w->misses + 1, LONGEST_PIECE);
    return s->out.count > tokens;
}
