/* The words of diagnostics. Text from the input is cut short, and cannot control a terminal. */

enum { QUOTED_LENGTH = 40, LISTED_CHARACTERS = 3 };

typedef struct {
    int32_t start, end;
} Span;

static bool is_visible(uint32_t code) {
    static const uint32_t hidden[][2] = {
        {0, 0x1F},        {0x7F, 0xA0},     {0xAD, 0xAD},     {0x61C, 0x61C},
        {0x2000, 0x200F}, {0x2028, 0x202F}, {0x205F, 0x206F}, {0x3000, 0x3000},
        {0xE000, 0xF8FF}, {0xFEFF, 0xFEFF}, {0xFFF0, 0xFFFB}, {0xE0000, 0x10FFFF},
    };
    for (size_t i = 0; i < sizeof hidden / sizeof *hidden; i++)
        if (code >= hidden[i][0] && code <= hidden[i][1]) return false;
    return true;
}

static void add_number(Buffer *buffer, const char *lead, uint32_t number, uint32_t base,
                       int width) {
    const char *figures = *lead == 'U' ? "0123456789ABCDEF" : "0123456789abcdef";
    char digits[10];
    size_t at = sizeof digits;
    for (; number || width > 0; number /= base, width--) digits[--at] = figures[number % base];
    add_string(buffer, lead);
    add_bytes(buffer, digits + at, sizeof digits - at);
}

static void add_quoted(Lexer *lexer, Span span) {
    Buffer *out = &lexer->messages;
    for (int count = 0; span.start < span.end && count < QUOTED_LENGTH; count++) {
        int32_t start = span.start;
        uint32_t code = next_character(lexer, &span.start);
        if (code == REPLACEMENT_CHARACTER) add_string(out, "\xEF\xBF\xBD");
        else if (is_visible(code))
            add_bytes(out, lexer->text + start, (size_t)(span.start - start));
        else if (code == '\n' || code == '\t') add_string(out, code == '\n' ? "\\n" : "\\t");
        else if (code < 0x100) add_number(out, "\\x", code, 16, 2);
        else if (code < 0x10000) add_number(out, "\\u", code, 16, 4);
        else add_string(out, "\\U"), add_number(out, "", code, 16, 8);
    }
    if (span.start < span.end) add_string(out, "...");
}

static void describe_unmatched(Lexer *lexer, Span span) {
    Buffer *out = &lexer->messages;
    uint32_t odd[LISTED_CHARACTERS + 1], code = 0;
    int32_t offset = span.start, length = 0, count = 0;
    for (; offset < span.end && length < QUOTED_LENGTH; length++) {
        int32_t index = 0;
        code = next_character(lexer, &offset);
        while (index < count && odd[index] != code) index++;
        if ((code < '!' || code > '~') && index == count && count <= LISTED_CHARACTERS)
            odd[count++] = code;
    }
    bool is_shown = length > 1 || (is_visible(code) && code != ' ');
    add_string(out, length > 1 ? "unexpected characters " : "unexpected character ");
    if (is_shown) {
        add_string(out, "'");
        add_quoted(lexer, span);
        add_string(out, count ? "' (" : "'");
    }
    for (int32_t i = 0; i < count; i++) {
        add_string(out, i ? ", " : "");
        if (i < LISTED_CHARACTERS) add_number(out, "U+", odd[i], 16, 4);
        else add_string(out, "...");
    }
    add_string(out, is_shown && count ? ")" : "");
}

/* Adds the message and a NUL. `marked` is the opener, or else the same as `own`. */
static void add_message(Lexer *lexer, int32_t report, Kind kind, Span own, Span marked) {
    const Tables *tables = &lexer->tables;
    Buffer *out = &lexer->messages;
    bool is_fixed = report < FIXED_REPORTS;
    if (report == UNMATCHED_TEXT) describe_unmatched(lexer, own);
    for (const char *at = table_strings[tables->reports[report].message]; *at;) {
        if (takes_field(&at, "{text}")) add_quoted(lexer, own);
        else if (takes_field(&at, "{opener}")) add_quoted(lexer, marked);
        else if (is_fixed && takes_field(&at, "{state}"))
            add_string(out, table_strings[tables->modes[kind.mode].name]);
        else if (is_fixed && takes_field(&at, "{rule}"))
            add_number(out, "", (uint32_t)tables->rules[kind.rule].line, 10, 1);
        else add_bytes(out, at++, 1);
    }
    add_bytes(out, "", 1);
}
