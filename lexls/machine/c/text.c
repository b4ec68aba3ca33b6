/* A piece of text as the machine sees it: characters, each with a symbol.
 *
 * Positions count units. A CRLF, or a sequence of UTF-8, is one character of several units.
 */

enum { REPLACEMENT_CHARACTER = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF };

HOT_INLINE uint32_t unit_in(const void *units, Encoding encoding, ptrdiff_t position) {
    if (encoding == UNITS_UCS2) return ((const uint16_t *)units)[position];
    if (encoding == UNITS_UCS4) return ((const uint32_t *)units)[position];
    return ((const uint8_t *)units)[position];
}

/* Calls `function(encoding, ...)` with a constant, so that each size of unit gets its own loop. */
#define WITH_UNIT_SIZE(text, function, ...)                                                        \
    ((text)->piece.encoding == UNITS_UCS2   ? function(UNITS_UCS2, __VA_ARGS__)                    \
     : (text)->piece.encoding == UNITS_UCS4 ? function(UNITS_UCS4, __VA_ARGS__)                    \
                                            : function(UNITS_LATIN1, __VA_ARGS__))

HOT_INLINE uint32_t unit_at(const Text *text, int32_t position) {
    return unit_in(text->piece.units, text->piece.encoding, position);
}

/* For a first byte that is not ASCII. */
static uint32_t decode_utf8(const uint8_t *bytes, int32_t length, int32_t *position) {
    static const uint32_t smallest[] = {0x110000, 0x80, 0x800, 0x10000};
    uint32_t lead = bytes[(*position)++];
    int32_t tails = lead >= 0xF8 ? 0 : (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    uint32_t code = lead & (0x3Fu >> tails);
    if (tails > length - *position) return REPLACEMENT_CHARACTER;
    for (int32_t i = 0; i < tails; i++) {
        if ((bytes[*position + i] & 0xC0) != 0x80) return REPLACEMENT_CHARACTER;
        code = code << 6 | (bytes[*position + i] & 0x3Fu);
    }
    if (code < smallest[tails] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return REPLACEMENT_CHARACTER;
    *position += tails;
    return code;
}

/* Reads one character. Every line break is an LF. */
HOT_INLINE uint32_t read_from_piece(const Piece *piece, int32_t *position) {
    uint32_t unit = unit_in(piece->units, piece->encoding, *position);
    if (unit >= 0x80 && piece->encoding == UNITS_UTF8)
        return decode_utf8((const uint8_t *)piece->units, piece->length, position);
    ++*position;
    if (unit != '\r') return unit;
    if (*position < piece->length && unit_in(piece->units, piece->encoding, *position) == '\n')
        ++*position;
    return '\n';
}

HOT_INLINE uint32_t read_character(const Text *text, int32_t *position) {
    return read_from_piece(&text->piece, position);
}

/* The end of the text counts as one character, of one unit. */
HOT_INLINE int32_t position_after(const Text *text, int32_t position) {
    if (position >= text->limit) return position + 1;
    read_character(text, &position);
    return position;
}

HOT_INLINE int32_t position_before(const Text *text, int32_t position) {
    int32_t last = position - 1;
    if (last >= text->limit) return last;
    uint32_t unit = unit_at(text, last);
    if (unit == '\n') return last - (last > 0 && unit_at(text, last - 1) == '\r');
    if (unit < 0x80 || text->piece.encoding != UNITS_UTF8) return last;
    int32_t lead = last;
    while (lead > 0 && last - lead < 3 && (unit_at(text, lead) & 0xC0) == 0x80) lead--;
    return position_after(text, lead) == position ? lead : last;
}

/* The position `count` characters before `position`, but not before `floor`. */
HOT_INLINE int32_t retreat(const Text *text, int32_t position, int64_t count, int32_t floor) {
    for (; count > 0 && position > floor; count--) position = position_before(text, position);
    return greatest(position, floor);
}

OUT_OF_LINE int32_t look_up_symbol(const Tables *tables, uint32_t code) {
    int32_t low = 0, high = tables->range_count;
    while (high - low > 1) {
        int32_t middle = (low + high) / 2;
        if ((uint32_t)tables->ranges[middle].first <= code) low = middle;
        else high = middle;
    }
    return tables->ranges[low].symbol;
}

HOT_INLINE int32_t symbol_of(Scanner *s, uint32_t code) {
    uint32_t *entry = &s->text.symbols[code % SYMBOL_CACHE], tag = code / SYMBOL_CACHE + 1;
    if (*entry >> 16 != tag) *entry = tag << 16 | (uint32_t)look_up_symbol(&s->tables, code);
    return (int32_t)(*entry & 0xFFFF);
}

OUT_OF_LINE int32_t read_other_symbol(Scanner *s, int32_t *position) {
    return symbol_of(s, read_character(&s->text, position));
}

/* For a position before the limit. */
HOT_INLINE int32_t read_symbol_in(Scanner *s, Encoding encoding, int32_t *position) {
    uint32_t unit = unit_in(s->text.piece.units, encoding, *position);
    int32_t symbol = unit < 0x80 ? s->text.ascii[unit] : 0, after = *position + 1;
    if (!symbol) {
        int32_t other = *position; /* a copy, so that the caller's can stay in a register */
        symbol = read_other_symbol(s, &other);
        after = other;
    }
    *position = after;
    return symbol;
}

HOT_INLINE int32_t read_symbol(Scanner *s, int32_t *position) {
    if (*position < s->text.limit) return read_symbol_in(s, s->text.piece.encoding, position);
    ++*position;
    return END_SYMBOL;
}

HOT_INLINE bool starts_line(const Text *text, int32_t position) {
    if (position <= text->mark_end) return true;
    uint32_t unit = unit_at(text, position - 1);
    return (unit == '\n') | (unit == '\r');
}

/* Whether a character that lies between two positions ends at a checkpoint. */
HOT_INLINE bool is_checkpoint(int32_t before, int32_t position) {
    return before / CHECKPOINT != position / CHECKPOINT;
}

static int32_t count_from(const Text *text, int32_t position, int32_t end) {
    int32_t count = 0;
    for (; position < end; count++) read_character(text, &position);
    return count;
}

static int32_t characters_before(Scanner *s, int32_t end) {
    Ints *lengths = &s->text.lengths;
    if (!lengths->count) append_pair(s, lengths, 0, 0);
    while (lengths->count / 2 <= end / CHECKPOINT && s->status != SCAN_FAILED) {
        int32_t position = lengths->at[lengths->count - 2], count = lengths->at[lengths->count - 1];
        for (; position < lengths->count / 2 * CHECKPOINT; count++)
            read_character(&s->text, &position);
        append_pair(s, lengths, position, count);
    }
    if (s->status == SCAN_FAILED) return 0;
    const int32_t *known = lengths->at + (ptrdiff_t)2 * (end / CHECKPOINT);
    return known[1] + count_from(&s->text, known[0], end);
}

/* A long span may be measured once for each of its characters, so that must not read it all. */
static int32_t count_characters(Scanner *s, int32_t start, int32_t end) {
    if (end - start <= 2 * CHECKPOINT) return count_from(&s->text, start, end);
    int32_t total = characters_before(s, end);
    return total - characters_before(s, start);
}

static void load_text(Text *text, Piece piece) {
    int32_t after_first = 0;
    text->piece = piece;
    text->limit = piece.length;
    text->is_final = piece.is_last;
    text->mark_end = 0;
    if (piece.is_first && piece.length && read_character(text, &after_first) == BYTE_ORDER_MARK)
        text->mark_end = after_first;
    clear_ints(&text->lengths);
}
