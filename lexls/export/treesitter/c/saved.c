/* What tree-sitter keeps with each token: what is left of the plan, a 0, then the *sequel*, from
 * which the next plan is made. It has no offsets, so it is equal again soon after an edit.
 *
 * A sequel is a byte of flags, perhaps a bookmark, then the machine's state. With no state it is
 * the first one, and before the first token there are no bytes at all.
 */

enum { WITHIN_LINE = 1, HAS_BOOKMARK = 2 };
enum { BOOKMARK_SIZE = sizeof(uint64_t), STATE_ROOM = 768, INNERMOST = 128 };
enum { LONGEST_PLANNED = 15 }; /* bytes */

typedef struct {
    size_t start, end;
    uint8_t bytes[TREE_SITTER_SERIALIZATION_BUFFER_SIZE];
} Saved;

/* A token, and the whitespace before it, in code points. */
typedef struct {
    int32_t symbol, blanks, length;
} Planned;

typedef struct {
    size_t size;
    int32_t state; /* what its bytes stand for */
    uint8_t bytes[1 + BOOKMARK_SIZE + STATE_ROOM];
} Sequel;

static void put_number(Saved *saved, int32_t number) {
    for (; number >= 0x80; number >>= 7) saved->bytes[saved->end++] = (uint8_t)(number | 0x80);
    saved->bytes[saved->end++] = (uint8_t)number;
}

static int32_t take_number(Saved *saved) {
    uint32_t number = 0;
    for (int shift = 0; saved->start < saved->end && shift < 32; shift += 7) {
        uint8_t byte = saved->bytes[saved->start++];
        number |= (uint32_t)(byte & 0x7F) << shift;
        if (byte < 0x80) break;
    }
    return (int32_t)number;
}

static void put_planned(Saved *saved, Planned token) {
    put_number(saved, token.symbol + 1);
    put_number(saved, token.blanks);
    put_number(saved, token.length);
}

/* Returns false if the plan is over. Then only the sequel is left. */
static bool take_planned(Saved *saved, Planned *token) {
    token->symbol = take_number(saved) - 1;
    if (token->symbol < 0) return false;
    token->blanks = take_number(saved);
    token->length = take_number(saved);
    return true;
}

static size_t state_offset(uint8_t flags) { return flags & HAS_BOOKMARK ? 1 + BOOKMARK_SIZE : 1; }

static int32_t restored_state(Scanner *machine, const uint8_t *sequel, size_t size) {
    size_t offset = size ? state_offset(*sequel) : 0;
    if (size <= offset) return 0;
    return greatest(0, scanner_restore_state(machine, sequel + offset, size - offset));
}

/* Too large a state loses its outer frames, and at worst all that it holds. */
static void write_sequel(Scanner *machine, Sequel *sequel, uint8_t flags, int32_t state) {
    size_t offset = state_offset(flags);
    if (scanner_state_record(machine, state).depth > STATE_ROOM) state = 0; /* too slow to list */
    bool is_written =
        sequel->size && state == sequel->state && offset == state_offset(*sequel->bytes);
    sequel->bytes[0] = flags;
    if (is_written) return;
    uint8_t *bytes = sequel->bytes + offset;
    size_t size = state ? scanner_save_state(machine, state, bytes, STATE_ROOM) : 0;
    bool fits = size <= STATE_ROOM;
    for (int32_t most = INNERMOST; size > STATE_ROOM; most /= 2)
        size = most ? scanner_save_innermost(machine, state, most, bytes, STATE_ROOM) : 0;
    sequel->size = offset + size;
    sequel->state = fits ? state : restored_state(machine, sequel->bytes, sequel->size);
}
