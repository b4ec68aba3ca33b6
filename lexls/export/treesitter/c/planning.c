/* Plans one line from the machine's tokens.
 *
 * If each line had an opener that is never closed, each plan would read to the end of the text. So
 * when plans read far over the same text twice, the machine scans all of that piece, and later
 * plans take its tokens and read nothing. Their sequels have a *bookmark*: a hash of the piece and
 * of the place in it, so that tree-sitter reuses none of them after an edit anywhere in the piece.
 */

enum { LINE_TOKENS = 24, FAR_READ = 256, MOST_RECORDS = 4096, GROUP_BITS = 3 };

/* A place between the segment's tokens. */
typedef struct {
    int32_t token, note, position, state;
} Place;

typedef struct {
    Scanner *machine;
    Reading text;
    Segment tokens;
    Place next;       /* the first token that is in no plan yet */
    bool is_kept;     /* whether the next plan may take it */
    uint64_t hash;    /* of a piece that is kept */
    int32_t far_left; /* of the latest far read, past the latest plan */
    int32_t wanted;   /* by the next read */
    Sequel sequel;    /* the latest that was written */
    Saved saved;
} Planner;

static void forget_machine(Planner *p) {
    scanner_delete(p->machine);
    LEXLS_FREE(p->text.units);
    memset(&p->text, 0, sizeof p->text);
    p->machine = NULL;
    p->is_kept = false;
    p->sequel.size = 0;
}

/* Fills `p->tokens`, from the sequel that is left in `p->saved`. */
static bool scan_piece(Planner *p, TSLexer *lexer, bool follows_on) {
    const uint8_t *sequel = p->saved.bytes + p->saved.start;
    size_t size = p->saved.end - p->saved.start;
    /* The machine never drops a state that it has met. */
    if (p->machine && scanner_interned(p->machine) > MOST_RECORDS) forget_machine(p);
    if (!p->machine) p->machine = scanner_new(table_words, VECTOR_NONE);
    if (!p->machine) return false;

    bool is_known = follows_on && p->sequel.size;
    int32_t state = is_known ? p->sequel.state : restored_state(p->machine, sequel, size);
    Status status = scan_first_line(p->machine, state, !size || !(*sequel & WITHIN_LINE), &p->text,
                                    lexer, follows_on ? p->wanted : 0);
    int32_t unscanned = p->text.length - scanner_position(p->machine);
    p->is_kept = unscanned > FAR_READ && p->far_left > 0;
    if (unscanned > FAR_READ) p->far_left = p->text.length - 1;
    if (p->is_kept) {
        status = scanner_extend(p->machine, p->text.length);
        p->hash = hash_piece(&p->text);
    }
    Place first = {0, 0, 1, state};
    p->tokens = scanner_segment(p->machine);
    p->next = first;
    return status != SCAN_FAILED;
}

/* Moves past one token, and gives its kind. */
static Kind pass_token(const Planner *p, Place *place) {
    const int32_t *notes = p->tokens.notes;
    if (place->note < 3 * p->tokens.note_count && notes[place->note] == place->token) {
        place->state = notes[place->note + 1];
        place->note += 3;
    }
    place->position = 1 + p->tokens.ends[place->token];
    return scanner_kind(p->machine, p->tokens.kinds[place->token++]);
}

/* A sync point. Whitespace is left to the next plan if it can be, since there it needs no token. */
static Place find_plan_end(const Planner *p) {
    Place place = p->next, end = place;
    int32_t count = 0;
    for (bool is_bare = true; place.token < p->tokens.count;) {
        int32_t start = place.position;
        Kind kind = pass_token(p, &place);
        bool is_shown = place.position > start && role_tokens[kind.role] != BLANK_TOKEN;
        count += is_shown;
        if (kind.glued && place.token < p->tokens.count) continue;
        if (count > LINE_TOKENS && end.token > p->next.token) break;
        if (is_shown || is_bare) end = place;
        is_bare &= !is_shown;
    }
    return end;
}

/* Tokens that the machine cannot stop between may be too many. Then the last become plain text. */
static void write_plan(Planner *p, int level, Place end) {
    Saved *saved = &p->saved;
    size_t room = sizeof saved->bytes - p->sequel.size - 1 - (size_t)2 * LONGEST_PLANNED;
    Place place = p->next;
    int32_t planned = place.position;
    saved->start = saved->end = 0;
    while (level-- > 0) {
        Planned inner_start = {LINE_START + level, 0, 0};
        put_planned(saved, inner_start);
    }
    while (place.token < end.token && saved->end <= room) {
        int32_t start = place.position, symbol = role_tokens[pass_token(p, &place).role];
        Planned token = {symbol, start - planned, place.position - start};
        if (symbol == BLANK_TOKEN || !token.length) continue;
        put_planned(saved, token);
        planned = place.position;
    }
    Planned rest = {place.token < end.token ? TEXT_TOKEN : BLANK_TOKEN, 0, end.position - planned};
    if (rest.length) put_planned(saved, rest);
    put_number(saved, 0);
    memcpy(saved->bytes + saved->end, p->sequel.bytes, p->sequel.size);
    saved->end += p->sequel.size;
}

/* One line in 8 starts a group, one in 64 a group of groups, and so on. The line's own text
 * decides, so an edit leaves all other groups as they were, for tree-sitter to reuse whole. */
static int group_level(const Reading *text, int32_t start, int32_t end) {
    uint32_t sum = 0; /* a hash of each unit in turn would be slow */
    for (int32_t i = start; i < end; i++) sum = 9 * sum + text->units[i];
    uint64_t hash = add_to_hash(add_to_hash(1, sum), 0);
    int level = 0;
    while (level < GROUP_LEVELS && !(hash >> (64 - GROUP_BITS * (level + 1)))) level++;
    return level;
}

/* Makes the empty token that starts a line. Returns false if out of memory. */
static bool plan_line(Planner *p, TSLexer *lexer) {
    Saved *saved = &p->saved;
    bool follows_on = p->sequel.size && p->sequel.size == saved->end - saved->start &&
                      !memcmp(p->sequel.bytes, saved->bytes + saved->start, p->sequel.size);
    lexer->mark_end(lexer);
    if (!(follows_on && p->is_kept) && !scan_piece(p, lexer, follows_on)) {
        forget_machine(p);
        saved->start = saved->end = 0;
        return false;
    }
    Place end = find_plan_end(p);
    bool is_used_up = p->is_kept && end.token == p->tokens.count;
    /* What the piece left undecided is read again, and as much more, so that time stays linear. */
    p->wanted = is_used_up ? 2 * (p->text.length - end.position) : 0;
    p->is_kept &= !is_used_up;
    p->far_left = greatest(0, p->far_left - (end.position - p->next.position));

    int flags = is_line_break(p->text.units[end.position - 1]) ? 0 : WITHIN_LINE;
    uint64_t bookmark = add_to_hash(p->hash, (uint32_t)end.position);
    write_sequel(p->machine, &p->sequel, (uint8_t)(flags | (p->is_kept ? HAS_BOOKMARK : 0)),
                 end.state);
    if (p->is_kept) memcpy(p->sequel.bytes + 1, &bookmark, sizeof bookmark);
    int level = group_level(&p->text, p->next.position, end.position);
    write_plan(p, level, end);
    lexer->result_symbol = (uint16_t)(LINE_START + level);
    p->next = end;
    return true;
}
