/* The kernels for AVX2, which has neither mask registers nor a compress instruction. */
#include "base/kernels.h"
#include "base/numbers.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>
#include <string.h>

#define KERNEL TARGET("avx2,bmi,popcnt") static
#define DOUBLES 4
#define WORDS 8

KERNEL ALWAYS_INLINE __m256i load(const void *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

KERNEL ALWAYS_INLINE void store(void *to, __m256i words) {
    _mm256_storeu_si256((__m256i *)to, words);
}

/* Plain loads, since a gather is often slower. The load ports are the limit, so items are read two
 * at a time. */
KERNEL ALWAYS_INLINE __m256d look_up(const double *values, const int32_t *items) {
    uint64_t pairs[2];
    memcpy(&pairs[0], items, sizeof *pairs);
    memcpy(&pairs[1], items + 2, sizeof *pairs);
    return _mm256_setr_pd(values[(uint32_t)pairs[0]], values[pairs[0] >> 32],
                          values[(uint32_t)pairs[1]], values[pairs[1] >> 32]);
}

KERNEL void sum_over_sets(const packed_sets *sets, const double *values, double *sums) {
    for (int32_t block = 0; block < sets->num_blocks; block++) {
        __m256d low = _mm256_setzero_pd(), high = low;
        for (int64_t at = sets->block_starts[block]; at < sets->block_starts[block + 1];
             at += LANES) {
            low = _mm256_add_pd(low, look_up(values, sets->items + at));
            high = _mm256_add_pd(high, look_up(values, sets->items + at + DOUBLES));
        }
        _mm256_storeu_pd(sums + block * LANES, low);
        _mm256_storeu_pd(sums + block * LANES + DOUBLES, high);
    }
}

/* The sum for each choice among four values, added in the portable kernel's order. */
KERNEL ALWAYS_INLINE void tabulate_nibble(const double *values, double *table) {
    __m256d zero = _mm256_setzero_pd();
    __m256d first = _mm256_add_pd(zero, _mm256_blend_pd(zero, _mm256_set1_pd(values[0]), 0xa));
    __m256d two = _mm256_add_pd(first, _mm256_blend_pd(zero, _mm256_set1_pd(values[1]), 0xc));
    __m256d three = _mm256_add_pd(two, _mm256_set1_pd(values[2]));
    _mm256_storeu_pd(table, two);
    _mm256_storeu_pd(table + 4, three);
    _mm256_storeu_pd(table + 8, _mm256_add_pd(two, _mm256_set1_pd(values[3])));
    _mm256_storeu_pd(table + 12, _mm256_add_pd(three, _mm256_set1_pd(values[3])));
}

/* The same for `count` values, up to eight. */
KERNEL ALWAYS_INLINE void tabulate_byte(const double *values, int32_t count, double *table) {
    double highs[16];
    tabulate_nibble(values, table);
    tabulate_nibble(values + 4, highs);
    __m256d lows[4];
    for (int32_t part = 0; part < 4; part++)
        lows[part] = _mm256_loadu_pd(table + DOUBLES * part);
    for (int32_t high = 1; high < (1 << count) / 16; high++)
        for (int32_t part = 0; part < 4; part++)
            _mm256_storeu_pd(table + 16 * high + DOUBLES * part,
                             _mm256_add_pd(lows[part], _mm256_set1_pd(highs[high])));
}

/* What one plane of 64 items adds to the sums. */
typedef struct plane_pass {
    const uint8_t *bytes;
    int32_t count;
    const double *before, *costs; /* NULL in the first plane, and in all but the last */
    double *sums;
} plane_pass;

/* AVX2 cannot look up doubles in registers. These are intrinsics only to keep the compiler from
 * vectorising the loop, which halves its speed. */
KERNEL ALWAYS_INLINE void sum_bytes(plane_pass pass, double (*tables)[256],
                                    const int32_t num_bytes) {
    for (int32_t set = 0; set < pass.count; set++, pass.bytes += 8) {
        __m128d sum = _mm_load_sd(&tables[0][pass.bytes[0]]);
        if (pass.before)
            sum = _mm_add_sd(sum, _mm_load_sd(pass.before + set));
        for (int32_t byte = 1; byte < num_bytes; byte++)
            sum = _mm_add_sd(sum, _mm_load_sd(&tables[byte][pass.bytes[byte]]));
        _mm_store_sd(pass.sums + set,
                     pass.costs ? _mm_sub_sd(_mm_load_sd(pass.costs + set), sum) : sum);
    }
}

KERNEL void sum_plane(plane_pass pass, const double *values, int32_t num_items) {
    _Alignas(32) double tables[8][256];
    for (int32_t item = 0; item < num_items; item += 8)
        tabulate_byte(values + item, MIN(num_items - item, 8), tables[item / 8]);
    /* A loop for each width, so that each is unrolled. */
    /* clang-format off */
    switch ((num_items + 7) / 8) {
    case 1: sum_bytes(pass, tables, 1); break;
    case 2: sum_bytes(pass, tables, 2); break;
    case 3: sum_bytes(pass, tables, 3); break;
    case 4: sum_bytes(pass, tables, 4); break;
    case 5: sum_bytes(pass, tables, 5); break;
    case 6: sum_bytes(pass, tables, 6); break;
    case 7: sum_bytes(pass, tables, 7); break;
    default: sum_bytes(pass, tables, 8);
    }
    /* clang-format on */
}

KERNEL void sum_over_bitsets(const bitsets *sets, int32_t first, int32_t end, const double *values,
                             const double *costs, double *sums) {
    const uint64_t *words = sets->planes + first;
    for (int32_t item = 0; item < sets->num_items; item += 64, words += sets->count) {
        int32_t left = sets->num_items - item;
        plane_pass pass = {(const uint8_t *)words, end - first, item > 0 ? sums + first : NULL,
                           costs && left <= 64 ? costs + first : NULL, sums + first};
        sum_plane(pass, values + item, MIN(left, 64));
    }
}

KERNEL int32_t list_below(const double *values, const uint8_t *states, int32_t count,
                          double ceiling, int32_t *found) {
    __m256d most = _mm256_set1_pd(ceiling);
    int32_t num_found = 0;
    for (int32_t at = 0; at < count; at += 16) {
        uint32_t hits = 0;
        for (int32_t part = 0; part < 16; part += DOUBLES)
            hits |= (uint32_t)_mm256_movemask_pd(
                        _mm256_cmp_pd(_mm256_loadu_pd(values + at + part), most, _CMP_LE_OQ))
                    << part;
        __m128i state = _mm_loadu_si128((const __m128i *)(states + at));
        hits &= (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(state, _mm_setzero_si128()));
        for (hits &= (1u << MIN(count - at, 16)) - 1; hits; hits &= hits - 1)
            found[num_found++] = at + sp_lowest_bit(hits);
    }
    return num_found;
}

KERNEL ALWAYS_INLINE void add_scaled(double *target, __m256d factor, __m256d term) {
    _mm256_storeu_pd(target, _mm256_add_pd(_mm256_loadu_pd(target), _mm256_mul_pd(factor, term)));
}

KERNEL void add_multiple(double *target, const double *source, double factor, int32_t length) {
    for (int32_t at = 0; at < length; at += DOUBLES)
        add_scaled(target + at, _mm256_set1_pd(factor), _mm256_loadu_pd(source + at));
}

KERNEL void update_columns(double *matrix, int32_t length, const int32_t *columns, int32_t count,
                           const double *row, const double *eta, double *product) {
    for (int32_t place = 0; place < count; place++) {
        double *column = matrix + (int64_t)columns[place] * length;
        __m256d factor = _mm256_set1_pd(row[columns[place]]);
        for (int32_t at = 0; at < length; at += DOUBLES) {
            add_scaled(product + at, factor, _mm256_loadu_pd(column + at));
            add_scaled(column + at, factor, _mm256_loadu_pd(eta + at));
        }
    }
}

KERNEL void eliminate_sides(const elimination *steps, int32_t count, double *interleaved) {
    for (const elimination *step = steps; step < steps + count; step++) {
        double *target = interleaved + SIDES * (int64_t)step->target;
        __m256d source = _mm256_loadu_pd(interleaved + SIDES * (int64_t)step->source);
        __m256d change = _mm256_mul_pd(_mm256_set1_pd(step->factor), source);
        _mm256_storeu_pd(target, _mm256_sub_pd(_mm256_loadu_pd(target), change));
    }
}

KERNEL void scan_breakpoints(breakpoint_scan *shared, int32_t length) {
    breakpoint_scan scan = *shared;
    __m256d sign = _mm256_set1_pd(scan.sign), least = _mm256_set1_pd(scan.least_pivot);
    for (int32_t at = 0; at < length; at += DOUBLES) {
        __m256d direction = _mm256_loadu_pd(scan.direction + at);
        __m256d pivot =
            _mm256_mul_pd(_mm256_mul_pd(_mm256_loadu_pd(scan.row + at), direction), sign);
        __m256d room = _mm256_mul_pd(_mm256_loadu_pd(scan.reduced + at), direction);
        __m256d reach = _mm256_mul_pd(_mm256_set1_pd(scan.longest_step), pivot);
        uint32_t hits = (uint32_t)_mm256_movemask_pd(_mm256_and_pd(
            _mm256_cmp_pd(pivot, least, _CMP_GT_OQ), _mm256_cmp_pd(room, reach, _CMP_LE_OQ)));
        for (; hits; hits &= hits - 1)
            sp_consider_breakpoint(&scan, at + sp_lowest_bit(hits));
    }
    *shared = scan;
}

/* The permutation that brings the lanes in `keeps` to the front. */
KERNEL ALWAYS_INLINE __m256i compression(uint32_t keeps) {
    /* For each choice among four lanes, the chosen lanes' numbers, one to a byte. */
    static const uint32_t chosen[16] = {0x0,   0x0,     0x1,     0x100,    0x2,   0x200,
                                        0x201, 0x20100, 0x3,     0x300,    0x301, 0x30100,
                                        0x302, 0x30200, 0x30201, 0x3020100};
    uint64_t high = (uint64_t)(chosen[keeps >> 4] + 0x04040404) << 8 * _mm_popcnt_u32(keeps & 15);
    return _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)(high | chosen[keeps & 15])));
}

/* One bit for each set from `first` on that exists, is within the slack and has no clashes. */
KERNEL ALWAYS_INLINE uint32_t survivors(set_list list, int32_t first, int32_t slack,
                                        __m256i clashes) {
    __m256i too_dear = _mm256_cmpgt_epi32(load(list.planes + first), _mm256_set1_epi32(slack));
    __m256i fits = _mm256_cmpeq_epi32(_mm256_or_si256(clashes, too_dear), _mm256_setzero_si256());
    uint32_t present = (1u << MIN(list.count - first, WORDS)) - 1;
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(fits)) & present;
}

/* One bit for each of up to 64 sets from `first` on that passes the filter. */
KERNEL ALWAYS_INLINE uint64_t screen(set_list list, int32_t first, const uint32_t *taken,
                                     int32_t num_words, int32_t slack) {
    uint64_t keeps = 0;
    int32_t count = MIN(list.count - first, 64);
    for (int32_t at = 0; at < count; at += WORDS) {
        __m256i clashes =
            _mm256_cmpgt_epi32(load(list.planes + first + at), _mm256_set1_epi32(slack));
        for (int32_t word = 0; word < num_words; word++)
            clashes = _mm256_or_si256(
                clashes,
                _mm256_and_si256(load(sp_plane(list, FIRST_ITEM_PLANE + word) + first + at),
                                 _mm256_set1_epi32((int32_t)taken[word])));
        __m256i fits = _mm256_cmpeq_epi32(clashes, _mm256_setzero_si256());
        keeps |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(fits)) << at;
    }
    return keeps & UINT64_MAX >> (64 - count);
}

KERNEL ALWAYS_INLINE int32_t filter_words(set_list from, set_list to,
                                          const uint32_t *restrict taken, int32_t num_words,
                                          int32_t slack) {
    enum { FEW_OF_64 = 16 }; /* up to here, copying one by one beats permuting all */
    int32_t kept = 0, num_planes = FIRST_ITEM_PLANE + num_words;
    for (int32_t first = 0; first < from.count; first += 64) {
        uint64_t keeps = screen(from, first, taken, num_words, slack);
        if (_mm_popcnt_u64(keeps) <= FEW_OF_64)
            for (; keeps; keeps &= keeps - 1, kept++)
                for (int32_t plane = 0; plane < num_planes; plane++)
                    sp_plane(to, plane)[kept] = sp_plane(from, plane)[first + _tzcnt_u64(keeps)];
        for (int32_t at = first; keeps; at += WORDS, keeps >>= WORDS) {
            __m256i order = compression(keeps & 255);
            for (int32_t plane = 0; plane < num_planes; plane++)
                store(sp_plane(to, plane) + kept,
                      _mm256_permutevar8x32_epi32(load(sp_plane(from, plane) + at), order));
            kept += _mm_popcnt_u32(keeps & 255);
        }
    }
    return kept;
}

/* The usual widths get loops of their own, with `taken` in registers. */
KERNEL int32_t filter_sets(set_list from, set_list to, const uint32_t *taken, int32_t num_words,
                           int32_t slack) {
    /* clang-format off */
    switch (num_words) {
    case 1: return filter_words(from, to, taken, 1, slack);
    case 2: return filter_words(from, to, taken, 2, slack);
    case 3: return filter_words(from, to, taken, 3, slack);
    case 4: return filter_words(from, to, taken, 4, slack);
    default: return filter_words(from, to, taken, num_words, slack);
    }
    /* clang-format on */
}

/* Each share goes in both halves of a word, so that broadcasting it is a plain load. */
KERNEL void spread_shares(set_list list, uint32_t *doubled) {
    for (int32_t first = 0; first < list.count; first += WORDS) {
        __m256i reciprocals =
            _mm256_srli_epi32(load(sp_plane(list, TAG_PLANE) + first), NUMBER_BITS);
        __m256i shares =
            _mm256_srli_epi32(_mm256_mullo_epi32(load(list.planes + first), reciprocals),
                              RECIPROCAL_BITS + SHARE_SHIFT);
        store(doubled + first, _mm256_or_si256(shares, _mm256_slli_epi32(shares, 16)));
    }
}

/* All ones in the short lanes whose item is missing from `word`. Broadcasting a word interleaves
 * its halves, so lane 2k is item 8 * part + k and lane 2k + 1 is the item 16 further on. */
KERNEL ALWAYS_INLINE __m256i missing(uint32_t word, const int32_t part) {
    __m256i bits = _mm256_setr_epi16(1, 1, 2, 2, 4, 4, 8, 8, 16, 16, 32, 32, 64, 64, 128, 128);
    __m256i held =
        _mm256_and_si256(_mm256_set1_epi32((int32_t)word), _mm256_slli_epi16(bits, 8 * part));
    return _mm256_cmpeq_epi16(held, _mm256_setzero_si256());
}

/* Stores 32 short lanes from the order of `missing` in the order of the items. */
KERNEL ALWAYS_INLINE void store_by_item(uint16_t *to, const __m256i parts[2]) {
    __m256i low_half = _mm256_set1_epi32(MOST_IN_16_BITS);
    __m256i even = _mm256_packus_epi32(_mm256_and_si256(parts[0], low_half),
                                       _mm256_and_si256(parts[1], low_half));
    __m256i odd =
        _mm256_packus_epi32(_mm256_srli_epi32(parts[0], 16), _mm256_srli_epi32(parts[1], 16));
    store(to, _mm256_permute4x64_epi64(even, 0xd8));
    store(to + 16, _mm256_permute4x64_epi64(odd, 0xd8));
}

KERNEL ALWAYS_INLINE int32_t sum_of_shorts(const __m256i parts[2]) {
    __m256i low_half = _mm256_set1_epi32(MOST_IN_16_BITS), sums = _mm256_setzero_si256();
    for (int32_t part = 0; part < 2; part++)
        sums = _mm256_add_epi32(sums, _mm256_add_epi32(_mm256_and_si256(parts[part], low_half),
                                                       _mm256_srli_epi32(parts[part], 16)));
    __m128i half = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    half = _mm_hadd_epi32(half, half);
    return _mm_cvtsi128_si32(_mm_hadd_epi32(half, half));
}

KERNEL ALWAYS_INLINE int32_t least_of_shorts(const __m256i parts[2]) {
    __m256i both = _mm256_min_epu16(parts[0], parts[1]);
    __m128i half = _mm_min_epu16(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    return _mm_extract_epi16(_mm_minpos_epu16(half), 0);
}

/* Counts down from all the sets, which takes one instruction less than counting up. */
KERNEL ALWAYS_INLINE void tally_word(const uint32_t *items, const uint32_t *doubled, int32_t count,
                                     __m256i shares[2], __m256i holders[2]) {
    __m256i all = _mm256_set1_epi32((int32_t)((uint32_t)count * 0x10001)), counts[2] = {all, all};
    for (int32_t place = 0; place < count; place++) {
        __m256i share = _mm256_set1_epi32((int32_t)doubled[place]);
        for (int32_t part = 0; part < 2; part++) {
            __m256i lacks = missing(items[place], part);
            shares[part] = _mm256_min_epu16(shares[part], _mm256_or_si256(share, lacks));
            counts[part] = _mm256_add_epi16(counts[part], lacks);
        }
    }
    for (int32_t part = 0; part < 2; part++)
        holders[part] = _mm256_adds_epu16(holders[part], counts[part]);
}

KERNEL int32_t tally_items(set_list list, item_tally *tally, int32_t slack) {
    spread_shares(list, tally->scratch);
    int32_t bound = 0, fewest = MOST_IN_16_BITS;
    for (int32_t word = 0; word < tally->num_words; word++) {
        const uint32_t *items = sp_plane(list, FIRST_ITEM_PLANE + word), open = tally->open[word];
        __m256i shares[2] = {missing(~open, 0), missing(~open, 1)};
        __m256i holders[2] = {missing(open, 0), missing(open, 1)};
        for (int32_t first = 0; open && first < list.count; first += MOST_IN_16_BITS)
            tally_word(items + first, tally->scratch + first,
                       MIN(list.count - first, MOST_IN_16_BITS), shares, holders);
        int32_t least = least_of_shorts(holders);
        bound += sum_of_shorts(shares) << SHARE_SHIFT;
        if (bound > slack || least == 0)
            return slack + 1;
        fewest = MIN(fewest, least);
        store_by_item(tally->shares + 32 * word, shares);
        store_by_item(tally->holders + 32 * word, holders);
    }
    tally->fewest = fewest;
    return bound;
}

KERNEL void fold_shares(set_list list, const uint16_t *shares, int32_t num_words) {
    for (int32_t word = 0; word < num_words; word++) {
        int32_t bits[32], amounts[32], count = 0;
        for (int32_t bit = 0; bit < 32; bit++) {
            bits[count] = (int32_t)(1u << bit);
            amounts[count] = shares[32 * word + bit] << SHARE_SHIFT;
            count += amounts[count] > 0;
        }
        for (int32_t first = 0; count > 0 && first < list.count; first += WORDS) {
            __m256i items = load(sp_plane(list, FIRST_ITEM_PLANE + word) + first);
            __m256i costs = load(list.planes + first);
            for (int32_t next = 0; next < count; next++) {
                __m256i bit = _mm256_set1_epi32(bits[next]);
                __m256i holds = _mm256_cmpeq_epi32(_mm256_and_si256(items, bit), bit);
                costs = _mm256_sub_epi32(costs,
                                         _mm256_and_si256(holds, _mm256_set1_epi32(amounts[next])));
            }
            store(list.planes + first, costs);
        }
    }
}

KERNEL int32_t find_holders(set_list list, int32_t item, int32_t slack, int32_t *places) {
    const uint32_t *items = sp_plane(list, FIRST_ITEM_PLANE + item / 32);
    __m256i bit = _mm256_set1_epi32((int32_t)(1u << item % 32));
    int32_t found = 0;
    for (int32_t first = 0; first < list.count; first += WORDS) {
        uint32_t holds =
            survivors(list, first, slack, _mm256_andnot_si256(load(items + first), bit));
        store(places + found, _mm256_add_epi32(compression(holds), _mm256_set1_epi32(first)));
        found += _mm_popcnt_u32(holds);
    }
    return found;
}

const kernels sp_avx2_kernels = {"avx2",       sum_over_sets,  sum_over_bitsets, list_below,
                                 add_multiple, update_columns, eliminate_sides,  scan_breakpoints,
                                 filter_sets,  tally_items,    fold_shares,      find_holders};

#endif
