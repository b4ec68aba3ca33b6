/* For libFuzzer. An input is three bytes of choices, then a text. The scanner is called as
 * tree-sitter calls it, and within its limits must give the tokens of one whole scan. */
#include <stdio.h>

#include "../../../machine/c/allocator.h"
#include "../../../../lexls/export/treesitter/c/scanner.c"

enum { MOST_SPECS = 256, CHOICES = 3, MOST_UNITS = 2500 };

typedef struct {
    void *words, *tokens;
    char *fragments; /* each ends in a NUL, and there are 64 */
} Spec;

typedef struct {
    TSLexer lexer;
    int32_t units[MOST_UNITS];
    int32_t length, position, start, end;
} Input;

static Spec specs[MOST_SPECS];
static int spec_count;

static void require(bool condition) {
    if (!condition) abort();
}

static void *read_blob(FILE *file) {
    int32_t size;
    if (fread(&size, sizeof size, 1, file) != 1) return NULL;
    void *blob = malloc((size_t)size);
    require(fread(blob, (size_t)size, 1, file) == 1);
    return blob;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    FILE *file = fopen("parsers.tables", "rb");
    (void)count, (void)arguments;
    for (Spec *spec = specs; (spec->words = read_blob(file)); spec = &specs[++spec_count]) {
        spec->tokens = read_blob(file);
        spec->fragments = (char *)read_blob(file);
    }
    return fclose(file);
}

/* A byte is a fragment that the spec knows, an odd character, or many repeats of the last one. */
static void make_text(Input *input, const char *fragments, const uint8_t *data, size_t size) {
    static const int32_t odd[] = {0, -1, '\r', '\n', 0xFEFF, 0xD800, 0x10FFFF, INT32_MAX};
    int32_t *units = input->units, length = 0, last = 0;
    for (size_t i = 0; i < size && length < MOST_UNITS; i++) {
        if (data[i] >= 0xF0) {
            for (int32_t at = last, left = (length - last) << (data[i] % 11); left > 0; left--)
                if (length < MOST_UNITS) units[length++] = units[at++];
            continue;
        }
        last = length;
        const char *fragment = fragments;
        for (int skipped = 0; skipped < data[i] % 64; skipped++) fragment += strlen(fragment) + 1;
        if (data[i] >= 0xE0) units[length++] = odd[data[i] % 8];
        else
            for (; *fragment && length < MOST_UNITS; fragment++)
                units[length++] = (uint8_t)*fragment;
    }
    input->length = length;
}

static bool is_at_end(const TSLexer *lexer) {
    return ((const Input *)lexer)->position == ((const Input *)lexer)->length;
}

static void move_to(Input *input, int32_t position) {
    input->position = least(position, input->length);
    input->lexer.lookahead = is_at_end(&input->lexer) ? 0 : input->units[input->position];
}

static void advance(TSLexer *lexer, bool is_skipped) {
    Input *input = (Input *)lexer;
    move_to(input, input->position + 1);
    if (is_skipped) input->start = input->position;
}

static void mark_end(TSLexer *lexer) { ((Input *)lexer)->end = ((Input *)lexer)->position; }

/* For each unit: twice its token, plus 1 if that starts there. Whitespace is 0. */
static void paint(int32_t *marks, int32_t start, int32_t end, int32_t token) {
    for (int32_t at = start; at < end && token != BLANK_TOKEN; at++)
        marks[at] = 2 * token + (at == start);
}

/* Returns false if the text goes past a limit of the scanner. */
static bool scan_whole(const Input *input, int32_t *marks) {
    static uint32_t units[1 + MOST_UNITS] = {'\n'};
    for (int32_t i = 0; i < input->length; i++)
        units[1 + i] = (uint32_t)input->units[i] > 0x10FFFF ? 0xFFFD : (uint32_t)input->units[i];
    Scanner *machine = scanner_new(table_words, VECTOR_NONE);
    Piece whole = {units, 1 + input->length, UNITS_UCS4, false, true};
    bool is_within = true;
    scanner_load(machine, whole, 1, 0);
    for (Status status = SCAN_PAUSED; status == SCAN_PAUSED && is_within;) {
        int32_t start = scanner_position(machine) - 1;
        status = scanner_advance(machine, start + 2);
        Segment tokens = scanner_segment(machine);
        for (int32_t i = 0; i < tokens.count; i++)
            paint(marks, start + (i ? tokens.ends[i - 1] : 0), start + tokens.ends[i],
                  role_tokens[scanner_kind(machine, tokens.kinds[i]).role]);
        int32_t state = scanner_state(machine);
        is_within =
            tokens.count < 40 &&
            (state == tokens.state || scanner_save_state(machine, state, NULL, 0) <= STATE_ROOM);
    }
    scanner_delete(machine);
    return is_within;
}

/* A new scanner takes over now and then, as after an edit. */
static void scan_by_tokens(Input *input, int lifetime, int32_t *marks) {
    char *bytes = (char *)malloc(TREE_SITTER_SERIALIZATION_BUFFER_SIZE);
    void *scanner = tree_sitter_prefix_external_scanner_create();
    unsigned size = 0;
    for (int32_t position = 0, count = 1, empty = 0;; position = input->end, count++) {
        if (lifetime && count % lifetime == 0) {
            tree_sitter_prefix_external_scanner_destroy(scanner);
            scanner = tree_sitter_prefix_external_scanner_create();
        }
        move_to(input, input->start = position);
        input->end = -1;
        tree_sitter_prefix_external_scanner_deserialize(scanner, bytes, size);
        bool is_found = tree_sitter_prefix_external_scanner_scan(scanner, &input->lexer, NULL);
        require(is_found == (position < input->length));
        if (!is_found) break;
        if (input->end < 0) mark_end(&input->lexer);
        empty = input->end > position ? 0 : empty + 1;
        require(empty <= 2 * (GROUP_LEVELS + 1));
        size = tree_sitter_prefix_external_scanner_serialize(scanner, bytes);
        paint(marks, input->start, input->end, input->lexer.result_symbol);
    }
    tree_sitter_prefix_external_scanner_destroy(scanner);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Input input = {.lexer = {.advance = advance, .mark_end = mark_end, .eof = is_at_end}};
    int32_t expected[MOST_UNITS] = {0}, found[MOST_UNITS] = {0};
    if (size < CHOICES) return 0;
    const Spec *spec = &specs[data[0] % spec_count];
    table_words = (const int32_t *)spec->words;
    role_tokens = (const uint16_t *)spec->tokens;
    make_text(&input, spec->fragments, data + CHOICES, size - CHOICES);

    failing_allocation = -1;
    bool is_exact = scan_whole(&input, expected);
    allocations = 0;
    failing_allocation = data[2] >= 192 ? data[2] - 192 : -1;
    scan_by_tokens(&input, data[1] < 128 ? 0 : 3 * data[1] - 370, found);
    require(!is_exact || failing_allocation >= 0 || !memcmp(expected, found, sizeof found));
    require(held_bytes == 0);
    return 0;
}
