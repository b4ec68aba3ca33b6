/* Turns the reports that tokens carry into diagnostics, in one pass over the notes. */

/* For one depth of the stack: the tokens that last changed it and that pushed it, or -1. */
typedef struct {
    int32_t opener, pusher;
} Entrance;

/* The whole match that a token is from; for one of no length, the next text. */
static Span span_of(const Lexer *lexer, int32_t token) {
    const Segment *tokens = &lexer->tokens;
    int32_t last = token + scanner_kind(lexer->scanner, tokens->kinds[token]).pieces - 1;
    Span span = {token_start(lexer, token), tokens->ends[last]};
    for (int32_t past = tokens->count; span.start == span.end && span.end < lexer->length;) {
        int32_t middle = last + (past - last) / 2;
        if (tokens->ends[middle] == span.start) last = middle;
        else past = middle;
        if (last + 1 == past) span.end = tokens->ends[past];
    }
    return span;
}

/* `line` holds where the message starts, until all have been made and can no longer move. */
static void add_diagnostics(Lexer *lexer, int32_t token, Entrance entrance, Buffer *reports) {
    Kind kind = scanner_kind(lexer->scanner, lexer->tokens.kinds[token]);
    reports->size = 0;
    for (int32_t list = kind.reports; list;) {
        int32_t report = scanner_last_report(lexer->scanner, &list);
        add_bytes(reports, &report, sizeof report);
    }
    for (size_t i = reports->size / sizeof(int32_t); i-- > 0;) {
        int32_t report = ((const int32_t *)reports->at)[i];
        ReportForm form = lexer->tables.reports[report];
        int32_t anchor = form.anchor == AT_OPENER ? entrance.opener : entrance.pusher;
        Span own = span_of(lexer, token);
        Span marked = form.anchor == AT_TOKEN || anchor < 0 ? own : span_of(lexer, anchor);
        prefix_diagnostic found = {(size_t)marked.start,        (size_t)marked.end,
                                   lexer->messages.size,        0,
                                   form.severity == ERROR_ROLE, NULL};
        add_message(lexer, report, kind, own, marked);
        add_bytes(&lexer->diagnostics, &found, sizeof found);
    }
}

static State state_under(const Lexer *lexer, State state) {
    return scanner_state_record(lexer->scanner,
                                state.below == NO_STATE ? state.outer : state.below);
}

static void follow_change(const Lexer *lexer, Buffer *stack, int32_t token, State was,
                          State after) {
    State is = after;
    while (was.depth != is.depth || was.below != is.below || was.outer != is.outer) {
        if (was.depth >= is.depth) was = state_under(lexer, was);
        else is = state_under(lexer, is);
    }
    int32_t shared = is.depth;
    Entrance pushed = {token, token};
    if (was.mode != is.mode || was.delimiter != is.delimiter)
        ((Entrance *)stack->at)[shared].opener = token;
    stack->size = ((size_t)shared + 1) * sizeof pushed;
    for (int32_t depth = shared; depth < after.depth; depth++)
        add_bytes(stack, &pushed, sizeof pushed);
}

static int compare_diagnostics(const void *first, const void *second) {
    const prefix_diagnostic *a = (const prefix_diagnostic *)first,
                            *b = (const prefix_diagnostic *)second;
    if (a->start != b->start) return a->start < b->start ? -1 : 1;
    if (a->end != b->end) return a->end < b->end ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

static void place_diagnostics(Lexer *lexer) {
    prefix_diagnostic *all = (prefix_diagnostic *)lexer->diagnostics.at;
    size_t count = lexer->diagnostics.size / sizeof *all;
    Cursor cursor = first_cursor(lexer);
    if (count) qsort(all, count, sizeof *all, compare_diagnostics);
    for (size_t i = 0; i < count; i++) {
        move_cursor(lexer, &cursor, (int32_t)all[i].start);
        all[i].message = (const char *)lexer->messages.at + all[i].line;
        all[i].line = cursor.line;
        all[i].column = cursor.column;
    }
}

/* Returns false if memory runs out. */
static bool list_diagnostics(Lexer *lexer) {
    Buffer stack = {NULL, 0, 0, false}, reports = stack;
    Entrance bottom = {-1, -1};
    State state = scanner_state_record(lexer->scanner, 0);
    add_bytes(&stack, &bottom, sizeof bottom);
    for (ptrdiff_t i = 0; i < lexer->tokens.note_count && !stack.has_failed; i++) {
        const int32_t *note = lexer->tokens.notes + 3 * i;
        State after = scanner_state_record(lexer->scanner, note[1]);
        add_diagnostics(lexer, note[0], ((const Entrance *)stack.at)[state.depth], &reports);
        follow_change(lexer, &stack, note[0], state, after);
        state = after;
    }
    LEXLS_FREE(stack.at);
    LEXLS_FREE(reports.at);
    if (stack.has_failed || reports.has_failed || lexer->messages.has_failed ||
        lexer->diagnostics.has_failed)
        return false;
    place_diagnostics(lexer);
    return true;
}
