/* Sets of small numbers as rows of 64-bit words. */
#ifndef SETPART_BASE_BIT_ROWS_H
#define SETPART_BASE_BIT_ROWS_H

#include "base/numbers.h"

static inline int32_t sp_row_words(int32_t bits) {
    return (bits + 63) / 64;
}

static inline bool sp_row_has(const uint64_t *row, int32_t bit) {
    return row[bit >> 6] >> (bit & 63) & 1;
}

static inline void sp_row_add(uint64_t *row, int32_t bit) {
    row[bit >> 6] |= (uint64_t)1 << (bit & 63);
}

static inline void sp_row_remove(uint64_t *row, int32_t bit) {
    row[bit >> 6] &= ~((uint64_t)1 << (bit & 63));
}

static inline void sp_row_fill(uint64_t *row, int32_t bits) {
    for (int32_t word = 0; word < sp_row_words(bits); word++)
        row[word] = bits - 64 * word >= 64 ? UINT64_MAX : ((uint64_t)1 << (bits & 63)) - 1;
}

/* Of a word that is not zero. */
static inline int32_t sp_first_one(uint64_t word) {
#ifdef _MSC_VER
    return (uint32_t)word ? sp_lowest_bit((uint32_t)word)
                          : 32 + sp_lowest_bit((uint32_t)(word >> 32));
#else
    return __builtin_ctzll(word);
#endif
}

/* Baseline x86-64 has no instruction for this. */
static inline int32_t sp_count_ones(uint64_t word) {
    word -= word >> 1 & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + (word >> 2 & 0x3333333333333333u);
    return (int32_t)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}

static inline int32_t sp_count_common(const uint64_t *first, const uint64_t *second,
                                      int32_t words) {
    int32_t count = 0;
    for (int32_t word = 0; word < words; word++)
        count += sp_count_ones(first[word] & second[word]);
    return count;
}

/* The first bit that both have, or -1. */
static inline int32_t sp_first_common(const uint64_t *first, const uint64_t *second,
                                      int32_t words) {
    for (int32_t word = 0; word < words; word++)
        if (first[word] & second[word])
            return 64 * word + sp_first_one(first[word] & second[word]);
    return -1;
}

/* Runs the next statement with `name` as each bit that both rows have. A word is read once, when it
 * is reached. `break` does not work in it. */
#define FOR_EACH_COMMON(name, first, second, words)                                                \
    for (int32_t name##_word = 0, name; name##_word < (words); name##_word++)                      \
        for (uint64_t name##_bits = (first)[name##_word] & (second)[name##_word];                  \
             name##_bits && (name = 64 * name##_word + sp_first_one(name##_bits), true);           \
             name##_bits &= name##_bits - 1)

#define FOR_EACH_BIT(name, row, words) FOR_EACH_COMMON (name, row, row, words)

#endif
