/* A scanner's life, and the loop that takes the quickest way to each next token. */

enum { SHORT_PIECE = 2000 };

LEXLS_API void scanner_delete(Scanner *s) {
    if (!s) return;
    Arena *arenas[] = {&s->states, &s->variables,    &s->blocks,
                       &s->texts,  &s->report_lists, &s->kinds};
    Ints *lists[] = {&s->text.lengths, &s->candidates, &s->failures, &s->listed, &s->attempts};
    for (size_t i = 0; i < sizeof arenas / sizeof(Arena *); i++) release_arena(arenas[i]);
    for (size_t i = 0; i < sizeof lists / sizeof(Ints *); i++) release_ints(lists[i]);
    forget_memo(s);
    release_sweep(s);
    release_output(s);
    LEXLS_FREE(s->repeat_block);
    LEXLS_FREE(s->effect.parts);
    LEXLS_FREE(s->effect.pieces);
    LEXLS_FREE(s->effect.values);
    LEXLS_FREE(s);
}

LEXLS_API Scanner *scanner_new(const int32_t *words, VectorLevel level) {
    Scanner *s = (Scanner *)LEXLS_REALLOC(NULL, sizeof(Scanner));
    if (!s) return NULL;
    memset(s, 0, sizeof *s);
    s->tables = read_tables(words);
    s->vector_level = level;
    for (uint32_t unit = 0, range = 0; unit < 128; unit++) {
        const Range *next = &s->tables.ranges[range + 1];
        range += (int32_t)range + 1 < s->tables.range_count && (uint32_t)next->first == unit;
        s->text.ascii[unit] = unit == '\r' ? 0 : s->tables.ranges[range].symbol;
    }
    /* Short candidates differ with the start, so only what lies past them can be remembered. */
    for (int32_t i = 0; i < s->tables.clause_count; i++)
        if (s->tables.clauses[i].is_guarded) s->grace = SHORT_MATCH;

    size_t parts = (size_t)s->tables.settings.parts;
    s->effect.parts = (Part *)allocate_zeros(s, parts * sizeof(Part));
    s->effect.pieces = (TokenPiece *)allocate_zeros(s, 2 * parts * sizeof(TokenPiece));
    s->effect.values = (int32_t *)allocate_zeros(s, (size_t)variables_width(s) * sizeof(int32_t));
    if (s->status != SCAN_FAILED) {
        Kind first = plain_kind(TEXT_ROLE, 0, 0, 0);
        kind_number(s, &first);
        start_states(s);
    }
    Piece nothing = {"", 0, UNITS_LATIN1, true, true};
    scanner_load(s, nothing, 0, 0);
    if (s->status != SCAN_FAILED) return s;
    scanner_delete(s);
    return NULL;
}

LEXLS_API void scanner_load(Scanner *s, Piece piece, int32_t position, int32_t state) {
    if (s->status == SCAN_FAILED) return;
    load_text(&s->text, piece);
    forget_memo(s);
    s->status = SCAN_PAUSED;
    size_repeats(s, piece.length);
    s->position = position;
    s->state = state;
    s->mode = state_at(s, state).mode;
    s->idle_at = -1;
    s->region_count = 0;
    clear_ints(&s->attempts);
    restart_sweep(s);
    /* With a short piece it may be idle for long, so it keeps little. */
    if (piece.length < SHORT_PIECE && s->out.capacity > SMALL_BLOCK) release_output(s);
    begin_segment(s);
    enter_regions(s, state);
}

LEXLS_API Status scanner_advance(Scanner *s, int32_t stop) {
    scanner_begin(s, stop);
    return scanner_extend(s, stop);
}

LEXLS_API void scanner_begin(Scanner *s, int32_t stop) {
    begin_segment(s);
    s->out.stop = least(stop, s->text.piece.length);
    reserve_tokens(s, (s->out.stop - s->position) / 3, 0); /* enough for most texts */
}

LEXLS_API Status scanner_extend(Scanner *s, int32_t stop) {
    int32_t end = s->text.piece.is_last ? s->text.piece.length : -1;
    while (s->status == SCAN_PAUSED &&
           (s->position < stop || s->position == end || s->out.is_glued)) {
        int32_t horizon = s->position < s->text.mark_end ? 0 : find_horizon(s);
        if (sweep_tokens(s, stop, horizon)) continue;
        Walk walk = walk_to_death(s, horizon);
        if (!walk.label || !take_match(s, walk.label, walk.end, walk.reach)) take_step(s);
    }
    if (s->status == SCAN_STARVED) roll_back(s);
    return s->status;
}

LEXLS_API Segment scanner_segment(const Scanner *s) {
    const Output *out = &s->out;
    Segment segment = {out->first_state, out->count, out->notes.count / 3, out->hidden,
                       out->ends,        out->kinds, out->notes.at};
    return segment;
}

LEXLS_API Segment scanner_take_segment(Scanner *s) {
    Segment segment = scanner_segment(s);
    memset(&s->out, 0, sizeof s->out);
    return segment;
}

LEXLS_API int32_t scanner_position(const Scanner *s) { return s->position; }
LEXLS_API int32_t scanner_state(const Scanner *s) { return s->state; }
LEXLS_API int64_t scanner_steps(const Scanner *s) { return s->steps; }

LEXLS_API int64_t scanner_interned(const Scanner *s) {
    return (int64_t)s->states.count + s->variables.count + s->blocks.count + s->texts.count;
}

LEXLS_API int32_t scanner_kind_count(const Scanner *s) { return s->kinds.count; }
LEXLS_API Kind scanner_kind(const Scanner *s, int32_t kind) { return kind_at(s, kind); }

LEXLS_API int32_t scanner_last_report(const Scanner *s, int32_t *reports) {
    const int32_t *cell = record_at(&s->report_lists, *reports, 2);
    *reports = cell[1];
    return cell[0];
}

LEXLS_API int32_t scanner_state_count(const Scanner *s) { return s->states.count; }
LEXLS_API State scanner_state_record(const Scanner *s, int32_t state) { return state_at(s, state); }
