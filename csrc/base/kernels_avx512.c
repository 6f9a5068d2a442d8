/* The kernels for AVX-512. A word of items serves directly as a mask over 32 short lanes. */
#include "base/kernels.h"
#include "base/numbers.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define KERNEL TARGET("avx512f,avx512dq,avx512bw,avx512vl,avx2,bmi,popcnt") static

/* The sum for each choice among four values fills two registers, where one permute looks it up. */
typedef struct nibble_table {
    __m512d low, high;
} nibble_table;

KERNEL ALWAYS_INLINE nibble_table tabulate(const double *values) {
    __m512d sums = _mm512_maskz_mov_pd(0xaa, _mm512_set1_pd(values[0]));
    sums = _mm512_mask_add_pd(sums, 0xcc, sums, _mm512_set1_pd(values[1]));
    sums = _mm512_mask_add_pd(sums, 0xf0, sums, _mm512_set1_pd(values[2]));
    return (nibble_table){sums, _mm512_add_pd(sums, _mm512_set1_pd(values[3]))};
}

KERNEL ALWAYS_INLINE __m512d look_up(nibble_table table, __m512i words) {
    return _mm512_permutex2var_pd(table.low, words, table.high);
}

KERNEL ALWAYS_INLINE void sum_vectors(const bitsets *sets, int32_t first,
                                      const nibble_table *tables, const double *costs, double *sums,
                                      const int32_t num_vectors) {
    __m512d totals[4];
    for (int32_t part = 0; part < num_vectors; part++)
        totals[part] = _mm512_setzero_pd();
    const uint64_t *plane = sets->planes + first;
    for (int32_t left = sets->num_items; left > 0; left -= 64, plane += sets->count) {
        __m512i words[4];
        for (int32_t part = 0; part < num_vectors; part++)
            words[part] = _mm512_loadu_si512(plane + LANES * part);
        for (int32_t bit = 0; bit < MIN(left, 64); bit += 8, tables += 2) {
            for (int32_t part = 0; part < num_vectors; part++) {
                __m512d byte = _mm512_add_pd(look_up(tables[0], words[part]),
                                             look_up(tables[1], _mm512_srli_epi64(words[part], 4)));
                totals[part] = _mm512_add_pd(totals[part], byte);
                words[part] = _mm512_srli_epi64(words[part], 8);
            }
        }
    }
    for (int32_t part = 0, at = first; part < num_vectors; part++, at += LANES)
        _mm512_storeu_pd(sums + at, costs ? _mm512_sub_pd(_mm512_loadu_pd(costs + at), totals[part])
                                          : totals[part]);
}

KERNEL void sum_over_bitsets(const bitsets *sets, int32_t first, int32_t end, const double *values,
                             const double *costs, double *sums) {
    nibble_table tables[MOST_BITSET_ITEMS / 4];
    for (int32_t item = 0; item < sp_round_up(sets->num_items, 8); item += 4)
        tables[item / 4] = tabulate(values + item);
    for (; first + 4 * LANES <= end; first += 4 * LANES)
        sum_vectors(sets, first, tables, costs, sums, 4);
    for (; first < end; first += LANES)
        sum_vectors(sets, first, tables, costs, sums, 1);
}

KERNEL int32_t list_below(const double *values, const uint8_t *states, int32_t count,
                          double ceiling, int32_t *found) {
    __m512i here = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m512d most = _mm512_set1_pd(ceiling);
    int32_t num_found = 0;
    for (int32_t at = 0; at < count; at += 16) {
        __mmask16 present = (__mmask16)((1u << MIN(count - at, 16)) - 1);
        __m128i state = _mm_loadu_si128((const __m128i *)(states + at));
        __mmask16 below =
            _mm512_kunpackb(_mm512_cmp_pd_mask(_mm512_loadu_pd(values + at + 8), most, _CMP_LE_OQ),
                            _mm512_cmp_pd_mask(_mm512_loadu_pd(values + at), most, _CMP_LE_OQ));
        __mmask16 hits = _mm_mask_testn_epi8_mask(below, state, state) & present;
        _mm512_storeu_si512(found + num_found, _mm512_maskz_compress_epi32(hits, here));
        num_found += _mm_popcnt_u32(hits);
        here = _mm512_add_epi32(here, _mm512_set1_epi32(16));
    }
    return num_found;
}

/* A gather would take twice as long on processors that are patched against Downfall. */
KERNEL void sum_over_sets(const packed_sets *sets, const double *values, double *sums) {
    sp_avx2_kernels.sum_over_sets(sets, values, sums);
}

KERNEL ALWAYS_INLINE __m512d plus_multiple(__m512d base, __m512d factor, __m512d term) {
    return _mm512_add_pd(base, _mm512_mul_pd(factor, term));
}

KERNEL void add_multiple(double *target, const double *source, double factor, int32_t length) {
    __m512d scale = _mm512_set1_pd(factor);
    for (int32_t at = 0; at < length; at += LANES)
        _mm512_storeu_pd(target + at, plus_multiple(_mm512_loadu_pd(target + at), scale,
                                                    _mm512_loadu_pd(source + at)));
}

/* Updates a band of rows, whose parts of `eta` and `product` stay in registers. */
KERNEL ALWAYS_INLINE void update_band(double *matrix, int32_t length, const int32_t *columns,
                                      int32_t count, const double *row, const double *eta,
                                      double *product, const int32_t num_vectors) {
    __m512d etas[4], totals[4];
    for (int32_t part = 0; part < num_vectors; part++) {
        etas[part] = _mm512_loadu_pd(eta + LANES * part);
        totals[part] = _mm512_loadu_pd(product + LANES * part);
    }
    for (int32_t place = 0; place < count; place++) {
        double *column = matrix + (int64_t)columns[place] * length;
        __m512d factor = _mm512_set1_pd(row[columns[place]]);
        for (int32_t part = 0; part < num_vectors; part++) {
            __m512d old = _mm512_loadu_pd(column + LANES * part);
            totals[part] = plus_multiple(totals[part], factor, old);
            _mm512_storeu_pd(column + LANES * part, plus_multiple(old, factor, etas[part]));
        }
    }
    for (int32_t part = 0; part < num_vectors; part++)
        _mm512_storeu_pd(product + LANES * part, totals[part]);
}

KERNEL void update_columns(double *matrix, int32_t length, const int32_t *columns, int32_t count,
                           const double *row, const double *eta, double *product) {
    int32_t at = 0;
    for (; at + 4 * LANES <= length; at += 4 * LANES)
        update_band(matrix + at, length, columns, count, row, eta + at, product + at, 4);
    if (length - at == 3 * LANES)
        update_band(matrix + at, length, columns, count, row, eta + at, product + at, 3);
    else if (length - at == 2 * LANES)
        update_band(matrix + at, length, columns, count, row, eta + at, product + at, 2);
    else if (length - at == LANES)
        update_band(matrix + at, length, columns, count, row, eta + at, product + at, 1);
}

KERNEL void eliminate_sides(const elimination *steps, int32_t count, double *interleaved) {
    sp_avx2_kernels.eliminate_sides(steps, count, interleaved); /* SIDES fill only 256 bits */
}

KERNEL void scan_breakpoints(breakpoint_scan *shared, int32_t length) {
    breakpoint_scan scan = *shared;
    __m512d sign = _mm512_set1_pd(scan.sign), least = _mm512_set1_pd(scan.least_pivot);
    for (int32_t at = 0; at < length; at += LANES) {
        __m512d direction = _mm512_loadu_pd(scan.direction + at);
        __m512d pivot =
            _mm512_mul_pd(_mm512_mul_pd(_mm512_loadu_pd(scan.row + at), direction), sign);
        __m512d room = _mm512_mul_pd(_mm512_loadu_pd(scan.reduced + at), direction);
        __m512d reach = _mm512_mul_pd(_mm512_set1_pd(scan.longest_step), pivot);
        uint32_t hits = _mm512_mask_cmp_pd_mask(_mm512_cmp_pd_mask(pivot, least, _CMP_GT_OQ), room,
                                                reach, _CMP_LE_OQ);
        for (; hits; hits &= hits - 1)
            sp_consider_breakpoint(&scan, at + sp_lowest_bit(hits));
    }
    *shared = scan;
}

KERNEL ALWAYS_INLINE __mmask16 affordable(set_list list, int32_t first, __m512i slack) {
    int32_t left = list.count - first;
    __mmask16 present = (__mmask16)((1u << MIN(left, LIST_LANES)) - 1);
    return _mm512_mask_cmple_epi32_mask(present, _mm512_loadu_si512(list.planes + first), slack);
}

KERNEL ALWAYS_INLINE int32_t filter_words(set_list from, set_list to, const uint32_t *taken,
                                          const int32_t num_words, int32_t slack) {
    int32_t kept = 0;
    for (int32_t first = 0; first < from.count; first += LIST_LANES) {
        __m512i clashes = _mm512_setzero_si512();
        for (int32_t word = 0; word < num_words; word++) {
            __m512i items = _mm512_loadu_si512(sp_plane(from, FIRST_ITEM_PLANE + word) + first);
            clashes = _mm512_or_si512(
                clashes, _mm512_and_si512(items, _mm512_set1_epi32((int32_t)taken[word])));
        }
        __mmask16 keeps = _mm512_mask_testn_epi32_mask(
            affordable(from, first, _mm512_set1_epi32(slack)), clashes, clashes);
        for (int32_t plane = 0; plane < FIRST_ITEM_PLANE + num_words; plane++) {
            __m512i words = _mm512_loadu_si512(sp_plane(from, plane) + first);
            _mm512_storeu_si512(sp_plane(to, plane) + kept,
                                _mm512_maskz_compress_epi32(keeps, words));
        }
        kept += _mm_popcnt_u32(keeps);
    }
    return kept;
}

KERNEL int32_t filter_sets(set_list from, set_list to, const uint32_t *taken, int32_t num_words,
                           int32_t slack) {
    switch (num_words) { /* a constant lets the compiler unroll the loops over planes */
    case 1:
        return filter_words(from, to, taken, 1, slack);
    case 2:
        return filter_words(from, to, taken, 2, slack);
    case 3:
        return filter_words(from, to, taken, 3, slack);
    case 4:
        return filter_words(from, to, taken, 4, slack);
    default:
        return filter_words(from, to, taken, num_words, slack);
    }
}

/* Each share goes in both halves of a word, so that broadcasting it is a plain load. */
KERNEL void spread_shares(set_list list, uint32_t *doubled) {
    for (int32_t first = 0; first < list.count; first += LIST_LANES) {
        __m512i tags = _mm512_loadu_si512(sp_plane(list, TAG_PLANE) + first);
        __m512i product = _mm512_mullo_epi32(_mm512_loadu_si512(list.planes + first),
                                             _mm512_srli_epi32(tags, NUMBER_BITS));
        __m512i shares = _mm512_srli_epi32(product, RECIPROCAL_BITS + SHARE_SHIFT);
        _mm512_storeu_si512(doubled + first,
                            _mm512_or_si512(shares, _mm512_slli_epi32(shares, 16)));
    }
}

KERNEL ALWAYS_INLINE int32_t sum_of_shorts(__m512i shorts) {
    __m512i low = _mm512_and_si512(shorts, _mm512_set1_epi32(MOST_IN_16_BITS));
    return _mm512_reduce_add_epi32(_mm512_add_epi32(low, _mm512_srli_epi32(shorts, 16)));
}

KERNEL ALWAYS_INLINE int32_t least_of_shorts(__m512i shorts) {
    __m256i half =
        _mm256_min_epu16(_mm512_castsi512_si256(shorts), _mm512_extracti64x4_epi64(shorts, 1));
    __m128i quarter =
        _mm_min_epu16(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
    return _mm_extract_epi16(_mm_minpos_epu16(quarter), 0);
}

KERNEL int32_t tally_items(set_list list, item_tally *tally, int32_t slack) {
    const __m512i most = _mm512_set1_epi16(-1), one = _mm512_set1_epi16(1);
    const uint32_t *doubled = tally->scratch;
    spread_shares(list, tally->scratch);
    __m512i fewest = most;
    int32_t bound = 0;
    for (int32_t word = 0; word < tally->num_words; word++) {
        uint32_t *items = sp_plane(list, FIRST_ITEM_PLANE + word), open = tally->open[word];
        __m512i shares = _mm512_maskz_mov_epi16(open, most);
        __m512i holders = _mm512_maskz_mov_epi16(~open, most);
        for (int32_t place = 0; open && place < list.count; place++) {
            __mmask32 holds = _load_mask32(items + place);
            shares = _mm512_mask_min_epu16(shares, holds, shares,
                                           _mm512_set1_epi32((int32_t)doubled[place]));
            holders = _mm512_mask_adds_epu16(holders, holds, holders, one);
        }
        bound += sum_of_shorts(shares) << SHARE_SHIFT;
        if (bound > slack || _mm512_testn_epi16_mask(holders, holders))
            return slack + 1;
        fewest = _mm512_min_epu16(fewest, holders);
        _mm512_storeu_si512(tally->shares + 32 * word, shares);
        _mm512_storeu_si512(tally->holders + 32 * word, holders);
    }
    tally->fewest = least_of_shorts(fewest);
    return bound;
}

KERNEL void fold_shares(set_list list, const uint16_t *shares, int32_t num_words) {
    for (int32_t word = 0; word < num_words; word++) {
        __m512i all_shares = _mm512_loadu_si512(shares + 32 * word);
        uint32_t paying = _mm512_test_epi16_mask(all_shares, all_shares);
        int32_t bits[32], amounts[32], count = 0;
        for (; paying; paying &= paying - 1, count++) {
            bits[count] = (int32_t)(paying & (0 - paying));
            amounts[count] = shares[32 * word + sp_lowest_bit(paying)] << SHARE_SHIFT;
        }
        for (int32_t first = 0; count > 0 && first < list.count; first += LIST_LANES) {
            __m512i items = _mm512_loadu_si512(sp_plane(list, FIRST_ITEM_PLANE + word) + first);
            __m512i costs = _mm512_loadu_si512(list.planes + first);
            for (int32_t next = 0; next < count; next++) {
                __mmask16 holds = _mm512_test_epi32_mask(items, _mm512_set1_epi32(bits[next]));
                costs =
                    _mm512_mask_sub_epi32(costs, holds, costs, _mm512_set1_epi32(amounts[next]));
            }
            _mm512_storeu_si512(list.planes + first, costs);
        }
    }
}

KERNEL int32_t find_holders(set_list list, int32_t item, int32_t slack, int32_t *places) {
    const uint32_t *items = sp_plane(list, FIRST_ITEM_PLANE + item / 32);
    __m512i bit = _mm512_set1_epi32((int32_t)(1u << item % 32));
    __m512i here = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    int32_t found = 0;
    for (int32_t first = 0; first < list.count; first += LIST_LANES) {
        __mmask16 holds =
            _mm512_mask_test_epi32_mask(affordable(list, first, _mm512_set1_epi32(slack)),
                                        _mm512_loadu_si512(items + first), bit);
        _mm512_storeu_si512(places + found, _mm512_maskz_compress_epi32(holds, here));
        found += _mm_popcnt_u32(holds);
        here = _mm512_add_epi32(here, _mm512_set1_epi32(LIST_LANES));
    }
    return found;
}

const kernels sp_avx512_kernels = {"avx512",     sum_over_sets,  sum_over_bitsets, list_below,
                                   add_multiple, update_columns, eliminate_sides,  scan_breakpoints,
                                   filter_sets,  tally_items,    fold_shares,      find_holders};

#endif
