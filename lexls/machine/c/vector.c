/* The two loops of the sweep that vector instructions can do, each with a portable twin.
 *
 * classify_*  writes `table[unit]` for whole chunks of units, and stops before a chunk that is not
 *             all ASCII. Gives how many it did.
 * pack_*      lists the marks that have a bit of `wanted`, and where they stand, counted from
 *             `base`. Gives how many. It reads whole chunks, and may write a chunk too many.
 */

#if defined(__x86_64__) && !defined(_MSC_VER) && !defined(LEXLS_PORTABLE) &&                       \
    (__GNUC__ >= 8 || __clang_major__ >= 8)
#define LEXLS_X86 1
#include <immintrin.h>
#endif

enum { CHUNK = 64 };

HOT_INLINE int32_t classify_units(const void *units, Encoding encoding, int32_t count,
                                  const uint8_t *table, uint8_t *symbols) {
    for (int32_t done = 0; done < count; done += CHUNK) {
        uint32_t bits = 0;
        for (int32_t i = done; i < done + CHUNK; i++) bits |= unit_in(units, encoding, i);
        if (bits >= 0x80) return done;
        UNROLLED
        for (int32_t i = done; i < done + CHUNK; i++)
            symbols[i] = table[unit_in(units, encoding, i)];
    }
    return count;
}

static int32_t classify_portable(const uint8_t *units, int size, int32_t count,
                                 const uint8_t *table, uint8_t *symbols) {
    if (size == 1) return classify_units(units, UNITS_LATIN1, count, table, symbols);
    if (size == 2) return classify_units(units, UNITS_UCS2, count, table, symbols);
    return classify_units(units, UNITS_UCS4, count, table, symbols);
}

static int32_t pack_portable(const uint16_t *marks, int32_t length, uint16_t wanted, int32_t base,
                             int32_t *places, uint16_t *kept) {
    size_t count = 0;
    for (int32_t done = 0; done < length; done += 16) {
        uint64_t words[4];
        memcpy(words, marks + done, sizeof words);
        if (!((words[0] | words[1] | words[2] | words[3]) & wanted * UINT64_C(0x0001000100010001)))
            continue;
        UNROLLED
        for (int32_t i = 0; i < 16; i++) {
            uint16_t mark = marks[done + i];
            places[count] = base + done + i;
            kept[count] = mark;
            count += (mark & wanted) != 0;
        }
    }
    return (int32_t)count;
}

#ifdef LEXLS_X86
#define WITH_AVX2 __attribute__((target("avx2,bmi,popcnt")))
#define WITH_AVX512 __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi,popcnt")))

WITH_AVX2 HOT_INLINE __m256i load_256(const void *at, size_t index) {
    return _mm256_loadu_si256((const __m256i *)at + index);
}

/* 32 units as bytes. One that is not ASCII has its top bit set. */
WITH_AVX2 HOT_INLINE __m256i narrow_avx2(const uint8_t *units, int size) {
    if (size == 1) return load_256(units, 0);
    if (size == 2) {
        __m256i most = _mm256_set1_epi16(0xFF);
        __m256i bytes = _mm256_packus_epi16(_mm256_min_epu16(load_256(units, 0), most),
                                            _mm256_min_epu16(load_256(units, 1), most));
        return _mm256_permute4x64_epi64(bytes, 0xD8);
    }
    __m256i bytes = _mm256_packus_epi16(_mm256_packs_epi32(load_256(units, 0), load_256(units, 1)),
                                        _mm256_packs_epi32(load_256(units, 2), load_256(units, 3)));
    return _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

WITH_AVX2 static int32_t classify_avx2(const uint8_t *units, int size, int32_t count,
                                       const uint8_t *table, uint8_t *symbols) {
    __m256i rows[8];
    for (int row = 0; row < 8; row++)
        rows[row] = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table + row));
    for (int32_t done = 0; done < count; done += 32) {
        __m256i bytes = narrow_avx2(units + (ptrdiff_t)done * size, size);
        __m256i found = _mm256_setzero_si256();
        if (_mm256_movemask_epi8(bytes)) return done / CHUNK * CHUNK;
        UNROLLED
        for (int row = 0; row < 8; row++) { /* a shuffle gives 0 where the top bit is set */
            __m256i column = _mm256_xor_si256(bytes, _mm256_set1_epi8((char)(16 * row)));
            column = _mm256_adds_epu8(column, _mm256_set1_epi8(0x70));
            found = _mm256_or_si256(found, _mm256_shuffle_epi8(rows[row], column));
        }
        _mm256_storeu_si256((__m256i *)(symbols + done), found);
    }
    return count;
}

WITH_AVX2 static int32_t pack_avx2(const uint16_t *marks, int32_t length, uint16_t wanted,
                                   int32_t base, int32_t *places, uint16_t *kept) {
    __m256i bits = _mm256_set1_epi16((short)wanted), zero = _mm256_setzero_si256();
    int32_t count = 0;
    for (int32_t done = 0; done < length; done += 32) {
        __m256i low = _mm256_cmpeq_epi16(_mm256_and_si256(load_256(marks + done, 0), bits), zero);
        __m256i high = _mm256_cmpeq_epi16(_mm256_and_si256(load_256(marks + done, 1), bits), zero);
        __m256i unwanted = _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0xD8);
        uint32_t found = ~(uint32_t)_mm256_movemask_epi8(unwanted);
        ptrdiff_t next = count;
        count += __builtin_popcount(found);
        for (; found; next += 6) { /* six at a time, so that it branches less */
            UNROLLED
            for (int i = 0; i < 6; i++) {
                int32_t at = done + (int32_t)(_tzcnt_u32(found) & 31);
                places[next + i] = base + at;
                kept[next + i] = marks[at];
                found &= found - 1;
            }
        }
    }
    return count;
}

WITH_AVX512 static int32_t classify_avx512(const uint8_t *units, int size, int32_t count,
                                           const uint8_t *table, uint8_t *symbols) {
    __m512i low = _mm512_loadu_si512(table), high = _mm512_loadu_si512(table + 64);
    for (int32_t done = 0; done < count; done += CHUNK) {
        const uint8_t *at = units + (ptrdiff_t)done * size;
        __m512i bytes = _mm512_loadu_si512(at);
        if (size > 1) {
            bytes = _mm512_maskz_broadcast_i64x4(0x0F, narrow_avx2(at, size));
            bytes = _mm512_mask_broadcast_i64x4(bytes, 0xF0,
                                                narrow_avx2(at + 32 * (ptrdiff_t)size, size));
        }
        if (_mm512_movepi8_mask(bytes)) return done;
        _mm512_storeu_si512(symbols + done, _mm512_permutex2var_epi8(low, bytes, high));
    }
    return count;
}

WITH_AVX512 static int32_t pack_avx512(const uint16_t *marks, int32_t length, uint16_t wanted,
                                       int32_t base, int32_t *places, uint16_t *kept) {
    __m512i bits = _mm512_set1_epi16((short)wanted), sixteen = _mm512_set1_epi32(16);
    __m512i at = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    const uint16_t *first = kept;
    at = _mm512_add_epi32(at, _mm512_set1_epi32(base));
    for (int32_t done = 0; done < length; done += 32) {
        __m512i chunk = _mm512_loadu_si512(marks + done);
        uint32_t found = _mm512_test_epi16_mask(chunk, bits);
        _mm512_storeu_si512(kept, _mm512_maskz_compress_epi16(found, chunk));
        _mm512_storeu_si512(places, _mm512_maskz_compress_epi32((__mmask16)found, at));
        at = _mm512_add_epi32(at, sixteen);
        _mm512_storeu_si512(places + __builtin_popcount(found & 0xFFFF),
                            _mm512_maskz_compress_epi32((__mmask16)(found >> 16), at));
        at = _mm512_add_epi32(at, sixteen);
        kept += __builtin_popcount(found);
        places += __builtin_popcount(found);
    }
    return (int32_t)(kept - first);
}
#endif

LEXLS_API VectorLevel best_vector_level(void) {
#ifdef LEXLS_X86
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi")) return VECTOR_NONE;
    bool is_wide = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") &&
                   __builtin_cpu_supports("avx512vbmi2");
    return is_wide ? VECTOR_AVX512 : VECTOR_AVX2;
#else
    return VECTOR_NONE;
#endif
}

typedef struct {
    int32_t (*classify)(const uint8_t *, int, int32_t, const uint8_t *, uint8_t *);
    int32_t (*pack)(const uint16_t *, int32_t, uint16_t, int32_t, int32_t *, uint16_t *);
} VectorLoops;

static VectorLoops vector_loops(VectorLevel level) {
    static const VectorLoops loops[] = {
        {classify_portable, pack_portable},
#ifdef LEXLS_X86
        {classify_avx2, pack_avx2},
        {classify_avx512, pack_avx512},
#endif
    };
    return loops[least((int32_t)level, (int32_t)best_vector_level())];
}
