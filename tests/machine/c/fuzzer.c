/* For libFuzzer. An input is four bytes of choices, then a text. Every quick way through the
 * runtime must give the tokens that single steps give, and no allocation may be needed to survive.
 */
#include "watched.h"

enum { SPECS = 256, CHOICES = 4, MOST_UNITS = 4096 };
static char *files[SPECS];

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    FILE *file = fopen("specs.tables", "rb");
    size_t size;
    (void)count, (void)arguments;
    for (int i = 0; i < SPECS; i++) files[i] = read_blob(file, &size);
    return fclose(file);
}

/* Most bytes stand for what the specs match, so that mutations get somewhere. */
static Piece make_text(const uint8_t *data, size_t size, Encoding encoding) {
    static const char *const usual[] = {"a",
                                        "b",
                                        "c",
                                        "\n",
                                        " ",
                                        "ab",
                                        "\r\n",
                                        "z",
                                        "\t",
                                        "\n  ",
                                        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"};
    static const uint32_t wide[] = {0xE9, 0x1F600, 0xFEFF, 0xD800, 0x10FFFF, 0x2028, 0x80, 0x10000};
    uint32_t units[MOST_UNITS];
    size_t length = 0, width = (size_t)unit_size(encoding);
    for (size_t i = 0; i < size && length < 600; i++) {
        if (data[i] >= 0x80) units[length++] = width > 1 ? wide[data[i] % 8] : data[i];
        else if (data[i] < 0x20) units[length++] = data[i];
        else
            for (const char *at = usual[data[i] % 11]; *at; at++) units[length++] = (uint8_t)*at;
    }
    char *bytes = (char *)malloc(length * width);
    for (size_t i = 0; i < length; i++) memcpy(bytes + i * width, &units[i], width);
    Piece piece = {bytes, (int32_t)length, encoding, true, true};
    return piece;
}

static void require(bool condition) {
    if (!condition) abort();
}

static void compare(const Scanner *slow, int32_t *token, const Scanner *quick, int32_t start) {
    Segment all = scanner_segment(slow), part = scanner_segment(quick);
    for (int32_t i = 0; i < part.count; i++, ++*token) {
        require(*token < all.count && all.ends[*token] == start + part.ends[i]);
        Kind a = scanner_kind(slow, all.kinds[*token]), b = scanner_kind(quick, part.kinds[i]);
        while (a.reports && b.reports)
            require(scanner_last_report(slow, &a.reports) ==
                    scanner_last_report(quick, &b.reports));
        require(!memcmp(&a, &b, sizeof a));
    }
}

/* In pieces that grow when it starves, and through a state's bytes each time. */
static void scan_in_pieces(const Scanner *slow, Piece whole, int32_t step, VectorLevel level) {
    Scanner *quick = scanner_new(table_words, level);
    Status status = SCAN_STARVED;
    int32_t token = 0, end = 0;
    while (quick && status != SCAN_FINISHED && status != SCAN_FAILED) {
        int32_t start = scanner_position(quick);
        if (status == SCAN_STARVED) {
            uint8_t bytes[2048];
            int32_t state = scanner_state(quick);
            size_t size = scanner_save_state(quick, state, bytes, sizeof bytes);
            if (size && size <= sizeof bytes) state = scanner_restore_state(quick, bytes, size);
            require(state == scanner_state(quick) || quick->status == SCAN_FAILED);
            for (int32_t wanted = least(2 * end + 3 * step, whole.length); end < wanted;)
                read_from_piece(&whole, &end);
            Piece piece = {whole.units, end, whole.encoding, true, end == whole.length};
            scanner_load(quick, piece, start, scanner_state(quick));
        }
        status = scanner_advance(quick, start + step);
        if (status != SCAN_FAILED) compare(slow, &token, quick, start);
    }
    require(status != SCAN_FINISHED || token == scanner_segment(slow).count);
    scanner_delete(quick);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < CHOICES) return 0;
    load_tables(files[data[0]]);
    Piece whole = make_text(data + CHOICES, size - CHOICES, (Encoding)(data[1] % 4));
    vector_level = data[1] / 4 % 3;
    failing_allocation = -1;

    Scanner *slow = scanner_new(table_words, VECTOR_NONE);
    scanner_load(slow, whole, 0, 0);
    while (slow->status == SCAN_PAUSED) take_step(slow);
    require(slow->status == SCAN_FINISHED);

    allocations = 0;
    failing_allocation = data[3] >= 128 ? data[3] - 128 : -1;
    scan_in_pieces(slow, whole, 1 + data[2] * (data[2] % 2 ? 1 : 4), (VectorLevel)vector_level);
    prefix_token token;
    prefix_lexer *lexer =
        whole.encoding == UNITS_UTF8 ? prefix_scan(whole.units, whole.length) : NULL;
    while (lexer && prefix_next(lexer, &token)) require(token.end <= (size_t)whole.length);
    prefix_free(lexer);

    int32_t state = scanner_restore_state(slow, data + CHOICES, size - CHOICES);
    if (state != NO_STATE) {
        scanner_load(slow, whole, 0, state);
        scanner_advance(slow, whole.length);
    }
    scanner_delete(slow);
    require(held_bytes == 0);
    free((void *)whole.units);
    unload_tables();
    return 0;
}
