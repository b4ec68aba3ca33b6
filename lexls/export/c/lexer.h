/* What a lexer holds, and what its parts share. */

/* After a failed allocation it takes nothing more. */
typedef struct {
    void *at;
    size_t size, capacity;
    bool has_failed;
} Buffer;

typedef struct {
    int32_t offset;
    size_t line, column;
} Cursor;

typedef struct prefix_lexer {
    const char *text;
    int32_t length, next_token;
    Tables tables;
    Scanner *scanner;
    Segment tokens;
    Cursor cursor;
    Buffer kinds, name, messages, diagnostics;
} Lexer;

static bool make_room(Buffer *buffer, size_t size) {
    if (buffer->has_failed || buffer->capacity - buffer->size >= size) return !buffer->has_failed;
    size_t capacity = 2 * (buffer->size + size);
    void *at = size < SIZE_MAX / 2 - buffer->size ? LEXLS_REALLOC(buffer->at, capacity) : NULL;
    buffer->has_failed = !at;
    if (!at) return false;
    buffer->at = at;
    buffer->capacity = capacity;
    return true;
}

static void add_bytes(Buffer *buffer, const void *bytes, size_t size) {
    if (!size || !make_room(buffer, size)) return;
    memcpy((char *)buffer->at + buffer->size, bytes, size);
    buffer->size += size;
}

static void add_string(Buffer *buffer, const char *string) {
    add_bytes(buffer, string, strlen(string));
}

static int32_t token_start(const Lexer *lexer, int32_t token) {
    return token ? lexer->tokens.ends[token - 1] : 0;
}

static uint32_t next_character(const Lexer *lexer, int32_t *offset) {
    Piece piece = {lexer->text, lexer->length, UNITS_UTF8, true, true};
    return read_from_piece(&piece, offset);
}

/* A byte-order mark takes no column. */
static Cursor first_cursor(const Lexer *lexer) {
    Cursor cursor = {0, 1, 1};
    if (lexer->length >= 3 && !memcmp(lexer->text, "\xEF\xBB\xBF", 3)) cursor.offset = 3;
    return cursor;
}

static void move_cursor(const Lexer *lexer, Cursor *cursor, int32_t offset) {
    Cursor moved = *cursor;
    while (moved.offset < offset) {
        bool ends_line = next_character(lexer, &moved.offset) == '\n';
        moved.line += ends_line;
        moved.column = ends_line ? 1 : moved.column + 1;
    }
    *cursor = moved;
}

/* If `*at` starts with the field, moves past it. */
static bool takes_field(const char **at, const char *field) {
    size_t length = strlen(field);
    if (strncmp(*at, field, length) != 0) return false;
    *at += length;
    return true;
}
