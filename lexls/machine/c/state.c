/* The state between tokens. All its parts are interned, so it is one integer at any depth. */

/* An indented block. Block 0 is the margin. */
typedef struct {
    int32_t width, below;
} Block;

/* A text, as its first character and the rest. Texts that end alike share their cells. */
typedef struct {
    int32_t first, rest, length;
} Suffix;

HOT_INLINE State state_at(const Scanner *s, int32_t number) {
    return *(const State *)record_at(&s->states, number, WIDTH_OF(State));
}

HOT_INLINE Block block_at(const Scanner *s, int32_t number) {
    return *(const Block *)record_at(&s->blocks, number, WIDTH_OF(Block));
}

HOT_INLINE Suffix suffix_at(const Scanner *s, int32_t number) {
    return *(const Suffix *)record_at(&s->texts, number, WIDTH_OF(Suffix));
}

/* A record is never empty, even with no variables. */
HOT_INLINE int variables_width(const Scanner *s) { return greatest(1, s->tables.variable_count); }

HOT_INLINE const int32_t *variables_at(const Scanner *s, int32_t number) {
    return record_at(&s->variables, number, variables_width(s));
}

static int32_t state_number(Scanner *s, const State *state) {
    return intern(s, &s->states, (const int32_t *)state, WIDTH_OF(State));
}

static int32_t block_number(Scanner *s, int32_t width, int32_t below) {
    Block block = {width, below};
    return intern(s, &s->blocks, (const int32_t *)&block, WIDTH_OF(Block));
}

static int32_t variables_number(Scanner *s, const int32_t *values) {
    return intern(s, &s->variables, values, variables_width(s));
}

static int32_t prefixed_text(Scanner *s, uint32_t character, int32_t text) {
    Suffix suffix = {(int32_t)character, text, suffix_at(s, text).length + 1};
    return intern(s, &s->texts, (const int32_t *)&suffix, WIDTH_OF(Suffix));
}

/* A list of reports is its last report and the list before that. */
static int32_t with_report(Scanner *s, int32_t reports, int32_t report) {
    int32_t cell[2] = {report, reports};
    return intern(s, &s->report_lists, cell, 2);
}

/* The state in which a grammar starts: the outermost one, or one that `outer` embeds. */
static State first_state(const Scanner *s, int32_t mode, int32_t outer) {
    State state = {mode, 0, NO_STATE, 0, outer, 0, 0, NO_STATE};
    if (outer != NO_STATE) state.depth = state_at(s, outer).depth + 1;
    return state;
}

static void push_mode(Scanner *s, State *state, int32_t mode, int32_t delimiter) {
    State below = *state;
    below.variables = below.indents = 0;
    below.queue = NO_STATE;
    state->below = state_number(s, &below);
    state->mode = mode;
    state->delimiter = delimiter;
    state->depth++;
}

static void pop_mode(const Scanner *s, State *state) {
    State below = state_at(s, state->below);
    below.variables = state->variables;
    below.indents = state->indents;
    below.queue = state->queue;
    *state = below;
}

static int32_t queue_length(const Scanner *s, const State *state) {
    return state->queue == NO_STATE ? 0 : state_at(s, state->queue).depth + 1;
}

static void queue_mode(Scanner *s, State *state, int32_t mode, int32_t delimiter) {
    State frame = {mode, delimiter, state->queue, queue_length(s, state), NO_STATE, 0, 0, NO_STATE};
    state->queue = state_number(s, &frame);
}

/* Follows a token in one mode. Of the watches that fit it, a later one wins. */
static void watch_token(Scanner *s, State *state, const Mode *mode, int32_t role, int32_t name) {
    const int32_t *before = variables_at(s, state->variables);
    int32_t *values = s->effect.values;
    memcpy(values, before, (size_t)s->tables.variable_count * sizeof(int32_t));
    for (int32_t i = 0; i < mode->watch_count; i++) {
        Watch watch = s->tables.watches[mode->first_watch + i];
        if ((!watch.role || watch.role == role) && (!watch.name || watch.name == name))
            values[watch.variable] =
                watch.value == UNCHANGED ? before[watch.variable] : watch.value;
    }
    state->variables = variables_number(s, values);
}

/* Moves to a line of this width. Gives the change in open blocks, and whether it lines up. */
static int32_t indent_to(Scanner *s, State *state, int32_t width, bool *lines_up) {
    int32_t change = 0;
    Block block = block_at(s, state->indents);
    *lines_up = width >= block.width;
    if (width > block.width) {
        state->indents = block_number(s, width, state->indents);
        return 1;
    }
    for (; state->indents && width <= block_at(s, block.below).width; change--) {
        state->indents = block.below;
        block = block_at(s, block.below);
    }
    *lines_up = width == block.width;
    /* The block takes the new width, so that its next line is no error too. */
    if (!*lines_up) state->indents = block_number(s, width, block.below);
    return change;
}

/* Makes record 0 of each arena. */
static void start_states(Scanner *s) {
    State state = first_state(s, 0, NO_STATE);
    Suffix empty = {0, 0, 0};
    for (int32_t i = 0; i < s->tables.variable_count; i++)
        s->effect.values[i] = s->tables.variables[i].value;
    state_number(s, &state);
    variables_number(s, s->effect.values);
    block_number(s, 0, 0);
    intern(s, &s->texts, (const int32_t *)&empty, WIDTH_OF(Suffix));
    with_report(s, -1, -1);
}
