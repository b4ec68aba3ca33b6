/* Steps that have been taken before, so that neither a program nor any interning has to run.
 *
 * Most actions read no text, so what a label did in a state is what it will do there again. Most
 * others depend on one number, the *shape*: the width of the indentation, or which parts are empty.
 */

enum { NO_SHAPE = -1, TOKEN_END_CUT = REPEATED_CUTS };

HOT_INLINE Repeat *repeat_slot(Scanner *s, int32_t state, int32_t label, int32_t shape) {
    uint32_t hash = (uint32_t)state * 0x9E3779B1u + (uint32_t)label * 0x85EBCA6Bu;
    return &s->repeats[(hash + (uint32_t)shape * 0x27D4EB2Fu) >> s->repeat_shift];
}

HOT_INLINE bool is_repeat_of(const Repeat *repeat, int32_t state, int32_t label, int32_t shape) {
    return !((repeat->state ^ state) | (repeat->label ^ label) | (repeat->shape ^ shape));
}

/* The cache is small for an edit, and grows for a long text. */
static void size_repeats(Scanner *s, int32_t length) {
    int32_t bits = length < 1 << 12 ? 8 : length < 1 << 16 ? 10 : 13;
    if (s->repeats && s->repeat_shift == 32 - bits) return;
    char *block = (char *)resize(s, NULL, (sizeof(Repeat) << bits) + CACHE_LINE);
    if (!block) return;
    LEXLS_FREE(s->repeat_block);
    s->repeat_block = block;
    block += CACHE_LINE - (uintptr_t)block % CACHE_LINE;
    s->repeats = (Repeat *)memset(block, 0xFF, sizeof(Repeat) << bits); /* of no state */
    s->repeat_shift = 32 - bits;
}

/* The tokens from `first` on took the scanner from `state` to where it is. Returns false if an
 * entry cannot hold that. */
static bool describe_step(const Scanner *s, int32_t first, int32_t state, int32_t label,
                          Repeat *repeat) {
    Repeat start = {state,  label,    NO_SHAPE, s->state, {0}, (uint16_t)s->mode,
                    0xFFFF, BY_STATE, 0,        0,        0};
    if (s->status == SCAN_FAILED || s->out.count - first > REPEATED_TOKENS ||
        greatest(s->kinds.count, s->mode) > (int32_t)UINT16_MAX)
        return false;
    *repeat = start;
    repeat->is_noted = (int8_t)(state != s->state || kind_at(s, s->out.kinds[first]).reports);
    for (int32_t token = first; token < s->out.count; token++)
        repeat->kinds[repeat->count++] = (uint16_t)s->out.kinds[token];
    return true;
}

/* Returns false if a token ends neither at a cut nor with the last. */
static bool describe_cuts(const Scanner *s, int32_t first, Repeat *repeat) {
    for (int32_t i = 0; i < repeat->count; i++) {
        int32_t end = s->out.start + s->out.ends[first + i], cut = 0;
        if (end == s->position) continue;
        while (cut < s->effect.cut_count && s->effect.cuts[cut] != end) cut++;
        if (cut == s->effect.cut_count) return false;
        repeat->cuts ^= (uint16_t)((TOKEN_END_CUT ^ cut) << 4 * i);
    }
    return true;
}

/* The step of `s->effect`, which has made the tokens from `first` on. */
OUT_OF_LINE void note_repeat(Scanner *s, int32_t first, int32_t state, int32_t label,
                             int32_t width) {
    const Effect *e = &s->effect;
    bool is_divided = e->cut_count || e->last_styled;
    int64_t back = is_divided ? e->back : e->trimmed + e->back;
    Repeat repeat;
    if (back > CHECKPOINT || (is_divided && (e->indent || back || !e->division)) ||
        !describe_step(s, first, state, label, &repeat) || !describe_cuts(s, first, &repeat))
        return;
    repeat.back = (int8_t)back;
    if (is_divided || e->indent) {
        Repeat *measure = repeat_slot(s, state, label, NO_SHAPE);
        repeat.basis = is_divided ? BY_DIVISION : BY_INDENTATION;
        *measure = repeat;
        measure->after = is_divided ? (int32_t)(e->division - s->tables.code) : 0;
        repeat.shape = is_divided ? (int32_t)e->shape : width;
    }
    *repeat_slot(s, state, label, repeat.shape) = repeat;
}

/* Gives the end of the notes. It writes one in any case: a branch would be hard to predict. */
HOT_INLINE int32_t *write_repeat_note(const Repeat *repeat, int32_t token, int32_t *note) {
    int32_t after = repeat->after;
    int32_t *next = note + (ptrdiff_t)3 * repeat->is_noted;
    note[0] = token;
    note[1] = after;
    note[2] = 1;
    return next;
}

/* The most common step of all: one token, which read no further than the next character. */
HOT_INLINE void take_one_token(Scanner *s, const Repeat *repeat, int32_t end) {
    Output *out = &s->out;
    int32_t token = out->count++, *note = out->notes.at + out->notes.count;
    out->notes.count += (int32_t)(write_repeat_note(repeat, token, note) - note);
    out->ends[token] = end - out->start;
    out->kinds[token] = repeat->kinds[0];
    out->is_glued = false;
    s->position = end;
    s->state = repeat->after;
    s->mode = repeat->mode_after;
}

/* Returns false if the step for this match is not known. */
HOT_INLINE bool take_repeat(Scanner *s, int32_t label, int32_t match_end, int32_t reach) {
    const Repeat *repeat = repeat_slot(s, s->state, label, NO_SHAPE);
    int32_t start = s->position, end, shape = NO_SHAPE;
    if (!is_repeat_of(repeat, s->state, label, NO_SHAPE)) return false;
    if (!(repeat->basis | repeat->back | (reach - match_end - 1))) {
        if (reserve_tokens(s, 1, 1)) take_one_token(s, repeat, match_end);
        return true;
    }
    if (repeat->basis == BY_DIVISION) {
        note_attempt(s, start, reach);
        start_parts(s, start, match_end);
        divide_match(s, s->tables.code + repeat->after);
        end = s->effect.parts[TOKEN_TEXT].end;
        shape = (int32_t)s->effect.shape;
    } else {
        end = retreat(&s->text, match_end, repeat->back, start);
        if (repeat->basis == BY_INDENTATION) shape = measure_indentation(&s->text, start, end);
    }
    if (shape != NO_SHAPE) repeat = repeat_slot(s, s->state, label, shape);
    if (end <= start || !is_repeat_of(repeat, s->state, label, shape)) return false;
    if (!reserve_tokens(s, REPEATED_TOKENS, 2)) return true;

    Output *out = &s->out;
    Repeat step = *repeat;
    int32_t first = out->count, origin = out->start, *cuts = s->effect.cuts;
    int32_t *ends = out->ends + first, *kinds = out->kinds + first;
    cuts[TOKEN_END_CUT] = end;
    UNROLLED
    for (ptrdiff_t i = 0; i < REPEATED_TOKENS; i++) {
        ends[i] = cuts[step.cuts >> 4 * i & 0xF] - origin;
        kinds[i] = step.kinds[i];
    }
    int32_t *past = write_repeat_note(&step, first, out->notes.at + out->notes.count);
    out->notes.count = (int32_t)(past - out->notes.at);
    out->count = first + step.count;
    if (reach > end + 1) add_note(s, out->count - 1, step.after, reach - end);
    out->is_glued = (step.basis == BY_INDENTATION) & (step.count > 1); /* by an INDENT or DEDENT */
    s->position = end;
    s->state = step.after;
    s->mode = step.mode_after;
    return true;
}
