/* Small arithmetic: extremes, bits, hashing and repeatable random numbers. */
#ifndef SETPART_BASE_NUMBERS_H
#define SETPART_BASE_NUMBERS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#ifdef _MSC_VER
#include <intrin.h>
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Every integer of smaller magnitude is a double. */
#define EXACT_INTEGERS 9007199254740992.0

/* floor() is a library call on baseline x86-64, and too slow for a pass over all costs. */
static inline bool sp_is_integer(double value) {
    return !(fabs(value) < EXACT_INTEGERS) || (double)(int64_t)value == value;
}

static inline double sp_nearest_integer(double value) {
    /* Adding this leaves no bits for a fraction. */
    double rounder = copysign(EXACT_INTEGERS / 2, value);
    return fabs(value) < EXACT_INTEGERS / 2 ? (value + rounder) - rounder : value;
}

/* The least multiplier that makes `value` whole, by continued fractions; 0 if above `most`. The
 * product may miss by the part `noise` of itself, but by no more than `most_error`. */
static inline double sp_denominator(double value, double most, double noise, double most_error) {
    double previous = 0, denominator = 1, product = fabs(value), rest = product;
    while (!(fabs(product - sp_nearest_integer(product)) <= MIN(noise * product, most_error))) {
        rest = 1 / (rest - floor(rest));
        double next = floor(rest) * denominator + previous;
        if (!(next <= most))
            return 0;
        previous = denominator;
        denominator = next;
        product = fabs(value) * denominator;
    }
    return denominator;
}

/* The nearest power of two, by which a number can be scaled with no rounding. */
static inline double sp_power_of_two(double near) {
    return ldexp(1, ilogb(near * 1.4142));
}

static inline int64_t sp_common_divisor(int64_t first, int64_t second) {
    for (int64_t rest; second != 0; first = second, second = rest)
        rest = first % second;
    return first < 0 ? -first : first;
}

/* Steps of this length visit `count` places in a scattered order, so the first few speak for all.
 */
static inline int64_t sp_scattering_stride(int32_t count) {
    int64_t stride = (int64_t)(0.618 * count) + 1;
    while (sp_common_divisor(stride, count) != 1)
        stride++;
    return stride;
}

static inline uint64_t sp_bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* A sum that keeps what rounding drops (Knuth's two-sum), so long sums stay right to the last bit
 * or two, and integers stay exact even if a partial sum does not. */
typedef struct careful_sum {
    double rounded, dropped;
} careful_sum;

static inline void sp_add(careful_sum *sum, double term) {
    double rounded = sum->rounded + term, part = rounded - sum->rounded;
    sum->dropped += (sum->rounded - (rounded - part)) + (term - part);
    sum->rounded = rounded;
}

static inline double sp_total(careful_sum sum) {
    return sum.rounded + sum.dropped;
}

/* The same, but never above the true sum. */
static inline double sp_total_down(careful_sum sum) {
    double total = sum.rounded + sum.dropped;
    return total - sum.rounded > sum.dropped ? nextafter(total, -INFINITY) : total;
}

static inline int32_t sp_round_up(int32_t value, int32_t multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

/* The position of the lowest one in a word that is not zero. */
static inline int32_t sp_lowest_bit(uint32_t word) {
#ifdef _MSC_VER
    unsigned long position;
    _BitScanForward(&position, word);
    return (int32_t)position;
#else
    return __builtin_ctz(word);
#endif
}

static inline int32_t sp_lowest_bit_of_64(uint64_t word) {
#ifdef _MSC_VER
    return (uint32_t)word ? sp_lowest_bit((uint32_t)word) : 32 + sp_lowest_bit(word >> 32);
#else
    return __builtin_ctzll(word);
#endif
}

static inline int32_t sp_highest_bit(uint32_t word) {
#ifdef _MSC_VER
    unsigned long position;
    _BitScanReverse(&position, word);
    return (int32_t)position;
#else
    return 31 - __builtin_clz(word);
#endif
}

static inline int32_t sp_words_for(int32_t bits) {
    return (bits + 31) / 32;
}

static inline bool sp_has_bit(const uint32_t *words, int32_t bit) {
    return words[bit >> 5] >> (bit & 31) & 1;
}

static inline void sp_set_bit(uint32_t *words, int32_t bit) {
    words[bit >> 5] |= 1u << (bit & 31);
}

/* The finaliser of Steele, Lea and Flood's SplitMix64. */
static inline uint64_t sp_hash(uint64_t value) {
    value += 0x9e3779b97f4a7c15u;
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9u;
    value = (value ^ value >> 27) * 0x94d049bb133111ebu;
    return value ^ value >> 31;
}

/* A number in [0, 1) that depends only on `seed`. */
static inline double sp_hash_fraction(uint64_t seed) {
    return (double)(int64_t)(sp_hash(seed) >> 11) / EXACT_INTEGERS;
}

static inline double sp_random_fraction(uint64_t *state) {
    return sp_hash_fraction(++*state);
}

static inline int32_t sp_random_below(uint64_t *state, int32_t limit) {
    return (int32_t)((sp_hash(++*state) >> 32) * (uint64_t)limit >> 32);
}

#endif
