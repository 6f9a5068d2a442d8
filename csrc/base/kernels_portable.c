/* The kernels in plain C. Fixed inner loops and few branches let a compiler vectorise them. */
#include "base/kernels.h"
#include "base/numbers.h"

static void sum_over_sets(const packed_sets *sets, const double *values, double *sums) {
    for (int32_t block = 0; block < sets->num_blocks; block++) {
        double totals[LANES] = {0};
        for (int64_t at = sets->block_starts[block]; at < sets->block_starts[block + 1];
             at += LANES)
            for (int32_t lane = 0; lane < LANES; lane++)
                totals[lane] += values[sets->items[at + lane]];
        for (int32_t lane = 0; lane < LANES; lane++)
            sums[block * LANES + lane] = totals[lane];
    }
}

/* The sum for each choice among eight values, as the sum of two sums over four. */
static void tabulate(const double *values, double *restrict table) {
    double halves[2][16];
    for (int32_t half = 0; half < 2; half++) {
        halves[half][0] = 0;
        for (int32_t bit = 0; bit < 4; bit++)
            for (int32_t below = 0; below < 1 << bit; below++)
                halves[half][below | 1 << bit] = halves[half][below] + values[4 * half + bit];
    }
    for (int32_t high = 0; high < 16; high++)
        for (int32_t low = 0; low < 16; low++)
            table[16 * high + low] = halves[0][low] + halves[1][high];
}

static void sum_over_bitsets(const bitsets *sets, int32_t first, int32_t end, const double *values,
                             const double *costs, double *restrict sums) {
    static const double zeros[8] = {0};
    for (int32_t set = first; set < end; set++)
        sums[set] = 0;
    /* Half a plane at a time, so that its tables stay in the first-level cache. */
    for (int32_t item = 0; item < sets->num_items; item += 32) {
        double tables[4][256];
        for (int32_t byte = 0; byte < 4; byte++)
            tabulate(item + 8 * byte < sets->num_items ? values + item + 8 * byte : zeros,
                     tables[byte]);
        const uint64_t *plane = sets->planes + (int64_t)(item / 64) * sets->count;
        for (int32_t set = first; set < end; set++) {
            uint32_t word = (uint32_t)(plane[set] >> item % 64);
            sums[set] = sums[set] + tables[0][word & 255] + tables[1][word >> 8 & 255] +
                        tables[2][word >> 16 & 255] + tables[3][word >> 24];
        }
    }
    for (int32_t set = first; costs && set < end; set++)
        sums[set] = costs[set] - sums[set];
}

static int32_t list_below(const double *values, const uint8_t *states, int32_t count,
                          double ceiling, int32_t *found) {
    int32_t num_found = 0;
    for (int32_t index = 0; index < count; index++) {
        found[num_found] = index;
        num_found += (values[index] <= ceiling) & (states[index] == 0);
    }
    return num_found;
}

static void add_multiple(double *restrict target, const double *restrict source, double factor,
                         int32_t length) {
    for (int32_t at = 0; at < length; at++)
        target[at] += factor * source[at];
}

static void update_columns(double *restrict matrix, int32_t length, const int32_t *columns,
                           int32_t count, const double *row, const double *restrict eta,
                           double *restrict product) {
    for (int32_t place = 0; place < count; place++) {
        double *column = matrix + (int64_t)columns[place] * length, factor = row[columns[place]];
        for (int32_t at = 0; at < length; at++) {
            product[at] += factor * column[at];
            column[at] += factor * eta[at];
        }
    }
}

static void eliminate_sides(const elimination *steps, int32_t count, double *interleaved) {
    for (const elimination *step = steps; step < steps + count; step++) {
        double change[SIDES];
        for (int32_t side = 0; side < SIDES; side++)
            change[side] = step->factor * interleaved[SIDES * (int64_t)step->source + side];
        for (int32_t side = 0; side < SIDES; side++)
            interleaved[SIDES * (int64_t)step->target + side] -= change[side];
    }
}

static void scan_breakpoints(breakpoint_scan *shared, int32_t length) {
    breakpoint_scan scan = *shared;
    for (int32_t variable = 0; variable < length; variable++)
        sp_consider_breakpoint(&scan, variable);
    *shared = scan;
}

static int32_t filter_sets(set_list from, set_list to, const uint32_t *taken, int32_t num_words,
                           int32_t slack) {
    /* The survivors' places are noted in the last plane, which is the last to be filled. */
    int32_t num_planes = FIRST_ITEM_PLANE + num_words, kept = 0;
    uint32_t *places = sp_plane(to, num_planes - 1);
    for (int32_t first = 0; first < from.count; first += LIST_LANES) {
        uint32_t clashes[LIST_LANES];
        for (int32_t lane = 0; lane < LIST_LANES; lane++)
            clashes[lane] = (int32_t)from.planes[first + lane] > slack;
        for (int32_t word = 0; word < num_words; word++)
            for (int32_t lane = 0; lane < LIST_LANES; lane++)
                clashes[lane] |=
                    sp_plane(from, FIRST_ITEM_PLANE + word)[first + lane] & taken[word];
        for (int32_t lane = 0; lane < MIN(LIST_LANES, from.count - first); lane++) {
            places[kept] = (uint32_t)(first + lane);
            kept += clashes[lane] == 0;
        }
    }
    for (int32_t plane = 0; plane < num_planes; plane++)
        for (int32_t place = 0; place < kept; place++)
            sp_plane(to, plane)[place] = sp_plane(from, plane)[places[place]];
    return kept;
}

static void tally_word(set_list list, int32_t word, const uint32_t *set_shares, uint32_t *shares,
                       uint32_t *holders) {
    const uint32_t *items = sp_plane(list, FIRST_ITEM_PLANE + word);
    for (int32_t bit = 0; bit < 32; bit++) {
        shares[bit] = MOST_IN_16_BITS;
        holders[bit] = 0;
    }
    for (int32_t place = 0; place < list.count; place++) {
        for (uint32_t rest = items[place]; rest; rest &= rest - 1) {
            int32_t bit = sp_lowest_bit(rest);
            shares[bit] = MIN(shares[bit], set_shares[place]);
            holders[bit]++;
        }
    }
}

static int32_t tally_items(set_list list, item_tally *tally, int32_t slack) {
    for (int32_t place = 0; place < list.count; place++)
        tally->scratch[place] = sp_share(list.planes[place], sp_plane(list, TAG_PLANE)[place]);
    int32_t bound = 0;
    uint32_t fewest = MOST_IN_16_BITS;
    for (int32_t word = 0; word < tally->num_words; word++) {
        uint32_t shares[32], holders[32];
        tally_word(list, word, tally->scratch, shares, holders);
        for (int32_t bit = 0; bit < 32; bit++) {
            bool is_open = tally->open[word] >> bit & 1;
            uint32_t share = is_open ? shares[bit] : 0;
            uint32_t count = is_open ? MIN(holders[bit], MOST_IN_16_BITS) : MOST_IN_16_BITS;
            tally->shares[32 * word + bit] = (uint16_t)share;
            tally->holders[32 * word + bit] = (uint16_t)count;
            bound += (int32_t)(share << SHARE_SHIFT);
            fewest = MIN(fewest, count);
        }
        if (bound > slack || fewest == 0)
            return slack + 1;
    }
    tally->fewest = (int32_t)fewest;
    return bound;
}

static void fold_shares(set_list list, const uint16_t *shares, int32_t num_words) {
    for (int32_t item = 0; item < 32 * num_words; item++) {
        const uint32_t *restrict items = sp_plane(list, FIRST_ITEM_PLANE + item / 32);
        uint32_t *restrict costs = list.planes;
        uint32_t amount = (uint32_t)shares[item] << SHARE_SHIFT, bit = 1u << item % 32;
        for (int32_t place = 0; amount > 0 && place < list.count; place++)
            costs[place] -= items[place] & bit ? amount : 0;
    }
}

static int32_t find_holders(set_list list, int32_t item, int32_t slack, int32_t *places) {
    const uint32_t *items = sp_plane(list, FIRST_ITEM_PLANE + item / 32);
    int32_t found = 0;
    for (int32_t place = 0; place < list.count; place++) {
        places[found] = place;
        found += (int32_t)(items[place] >> item % 32 & 1) & ((int32_t)list.planes[place] <= slack);
    }
    return found;
}

const kernels sp_portable_kernels = {
    "scalar",        sum_over_sets,    sum_over_bitsets, list_below,  add_multiple, update_columns,
    eliminate_sides, scan_breakpoints, filter_sets,      tally_items, fold_shares,  find_holders};
