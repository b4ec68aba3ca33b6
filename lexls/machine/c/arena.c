/* Growing arrays and interned records.
 *
 * A failed allocation sets SCAN_FAILED and leaves everything as it was, so callers may go on to
 * the end of their step. They get record 0, which is always valid, in place of a new one.
 */

static void *resize(Scanner *s, void *block, size_t size) {
    void *moved = LEXLS_REALLOC(block, size);
    if (!moved) s->status = SCAN_FAILED;
    return moved;
}

static void *allocate_zeros(Scanner *s, size_t size) {
    void *block = resize(s, NULL, size);
    return block ? memset(block, 0, size) : NULL;
}

OUT_OF_LINE bool grow_ints(Scanner *s, Ints *ints, int32_t more) {
    int64_t capacity = (int64_t)ints->count + greatest(ints->count, more) + 16;
    int32_t *at = NULL;
    if (capacity <= INT32_MAX && (uint64_t)capacity <= SIZE_MAX / sizeof(int32_t))
        at = (int32_t *)resize(s, ints->at, (size_t)capacity * sizeof(int32_t));
    if (!at) {
        s->status = SCAN_FAILED;
        return false;
    }
    ints->at = at;
    ints->capacity = (int32_t)capacity;
    return true;
}

HOT_INLINE bool reserve(Scanner *s, Ints *ints, int32_t more) {
    return ints->capacity - ints->count >= more || grow_ints(s, ints, more);
}

HOT_INLINE void append(Scanner *s, Ints *ints, int32_t value) {
    if (reserve(s, ints, 1)) ints->at[ints->count++] = value;
}

HOT_INLINE void append_pair(Scanner *s, Ints *ints, int32_t first, int32_t second) {
    if (!reserve(s, ints, 2)) return;
    ints->at[ints->count++] = first;
    ints->at[ints->count++] = second;
}

static void release_ints(Ints *ints) {
    int32_t *block = ints->at;
    memset(ints, 0, sizeof *ints);
    if (block) LEXLS_FREE(block);
}

/* A small block stays, so that a host can load one short piece after another and allocate nothing.
 */
static void clear_ints(Ints *ints) {
    if (ints->capacity > SMALL_BLOCK) release_ints(ints);
    ints->count = 0;
}

static void release_arena(Arena *arena) {
    LEXLS_FREE(arena->records.at);
    LEXLS_FREE(arena->slots);
    memset(arena, 0, sizeof *arena);
}

HOT_INLINE const int32_t *record_at(const Arena *arena, int32_t number, int width) {
    return arena->records.at + (size_t)number * (size_t)width;
}

/* The slot that holds the record, or the empty one where it belongs. */
HOT_INLINE int32_t *find_slot(const Arena *arena, const int32_t *record, int width) {
    uint32_t hash = 0, factor = 0x9E3779B1u;
    UNROLLED
    for (int i = 0; i < width; i++) {
        hash += (uint32_t)record[i] * factor;
        factor = factor * 0x2C9277B5u + 0xAC564B04u;
    }
    for (uint32_t slot = (hash ^ hash >> 15) * 0x85EBCA6Bu >> arena->shift;;
         slot = (slot + 1) & arena->mask) {
        if (!arena->slots[slot]) return &arena->slots[slot];
        const int32_t *other = record_at(arena, arena->slots[slot] - 1, width);
        int32_t difference = 0;
        UNROLLED
        for (int i = 0; i < width; i++) difference |= other[i] ^ record[i];
        if (!difference) return &arena->slots[slot];
    }
}

/* The record's number, or -1. */
HOT_INLINE int32_t find_record(const Arena *arena, const int32_t *record, int width) {
    return arena->slots ? *find_slot(arena, record, width) - 1 : -1;
}

OUT_OF_LINE int32_t add_record(Scanner *s, Arena *arena, const int32_t *record, int width) {
    if (!reserve(s, &arena->records, width)) return 0;
    if ((uint32_t)arena->count >= arena->mask / 4) {
        int32_t bits = arena->slots ? 33 - arena->shift : 6;
        int32_t *slots = bits < 30 ? (int32_t *)allocate_zeros(s, sizeof(int32_t) << bits) : NULL;
        if (!slots) {
            s->status = SCAN_FAILED;
            return 0;
        }
        LEXLS_FREE(arena->slots);
        arena->slots = slots;
        arena->shift = 32 - bits;
        arena->mask = (1u << bits) - 1;
        for (int32_t number = 0; number < arena->count; number++)
            *find_slot(arena, record_at(arena, number, width), width) = number + 1;
    }
    memcpy(arena->records.at + arena->records.count, record, (size_t)width * sizeof(int32_t));
    arena->records.count += width;
    *find_slot(arena, record, width) = ++arena->count;
    return arena->count - 1;
}

HOT_INLINE int32_t intern(Scanner *s, Arena *arena, const int32_t *record, int width) {
    int32_t number = find_record(arena, record, width);
    return number >= 0 ? number : add_record(s, arena, record, width);
}

/* The memo is an arena of keys, each with a value. */

enum { MEMO_WALK, MEMO_RESTS, MEMO_CUT, MEMO_SUFFIX, MEMO_LOWER_SUFFIX };

/* The place of a key's value, or NULL. It lasts until the next `remember`. */
static int32_t *recall(const Scanner *s, MemoKey key) {
    int32_t number = find_record(&s->memo.keys, (const int32_t *)&key, WIDTH_OF(MemoKey));
    return number < 0 ? NULL : &s->memo.values.at[number];
}

/* For a new key. Keys are numbered in order, so those of one walk can be revised together. */
static void remember(Scanner *s, MemoKey key, int32_t value) {
    Memo *memo = &s->memo;
    if (!reserve(s, &memo->values, 1)) return;
    add_record(s, &memo->keys, (const int32_t *)&key, WIDTH_OF(MemoKey));
    if (memo->keys.count > memo->values.count) memo->values.at[memo->values.count++] = value;
}

static void forget_memo(Scanner *s) {
    release_arena(&s->memo.keys);
    release_ints(&s->memo.values);
    release_ints(&s->memo.pool);
    s->memo.furthest = 0;
}
