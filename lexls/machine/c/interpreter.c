/* Runs a program on one match. Nothing changes until the scanner carries out `s->effect`. */

/* The span of a part, without the end of the text. */
HOT_INLINE Part part_characters(const Scanner *s, int32_t number) {
    Part part = s->effect.parts[number];
    part.start = least(part.start, s->text.limit);
    part.end = least(part.end, s->text.limit);
    return part;
}

static Part read_part(Scanner *s, int32_t number) {
    s->effect.reads_text = true;
    return part_characters(s, number);
}

static int32_t part_text(Scanner *s, int32_t number, bool is_lowered) {
    Part part = read_part(s, number);
    return text_number(s, part.start, part.end, is_lowered);
}

static int32_t operand_text(Scanner *s, int32_t text) {
    if (text >= TOKEN_TEXT) return part_text(s, text, false);
    return text == DELIMITER ? s->effect.state.delimiter : s->effect.scratch[-text];
}

static int32_t operand_length(Scanner *s, int32_t text) {
    if (text < TOKEN_TEXT) return suffix_at(s, operand_text(s, text)).length;
    Part part = read_part(s, text);
    return count_characters(s, part.start, part.end);
}

static int32_t operand_integer(Scanner *s, int32_t text) {
    int32_t value = 0;
    Suffix rest = suffix_at(s, operand_text(s, text));
    for (int i = 0; i < INTEGER_DIGITS && rest.first >= '0' && rest.first <= '9'; i++) {
        value = 10 * value + (rest.first - '0');
        rest = suffix_at(s, rest.rest);
    }
    return value;
}

static bool are_same_text(Scanner *s, int32_t a, int32_t b) {
    int32_t length = operand_length(s, a);
    if (length != operand_length(s, b)) return false;
    int32_t text = operand_text(s, a);
    return text == operand_text(s, b);
}

static bool part_matches(Scanner *s, int32_t number, int32_t row) {
    Part part = read_part(s, number);
    return find_cut(s, row, 0, part.start, part.end) == part.end;
}

HOT_INLINE bool is_division(const Instruction *i) { return i->op >= OP_COPY && i->op <= OP_TRIM; }

/* Runs COPY, SPLIT and TRIM for as long as they come, and gives the instruction after them. */
static const Instruction *divide_match(Scanner *s, const Instruction *i) {
    Effect *e = &s->effect;
    for (Part *parts = e->parts; is_division(i); i++) {
        if (i->op == OP_SPLIT) {
            int32_t start = parts[i->a].start, end = parts[i->a].end;
            int32_t cut = least(end, greatest(start, find_cut(s, i->c, i->d, start, end)));
            parts[i->a].end = cut;
            parts[i->b].start = cut;
            parts[i->b].end = end;
            e->shape = e->shape << 2 | (uint32_t)(cut == start) << 1 | (cut == end);
            if (e->cut_count < REPEATED_CUTS) e->cuts[e->cut_count++] = cut;
            else e->reads_text = true;
        } else if (i->op == OP_COPY) {
            parts[i->a].start = parts[i->b].start;
            parts[i->a].end = parts[i->b].end;
        } else {
            e->trimmed += i->a;
            parts->end = retreat(&s->text, parts->end, i->a, parts->start);
        }
    }
    return i;
}

static void store_variable(Scanner *s, int32_t variable, int64_t value) {
    Effect *e = &s->effect;
    size_t size = (size_t)s->tables.variable_count * sizeof(int32_t);
    memcpy(e->values, variables_at(s, e->state.variables), size);
    if (value < -INT32_MAX) value = -INT32_MAX;
    e->values[variable] = value > INT32_MAX ? INT32_MAX : (int32_t)value;
    e->state.variables = variables_number(s, e->values);
}

static void push_frame(Scanner *s, int32_t mode, int32_t delimiter) {
    Effect *e = &s->effect;
    e->changes_state = true;
    if (e->state.depth < s->tables.settings.stack_depth) push_mode(s, &e->state, mode, delimiter);
    else e->reports = with_report(s, e->reports, TOO_DEEP);
}

static void queue_frame(Scanner *s, int32_t mode, int32_t text) {
    Effect *e = &s->effect;
    e->changes_state = true;
    if (queue_length(s, &e->state) < QUEUE_LENGTH)
        queue_mode(s, &e->state, mode, operand_text(s, text));
    else e->reports = with_report(s, e->reports, QUEUE_FULL);
}

static void push_queue(Scanner *s) {
    int32_t next = s->effect.state.queue;
    s->effect.state.queue = NO_STATE;
    for (; next != NO_STATE; next = state_at(s, next).below)
        push_frame(s, state_at(s, next).mode, state_at(s, next).delimiter);
}

static int32_t nesting_of(const Scanner *s, const State *state) {
    return state->depth - (state->outer == NO_STATE ? 0 : state_at(s, state->outer).depth + 1);
}

static int64_t calculate(int32_t op, int64_t x, int64_t y) {
    switch (op) {
    case OP_ADD: return x + y;
    case OP_SUBTRACT: return x - y;
    case OP_EQUAL: return x == y;
    case OP_LESS: return x < y;
    case OP_GREATER: return x > y;
    case OP_AND: return x && y;
    default: return x || y;
    }
}

HOT_INLINE void start_parts(Scanner *s, int32_t start, int32_t end) {
    Effect *e = &s->effect;
    Part empty = {start, start, 0, 0};
    for (Part *part = e->parts, *past = part + s->tables.settings.parts; part < past; part++)
        *part = empty;
    e->parts[TOKEN_TEXT].end = e->end = end;
    e->start = start;
    e->cut_count = 0;
    e->shape = 0;
    e->trimmed = 0;
}

HOT_INLINE void start_effect(Scanner *s, int32_t state, int32_t rule) {
    Effect *e = &s->effect;
    e->state = state_at(s, state);
    e->rule = rule;
    e->reports = e->last_styled = 0;
    e->keep = e->back = 0;
    e->scratch[-SCRATCH] = e->scratch[-OTHER_SCRATCH] = 0;
    e->changes_state = e->keeps = e->more = e->indent = e->reads_text = false;
    e->division = NULL;
}

/* Returns false if a guard fails. */
static bool run_clause(Scanner *s, const Clause *clause, int32_t state, int32_t start,
                       int32_t end) {
    Effect *e = &s->effect;
    Part *parts = e->parts;
    int64_t *top = e->stack; /* one past the last value */
    start_effect(s, state, clause->rule);
    start_parts(s, start, end);
    for (const Instruction *i = s->tables.code + clause->program;; i++) {
        switch (i->op) {
        case OP_STOP: return true;
        case OP_GUARD:
            if (!*--top) return false;
            break;
        case OP_SKIP: i += i->a; break;
        case OP_SKIP_UNLESS: i += *--top ? 0 : i->a; break;

        case OP_NUMBER:
        case OP_MODE: *top++ = i->a; break;
        case OP_LOAD: *top++ = variables_at(s, e->state.variables)[i->a]; break;
        case OP_CURRENT_MODE: *top++ = e->state.mode; break;
        case OP_NESTING: *top++ = nesting_of(s, &e->state); break;
        case OP_LENGTH: *top++ = operand_length(s, i->a); break;
        case OP_SAME: *top++ = are_same_text(s, i->a, i->b); break;
        case OP_MATCHES: *top++ = part_matches(s, i->a, i->b); break;
        case OP_INTEGER: *top++ = operand_integer(s, i->a); break;
        case OP_NOT: top[-1] = !top[-1]; break;
        default:
            top--;
            top[-1] = calculate(i->op, top[-1], top[0]);
            break;

        case OP_COPY:
        case OP_SPLIT:
        case OP_TRIM:
            e->reads_text |= e->division != NULL; /* a repeat runs one such run, and no more */
            e->division = i;
            i = divide_match(s, i) - 1;
            break;

        case OP_STYLE:
            e->last_styled = greatest(e->last_styled, i->a);
            parts[i->a].role = i->b ? i->b : parts[i->a].role;
            parts[i->a].name = i->c ? i->c : parts[i->a].name;
            break;
        case OP_REPORT: e->reports = with_report(s, e->reports, i->a); break;
        case OP_STORE:
            e->changes_state = true;
            store_variable(s, i->a, *--top);
            break;
        case OP_BEGIN:
            e->changes_state = true;
            e->state.mode = (int32_t) * --top;
            break;
        case OP_PUSH: push_frame(s, (int32_t) * --top, operand_text(s, i->a)); break;
        case OP_POP:
            e->changes_state = true;
            if (e->state.below == NO_STATE) e->reports = with_report(s, e->reports, UNMATCHED_POP);
            else pop_mode(s, &e->state);
            break;
        case OP_QUEUE: queue_frame(s, (int32_t) * --top, i->a); break;
        case OP_DEQUEUE: push_queue(s); break;
        case OP_KEEP:
            e->keeps = true;
            e->keep = *--top;
            e->back = 0;
            break;
        case OP_BACK:
            if (*--top > 0) e->back += *top;
            break;
        case OP_MORE: e->more = true; break;
        case OP_INDENT: e->indent = true; break;
        case OP_LOWER: e->scratch[-i->a] = part_text(s, i->b, true); break;
        case OP_PREFIX:
            e->scratch[-i->a] = prefixed_text(s, (uint32_t)i->b, operand_text(s, i->c));
            break;
        }
    }
}

/* Where the token ends, once text has been given back. */
HOT_INLINE int32_t kept_end(Scanner *s) {
    const Effect *e = &s->effect;
    int32_t end = part_characters(s, TOKEN_TEXT).end, position = e->start;
    if (!e->keeps && e->back <= CHECKPOINT) return retreat(&s->text, end, e->back, e->start);
    int64_t kept = count_characters(s, e->start, end);
    if (e->keeps && e->keep < kept) kept = e->keep;
    for (kept -= e->back; kept > 0 && position < end; kept--) read_character(&s->text, &position);
    return position;
}
