/* Reads a piece of text from tree-sitter's lexer, and has the machine scan its first line. */

enum { FIRST_READ = 128 }; /* a longer line is planned in parts */

/* Its first unit stands for the character before: all that counts is whether that ends a line. */
typedef struct {
    uint32_t *units;
    int32_t length, capacity;
    bool is_last;
} Reading;

static bool is_line_break(uint32_t unit) { return unit == '\n' || unit == '\r'; }

static uint64_t add_to_hash(uint64_t hash, uint32_t unit) {
    hash = (hash ^ unit) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

static uint64_t hash_piece(const Reading *text) {
    uint64_t hash = add_to_hash(1, text->is_last);
    for (int32_t i = 0; i < text->length; i++) hash = add_to_hash(hash, text->units[i]);
    return hash;
}

static bool reserve_units(Reading *text, int32_t count) {
    if (count <= text->capacity) return true;
    if (count > LONGEST_PIECE / 8) return false; /* so that its size has 32 bits */
    void *units = LEXLS_REALLOC(text->units, (size_t)count * 2 * sizeof(uint32_t));
    if (!units) return false;
    text->units = (uint32_t *)units;
    text->capacity = 2 * count;
    return true;
}

/* Reads `count` units, then up to FIRST_READ more to take in a line break that follows some text.
 * Gives where that starts, or else the piece's length; or 0 if out of memory. */
static int32_t read_on(Reading *text, TSLexer *lexer, int32_t count) {
    int32_t length = text->length, wanted = length + count, end = 0;
    bool has_text = count > 0;
    if (!reserve_units(text, wanted + FIRST_READ + 1)) return 0;
    while (!end && length < wanted + FIRST_READ && (lexer->lookahead || !lexer->eof(lexer))) {
        uint32_t unit = (uint32_t)lexer->lookahead;
        if (is_line_break(unit) && has_text && length >= wanted) end = length;
        has_text |= unit > ' ';
        text->units[length++] = unit > 0x10FFFF ? (uint32_t)REPLACEMENT_CHARACTER : unit;
        lexer->advance(lexer, false);
    }
    if (text->units[length - 1] == '\r' && lexer->lookahead == '\n') { /* they are one character */
        text->units[length++] = '\n';
        lexer->advance(lexer, false);
    }
    text->length = length;
    text->is_last = !lexer->lookahead && lexer->eof(lexer);
    return end ? end : length;
}

/* Reads at least `count` units, and twice as many each time that they decide too little. */
static Status scan_first_line(Scanner *machine, int32_t state, bool is_line_start, Reading *text,
                              TSLexer *lexer, int32_t count) {
    if (!reserve_units(text, FIRST_READ)) return SCAN_FAILED;
    text->units[0] = is_line_start ? '\n' : ' ';
    text->length = 1;
    int32_t stop = read_on(text, lexer, 0);
    if (!stop || (count && !read_on(text, lexer, count))) return SCAN_FAILED;
    int32_t indent = 0; /* which alone is not worth a plan */
    while (indent + 2 < stop && text->units[1 + indent] <= ' ') indent++;
    do {
        Piece piece = {text->units, text->length, UNITS_UCS4, false, text->is_last};
        scanner_load(machine, piece, 1, state);
        Status status = scanner_advance(machine, stop);
        if (status != SCAN_STARVED || scanner_position(machine) > 1 + indent) return status;
    } while (read_on(text, lexer, text->length));
    return SCAN_FAILED;
}
