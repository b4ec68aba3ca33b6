/* One step of a scan: a longest match, and what comes of it.
 *
 * `take_step` is the whole definition. `take_match` is for when the match is already known.
 */

/* For a token that no rule makes. `report` may be -1. */
static Kind own_kind(Scanner *s, int32_t role, int32_t report) {
    Kind kind = plain_kind(role, 0, s->mode, 0);
    if (report >= 0) kind.reports = with_report(s, 0, report);
    return kind;
}

static void emit_own(Scanner *s, int32_t end, Kind kind, int32_t state) {
    emit_token(s, end, kind, state, true_reach(s, end, s->reach));
    s->mode = state_at(s, state).mode;
}

/* Counts a step that consumes nothing. Unwinding the stack is progress of a kind. */
static bool is_circling(Scanner *s) {
    int32_t depth = state_at(s, s->state).depth;
    if (s->position != s->idle_at || depth < s->idle_depth) {
        s->idle_at = s->position;
        s->idle_depth = depth;
        s->idle_count = 0;
    }
    for (int32_t i = 0; i < s->idle_count; i++)
        if (s->idle_states[i] == s->state) return true;
    if (s->idle_count == IDLE_STEPS) return true;
    s->idle_states[s->idle_count++] = s->state;
    return false;
}

/* Carries out `s->effect`. Returns false if it was refused for making no progress. */
static bool perform_match(Scanner *s, int32_t label) {
    const Effect *e = &s->effect;
    int32_t state = s->state, end = kept_end(s);
    if (end == s->position && is_circling(s)) {
        Kind error = own_kind(s, ERROR_ROLE, NO_PROGRESS);
        error.rule = e->rule;
        emit_own(s, least(position_after(&s->text, end), s->text.limit), error, state);
        return false;
    }
    int32_t first = s->out.count, hidden = s->out.hidden;
    int32_t width = e->indent ? measure_indentation(&s->text, e->start, end) : 0;
    emit_effect(s, end, width, true_reach(s, end, s->reach));
    if (e->reads_text || e->more || e->end > s->text.limit) return true;
    if (e->start < end && !e->keeps && s->out.hidden == hidden)
        note_repeat(s, first, state, label, width);
    return true;
}

/* The automaton accepts `label` at `end`, and nothing later. Returns false if all its guards fail.
 * Nothing at or past the horizon may have been read. */
HOT_INLINE bool take_match(Scanner *s, int32_t label, int32_t end, int32_t reach) {
    if (take_repeat(s, label, end, reach)) return true;
    note_attempt(s, s->position, reach);
    s->failures.count = 0;
    if (!run_label(s, label, s->state, s->position, end, false)) return false;
    perform_match(s, label);
    return true;
}

static void skip_unmatched(Scanner *s) {
    int32_t end = s->position, reach = s->reach;
    do {
        end = next_possible_start(s, s->mode, position_after(&s->text, end));
        s->reach = end + 1;
        bool is_found = end == s->text.limit || longest_match(s, s->state, end);
        s->reach = reach = greatest(reach, s->reach);
        if (is_found) break;
    } while (!is_starved(s));
    if (!is_starved(s)) emit_own(s, end, own_kind(s, ERROR_ROLE, UNMATCHED_TEXT), s->state);
    else if (s->status != SCAN_FAILED) s->status = SCAN_STARVED;
}

/* At the end of the text or of a region: runs <<EOF>> rules for as long as the state changes. */
static void step_at_end(Scanner *s, int32_t label) {
    int32_t before = s->state, end = s->position;
    if (label && perform_match(s, label) && s->state != before) return;
    State state = state_at(s, s->state);
    bool lines_up;
    if (!label && state.below != NO_STATE)
        emit_own(s, end, own_kind(s, TEXT_ROLE, NEVER_CLOSED), s->state);
    if (last_end(s) < end) emit_own(s, end, own_kind(s, TEXT_ROLE, -1), s->state);
    int32_t change = indent_to(s, &state, 0, &lines_up);
    emit_markers(s, own_kind(s, WHITESPACE_ROLE, -1), s->mode, change, end + 1);
    bool is_region = s->region_count && state.outer != NO_STATE;
    emit_own(s, end, own_kind(s, TEXT_ROLE, -1), is_region ? state.outer : s->state);
    if (is_region) leave_region(s);
    else if (s->status != SCAN_FAILED) s->status = SCAN_FINISHED;
}

static void take_step(Scanner *s) {
    if (s->position < s->text.mark_end) {
        s->reach = 0;
        emit_own(s, s->text.mark_end, own_kind(s, WHITESPACE_ROLE, -1), s->state);
        return;
    }
    int32_t state = s->state, label = longest_match(s, state, s->position);
    int32_t embeds = s->tables.modes[s->mode].embeds;
    if (s->status == SCAN_FAILED) return;
    if (is_starved(s)) {
        s->status = SCAN_STARVED;
    } else if (s->position == s->text.limit) {
        step_at_end(s, label);
    } else if (label) {
        perform_match(s, label);
    } else if (embeds != NO_VARIABLE && s->region_count < REGION_DEPTH) {
        State inner = first_state(s, variables_at(s, state_at(s, state).variables)[embeds], state);
        emit_own(s, s->position, own_kind(s, TEXT_ROLE, -1), state_number(s, &inner));
        enter_region(s, state);
    } else {
        skip_unmatched(s);
    }
}
