/* A state as bytes, for a host that keeps states itself or hands one to another runtime. */

enum { INHERITED = -1 }; /* in place of a length: the delimiter is that of the frame below */

static int32_t bottom_frame(const Scanner *s, int32_t top) {
    while (top != NO_STATE && state_at(s, top).below != NO_STATE) top = state_at(s, top).below;
    return top;
}

/* States link from the inside out, so their values are listed last first. */
static void list_frames(Scanner *s, int32_t top, int32_t most, Ints *values) {
    int32_t count = 0;
    while (top != NO_STATE) {
        State frame = state_at(s, top);
        top = ++count < most ? frame.below : bottom_frame(s, frame.below);
        int32_t inherited = top == NO_STATE ? 0 : state_at(s, top).delimiter;
        if (frame.delimiter == inherited) {
            append(s, values, INHERITED);
        } else {
            for (int32_t text = frame.delimiter; text; text = suffix_at(s, text).rest)
                append(s, values, suffix_at(s, text).first);
            append(s, values, suffix_at(s, frame.delimiter).length);
        }
        append(s, values, frame.mode);
    }
    append(s, values, count);
}

static void list_grammar(Scanner *s, int32_t top, int32_t most, Ints *values) {
    State state = state_at(s, top);
    int32_t count = 0;
    list_frames(s, state.queue, most, values);
    list_frames(s, top, most, values);
    for (int32_t block = state.indents; block && count < most;
         block = block_at(s, block).below, count++)
        append(s, values, block_at(s, block).width);
    append(s, values, count);
    for (int32_t i = s->tables.variable_count; i-- > 0;)
        append(s, values, variables_at(s, state.variables)[i]);
}

LEXLS_API size_t scanner_save_state(Scanner *s, int32_t state, uint8_t *bytes, size_t room) {
    return scanner_save_innermost(s, state, INT32_MAX, bytes, room);
}

LEXLS_API size_t scanner_save_innermost(Scanner *s, int32_t state, int32_t most, uint8_t *bytes,
                                        size_t room) {
    Ints *values = &s->listed;
    int32_t grammars = 0;
    size_t size = 0;
    for (; state != NO_STATE; state = state_at(s, state).outer, grammars++)
        list_grammar(s, state, most, values);
    append(s, values, grammars);
    while (values->count && s->status != SCAN_FAILED) {
        int32_t value = values->at[--values->count];
        uint32_t rest = value < 0 ? ~((uint32_t)value << 1) : (uint32_t)value << 1;
        do {
            if (size < room) bytes[size] = (uint8_t)(rest >= 0x80 ? rest | 0x80 : rest);
            size++;
        } while (rest >>= 7);
    }
    clear_ints(values);
    return size;
}

typedef struct {
    const uint8_t *at;
    size_t left;
    bool is_bad;
} SavedBytes;

/* After a mistake, every value is 0. */
static int32_t take_value(SavedBytes *saved, int64_t low, int64_t high) {
    uint64_t rest = 0;
    for (int shift = 0; saved->left && shift < 35 && !saved->is_bad; shift += 7) {
        uint8_t byte = *saved->at++;
        saved->left--;
        rest |= (uint64_t)(byte & 0x7F) << shift;
        if (byte >= 0x80) continue;
        int64_t value = rest & 1 ? -(int64_t)(rest >> 1) - 1 : (int64_t)(rest >> 1);
        if (value >= low && value <= high) return (int32_t)value;
        break;
    }
    saved->is_bad = true;
    return 0;
}

static int32_t take_delimiter(Scanner *s, SavedBytes *saved, int32_t inherited) {
    int32_t length = take_value(saved, INHERITED, (int64_t)saved->left), text = 0;
    for (int32_t i = 0; i < length; i++)
        text = prefixed_text(s, (uint32_t)take_value(saved, 0, 0x10FFFF), text);
    return length == INHERITED ? inherited : text;
}

static int32_t take_grammar(Scanner *s, SavedBytes *saved, int32_t outer) {
    int32_t last_mode = s->tables.mode_count - 1, block = 0;
    for (int32_t i = 0; i < s->tables.variable_count; i++) {
        bool is_mode = s->tables.variables[i].is_mode;
        s->effect.values[i] =
            take_value(saved, is_mode ? 0 : -INT32_MAX, is_mode ? last_mode : INT32_MAX);
    }
    for (int32_t left = take_value(saved, 0, (int64_t)saved->left); left > 0; left--) {
        int32_t width = take_value(saved, (int64_t)block_at(s, block).width + 1, INT32_MAX);
        if (!saved->is_bad) block = block_number(s, width, block);
    }
    int32_t frames = take_value(saved, 1, (int64_t)saved->left);
    State state = first_state(s, take_value(saved, 0, last_mode), outer);
    state.delimiter = take_delimiter(s, saved, 0);
    for (; frames > 1; frames--) {
        int32_t mode = take_value(saved, 0, last_mode);
        push_mode(s, &state, mode, take_delimiter(s, saved, state.delimiter));
    }
    for (int32_t left = take_value(saved, 0, QUEUE_LENGTH), delimiter = 0; left > 0; left--) {
        int32_t mode = take_value(saved, 0, last_mode);
        delimiter = take_delimiter(s, saved, delimiter);
        queue_mode(s, &state, mode, delimiter);
    }
    state.variables = variables_number(s, s->effect.values);
    state.indents = block;
    return state_number(s, &state);
}

LEXLS_API int32_t scanner_restore_state(Scanner *s, const uint8_t *bytes, size_t size) {
    SavedBytes saved = {bytes, size, size > LONGEST_PIECE};
    int32_t state = NO_STATE;
    for (int32_t left = take_value(&saved, 1, REGION_DEPTH + 1); left > 0; left--)
        state = take_grammar(s, &saved, state);
    return saved.is_bad || saved.left || s->status == SCAN_FAILED ? NO_STATE : state;
}
