/* Writes the tokens of one segment, and turns the effect of a match into tokens.
 *
 * A step that consumes nothing still makes a token, of no length, which is glued to the next.
 * Hosts show such a token only if it has a name.
 */

enum { TAB_STOP = 8, PROJECTED_FROM = 1 << 15 };

HOT_INLINE Kind kind_at(const Scanner *s, int32_t number) {
    return *(const Kind *)record_at(&s->kinds, number, WIDTH_OF(Kind));
}

/* In a quiet mode, it first takes the errors out of `kind`. */
HOT_INLINE int32_t kind_number(Scanner *s, Kind *kind) {
    if (s->tables.modes[kind->mode].is_quiet) {
        kind->role = kind->role == ERROR_ROLE ? (int32_t)TEXT_ROLE : kind->role;
        kind->reports = 0;
    }
    return intern(s, &s->kinds, (const int32_t *)kind, WIDTH_OF(Kind));
}

HOT_INLINE Kind plain_kind(int32_t role, int32_t name, int32_t mode, int32_t rule) {
    Kind kind = {role, name, mode, rule, 0, 1, false};
    return kind;
}

static void begin_segment(Scanner *s) {
    Output *out = &s->out;
    out->count = out->notes.count = out->hidden = 0;
    out->start = s->position;
    out->first_state = s->state;
    out->is_glued = false;
}

/* It is before the position while text from `more` waits for a token. */
HOT_INLINE int32_t last_end(const Scanner *s) {
    const Output *out = &s->out;
    return out->start + (out->count ? out->ends[out->count - 1] : 0);
}

/* How many more there will be by the stop, at the rate so far. Growing by steps would copy much. */
static int32_t project_growth(const Scanner *s, int32_t count) {
    int64_t done = s->position - s->out.start, left = s->out.stop - s->position;
    if (done < PROJECTED_FROM || left <= 0) return 0;
    int64_t more = left * count / done * 9 / 8;
    if (more > left) more = left;
    return more > INT32_MAX / 4 ? 0 : (int32_t)more;
}

OUT_OF_LINE bool grow_output(Scanner *s, int32_t tokens, int32_t notes) {
    Output *out = &s->out;
    Ints block = {out->ends, 2 * out->count, 2 * out->capacity};
    if (out->notes.capacity - out->notes.count < 3 * notes &&
        !grow_ints(s, &out->notes, 3 * notes + project_growth(s, out->notes.count)))
        return false;
    if (out->capacity - out->count >= tokens) return true;
    if (!grow_ints(s, &block, 2 * (tokens + project_growth(s, out->count)))) return false;
    out->ends = block.at;
    out->kinds = block.at + block.capacity / 2;
    memmove(out->kinds, block.at + out->capacity, (size_t)out->count * sizeof(int32_t));
    out->capacity = block.capacity / 2;
    return true;
}

HOT_INLINE bool reserve_tokens(Scanner *s, int32_t tokens, int32_t notes) {
    const Output *out = &s->out;
    bool fits =
        out->capacity - out->count >= tokens && out->notes.capacity - out->notes.count >= 3 * notes;
    return fits || grow_output(s, tokens, notes);
}

static void release_output(Scanner *s) {
    LEXLS_FREE(s->out.ends);
    LEXLS_FREE(s->out.notes.at);
    memset(&s->out, 0, sizeof s->out);
}

/* There is room for it. A token has one note at most, so a second replaces the first. */
static void add_note(Scanner *s, int32_t token, int32_t state, int32_t overread) {
    Ints *notes = &s->out.notes;
    if (!notes->count || notes->at[notes->count - 3] != token) notes->count += 3;
    notes->at[notes->count - 3] = token;
    notes->at[notes->count - 2] = state;
    notes->at[notes->count - 1] = overread;
}

HOT_INLINE void emit_token(Scanner *s, int32_t end, Kind kind, int32_t state, int32_t reach) {
    kind.glued |= end <= s->position;
    s->out.is_glued = kind.glued;
    s->out.hidden += !kind.name & (end == last_end(s));
    int32_t number = kind_number(s, &kind);
    if (!reserve_tokens(s, 1, 1)) return;
    if (state != s->state || reach > end + 1 || kind.reports)
        add_note(s, s->out.count, state, reach - end);
    s->out.ends[s->out.count] = end - s->out.start;
    s->out.kinds[s->out.count++] = number;
    s->state = state;
    s->position = greatest(s->position, end);
}

/* An INDENT for a block that opens, or a DEDENT for each that closes. */
static void emit_markers(Scanner *s, Kind kind, int32_t mode, int32_t change, int32_t reach) {
    kind.name = change > 0 ? s->tables.modes[mode].indent : s->tables.modes[mode].dedent;
    for (int32_t left = change > 0 ? change : -change; left > 0; left--)
        emit_token(s, last_end(s), kind, s->state, reach);
}

HOT_INLINE int32_t measure_units(Encoding encoding, const void *units, int32_t start, int32_t end) {
    int32_t position = start;
    for (; position + 4 <= end; position += 4) { /* the usual indent, with a branch for each four */
        uint32_t others = 0;
        UNROLLED
        for (ptrdiff_t i = 0; i < 4; i++) others |= unit_in(units, encoding, position + i) ^ ' ';
        if (others) break;
    }
    int64_t width = position - start;
    for (bool is_blank = true; position < end; position++) {
        uint32_t unit = unit_in(units, encoding, position);
        if (unit == '\n' || unit == '\r') {
            width = 0;
            is_blank = true;
        } else if (is_blank) {
            if (unit == ' ') width++;
            else if (unit == '\t') width += TAB_STOP - width % TAB_STOP;
            else if (unit == '\f') width = 0;
            else is_blank = false;
        }
    }
    return width > INT32_MAX ? INT32_MAX : (int32_t)width;
}

/* The width of the blanks that start the last line between two positions. */
HOT_INLINE int32_t measure_indentation(const Text *text, int32_t start, int32_t end) {
    return WITH_UNIT_SIZE(text, measure_units, text->piece.units, start, end);
}

/* Cuts the token at the captures that have a style. Of nested ones, the later part wins. */
HOT_INLINE int32_t cut_pieces(const Scanner *s, int32_t end, TokenPiece *pieces) {
    Part *parts = s->effect.parts, *last = parts + s->effect.last_styled;
    int32_t count = 0;
    for (int32_t left = s->effect.start; left < end; left = pieces[count++].end) {
        TokenPiece piece = {end, parts};
        for (Part *part = parts + 1; part <= last; part++) {
            if (part->end <= left || part->start == part->end || !(part->role | part->name))
                continue;
            if (part->start <= left) piece.part = part;
            piece.end = least(piece.end, part->start <= left ? part->end : part->start);
        }
        pieces[count] = piece;
    }
    return count;
}

/* The first piece speaks for the reports, the last for the reach, and a part's first for its name.
 */
OUT_OF_LINE void emit_pieces(Scanner *s, const Kind *whole, int32_t end, int32_t state,
                             int32_t reach) {
    Output *out = &s->out;
    TokenPiece *pieces = s->effect.pieces;
    int32_t count = cut_pieces(s, end, pieces);
    Kind kind = *whole;
    if (!reserve_tokens(s, count, 2)) return;
    bool is_reported = kind.reports && !s->tables.modes[kind.mode].is_quiet;
    if (state != s->state || is_reported) add_note(s, out->count, state, 1);
    int32_t *ends = out->ends + out->count, *kinds = out->kinds + out->count;
    kind.pieces = count;
    for (int32_t i = 0; i < count; i++) {
        Part *part = pieces[i].part;
        kind.role = part->role ? part->role : whole->role;
        kind.name = part->name;
        kind.glued = i + 1 < count || whole->glued;
        ends[i] = pieces[i].end - out->start;
        kinds[i] = kind_number(s, &kind);
        part->name = kind.reports = 0;
        kind.pieces = 1;
    }
    out->count += count;
    if (reach > end + 1) add_note(s, out->count - 1, state, reach - end);
    out->is_glued = whole->glued;
    s->position = end;
    s->state = state;
}

/* Shows the mode's watches each piece of `s->effect`, whose token has this role and end. */
OUT_OF_LINE void watch_pieces(Scanner *s, int32_t role, int32_t end) {
    Effect *e = &s->effect;
    int32_t count = cut_pieces(s, end, e->pieces);
    for (int32_t i = 0; i < count; i++) {
        const Part *part = e->pieces[i].part;
        int32_t first = 0;
        while (e->pieces[first].part != part) first++;
        watch_token(s, &e->state, &s->tables.modes[s->mode], part->role ? part->role : role,
                    first == i ? part->name : 0);
    }
    e->changes_state = true;
}

/* Carries out `s->effect`, whose token ends at `end` and is indented by `width`. */
HOT_INLINE void emit_effect(Scanner *s, int32_t end, int32_t width, int32_t reach) {
    Effect *e = &s->effect;
    int32_t role = e->parts[TOKEN_TEXT].role, change = 0;
    bool lines_up = true;
    if (!role) role = e->reports ? ERROR_ROLE : TEXT_ROLE;
    if (s->tables.modes[s->mode].watch_count && !e->more) watch_pieces(s, role, end);
    if (e->indent) change = indent_to(s, &e->state, width, &lines_up);
    int32_t state = e->changes_state || e->indent ? state_number(s, &e->state) : s->state;

    Kind kind = plain_kind(role, e->more ? 0 : e->parts[TOKEN_TEXT].name, s->mode, e->rule);
    kind.reports = e->reports;
    kind.glued = change || !lines_up;
    if (e->last_styled && !e->more && end > e->start) emit_pieces(s, &kind, end, state, reach);
    else emit_token(s, e->more ? last_end(s) : end, kind, state, reach);

    if (kind.glued) {
        Kind marker = plain_kind(WHITESPACE_ROLE, 0, s->mode, e->rule);
        emit_markers(s, marker, e->state.mode, change, last_end(s) + 1);
        if (!lines_up) {
            marker.reports = with_report(s, 0, BAD_DEDENT);
            emit_token(s, last_end(s), marker, state, reach);
        }
    }
    s->position = end;
    s->mode = e->state.mode;
}

/* Drops the tokens after the last sync point. */
static void roll_back(Scanner *s) {
    Output *out = &s->out;
    while (out->count && kind_at(s, out->kinds[out->count - 1]).glued) {
        int32_t end = last_end(s);
        out->count--;
        out->hidden -= !kind_at(s, out->kinds[out->count]).name && end == last_end(s);
    }
    while (out->notes.count && out->notes.at[out->notes.count - 3] >= out->count)
        out->notes.count -= 3;
    s->position = last_end(s);
    s->state = out->notes.count ? out->notes.at[out->notes.count - 2] : out->first_state;
}
