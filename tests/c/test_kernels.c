/* Each vector kernel that this processor has must give the very bits of the portable one. */
#include "base/kernels.h"
#include "base/numbers.h"
#include "support.h"

enum { MOST = 200, SPARE = 32, ROOM = MOST + SPARE, MOST_WORDS = 8, STRIDE = 240 };

static const kernels *const plain = &sp_portable_kernels;

#define SAME(pair, count) (memcmp(pair[0], pair[1], (size_t)(count) * sizeof *pair[0]) == 0)

/* Magnitudes differ widely, so that any other order of adding shows. */
static void draw_values(double *values, int32_t count) {
    for (int32_t at = 0; at < count; at++)
        values[at] = draw(0, 4) ? ldexp(draw(-99999, 99999) / 7.0, draw(-20, 20)) : 0;
}

static uint32_t draw_bits(int32_t sparsity) {
    uint32_t word = UINT32_MAX;
    while (sparsity-- > 0)
        word &= (uint32_t)draw(0, 0xffff) << 16 | (uint32_t)draw(0, 0xffff);
    return word;
}

static void check_sum_over_sets(const kernels *fast) {
    enum { MOST_BLOCKS = 9, LONGEST = 7 };
    _Alignas(64) int32_t items[MOST_BLOCKS * LONGEST * LANES + SPARE] = {0};
    _Alignas(64) double values[ROOM] = {0}, sums[2][MOST_BLOCKS * LANES];
    int64_t starts[MOST_BLOCKS + 1] = {0};
    packed_sets sets = {draw(1, draw(0, 1) ? 33 : MOST), draw(0, MOST_BLOCKS), starts, items};
    for (int32_t block = 0; block < sets.num_blocks; block++)
        starts[block + 1] = starts[block] + LANES * draw(0, LONGEST);
    for (int64_t at = 0; at < starts[sets.num_blocks]; at++)
        items[at] = draw(0, sets.num_items);
    draw_values(values, sets.num_items);
    plain->sum_over_sets(&sets, values, sums[0]);
    fast->sum_over_sets(&sets, values, sums[1]);
    CHECK(SAME(sums, sets.num_blocks * LANES));
}

static void check_sum_over_bitsets(const kernels *fast) {
    _Alignas(64) uint64_t planes[MOST_BITSET_ITEMS / 64 * MOST + SPARE] = {0};
    _Alignas(64) double values[MOST_BITSET_ITEMS + SPARE] = {0}, costs[ROOM] = {0};
    _Alignas(64) double sums[2][ROOM] = {{0}};
    bitsets sets = {draw(1, draw(0, 1) ? 70 : MOST_BITSET_ITEMS), draw(1, MOST), planes};
    for (int32_t set = 0; set < sets.count; set++)
        for (int32_t left = draw(0, 20); left > 0; left--) {
            int32_t item = draw(0, sets.num_items - 1);
            planes[item / 64 * sets.count + set] |= (uint64_t)1 << item % 64;
        }
    draw_values(values, sets.num_items);
    draw_values(costs, sets.count);
    int32_t first = draw(0, sets.count / LANES) * LANES, end = draw(first, sets.count);
    const double *given = draw(0, 1) ? costs : NULL;
    plain->sum_over_bitsets(&sets, first, end, values, given, sums[0]);
    fast->sum_over_bitsets(&sets, first, end, values, given, sums[1]);
    CHECK(SAME(sums, end));
}

static void check_list_below(const kernels *fast) {
    double values[ROOM] = {0};
    uint8_t states[ROOM] = {0};
    int32_t found[2][ROOM], count = draw(0, MOST);
    draw_values(values, count);
    for (int32_t at = 0; at < count; at++)
        states[at] = (uint8_t)(draw(0, 1) * draw(0, 2));
    double ceiling = draw(0, 9) ? values[draw(0, count)] : (double)INFINITY;
    int32_t num_found = plain->list_below(values, states, count, ceiling, found[0]);
    CHECK(fast->list_below(values, states, count, ceiling, found[1]) == num_found);
    CHECK(SAME(found, num_found));
}

static void check_dense_updates(const kernels *fast) {
    enum { SIZE = 48 };
    _Alignas(64) double matrix[2][SIZE * SIZE], product[2][SIZE], row[SIZE], eta[SIZE];
    int32_t length = LANES * draw(1, SIZE / LANES), columns[SIZE], count = 0;
    draw_values(matrix[0], SIZE * SIZE);
    draw_values(product[0], SIZE);
    draw_values(row, SIZE);
    draw_values(eta, SIZE);
    memcpy(matrix[1], matrix[0], sizeof matrix[0]);
    memcpy(product[1], product[0], sizeof product[0]);
    for (int32_t column = 0; column < length; column++)
        if (draw(0, 2) == 0)
            columns[count++] = column;
    for (int32_t side = 0; side < 2; side++) {
        const kernels *used = side ? fast : plain;
        used->add_multiple(product[side], eta, row[0], length);
        used->update_columns(matrix[side], length, columns, count, row, eta, product[side]);
    }
    CHECK(SAME(product, SIZE) && SAME(matrix, SIZE * SIZE));
}

static void check_eliminate_sides(const kernels *fast) {
    enum { SIZE = 12, MOST_STEPS = 30 };
    _Alignas(64) double values[2][SIZE * SIDES];
    elimination steps[MOST_STEPS];
    int32_t count = draw(0, MOST_STEPS);
    for (int32_t step = 0; step < count; step++) {
        int32_t source = draw(0, SIZE - 1);
        steps[step] = (elimination){source, (source + draw(1, SIZE - 1)) % SIZE, draw(-9, 9) / 7.0};
    }
    draw_values(values[0], SIZE * SIDES);
    memcpy(values[1], values[0], sizeof values[0]);
    plain->eliminate_sides(steps, count, values[0]);
    fast->eliminate_sides(steps, count, values[1]);
    CHECK(SAME(values, SIZE * SIDES));
}

static void check_scan_breakpoints(const kernels *fast) {
    _Alignas(64) double row[MOST], reduced[MOST], direction[MOST];
    int32_t found[2][ROOM], length = LANES * draw(0, MOST / LANES);
    for (int32_t at = 0; at < length; at++) {
        row[at] = draw(0, 9) ? draw(-6, 6) / 3.0 : 1e-10;
        direction[at] = draw(-1, 1);
        reduced[at] = direction[at] * draw(-1, 40) / 7.0;
    }
    breakpoint_scan first = {.row = row,
                             .reduced = reduced,
                             .direction = direction,
                             .sign = draw(0, 1) ? 1 : -1,
                             .least_pivot = 1e-9,
                             .blocking_pivot = draw(0, 7) / 3.0,
                             .tolerance = 1e-7,
                             .longest_step = draw(0, 1) ? 1e30 : 3,
                             .found = found[0]};
    breakpoint_scan second = first;
    second.found = found[1];
    plain->scan_breakpoints(&first, length);
    fast->scan_breakpoints(&second, length);
    CHECK(first.num_found == second.num_found && first.longest_step == second.longest_step);
    CHECK(SAME(found, first.num_found));
}

typedef uint32_t list_room[(FIRST_ITEM_PLANE + MOST_WORDS) * STRIDE];

/* What lies past the end of the list is garbage, as it is in the search. */
static set_list draw_list(uint32_t *planes, int32_t num_words, uint32_t *open) {
    set_list list = {planes, STRIDE, draw(1, draw(0, 1) ? 40 : MOST)};
    int32_t sparsity = draw(2, 5);
    for (size_t at = 0; at < sizeof(list_room) / sizeof *planes; at++)
        planes[at] = draw_bits(sparsity);
    memset(open, 0, MOST_WORDS * sizeof *open);
    for (int32_t place = 0; place < list.count; place++) {
        uint32_t size = 0;
        sp_plane(list, FIRST_ITEM_PLANE)[place] |= 1u << draw(0, 31);
        for (int32_t word = 0; word < num_words; word++) {
            uint32_t items = sp_plane(list, FIRST_ITEM_PLANE + word)[place];
            size += (uint32_t)__builtin_popcount(items);
            open[word] |= items;
        }
        sp_plane(list, COST_PLANE)[place] = (uint32_t)draw(0, 1 << draw(8, COST_BITS));
        sp_plane(list, TAG_PLANE)[place] =
            ((1u << RECIPROCAL_BITS) - 1) / size << NUMBER_BITS | (uint32_t)place;
    }
    return list;
}

static void check_selections(const kernels *fast) {
    static _Alignas(64) list_room source, kept[2];
    uint32_t taken[MOST_WORDS];
    int32_t num_words = draw(1, MOST_WORDS), places[2][STRIDE];
    set_list from = draw_list(source, num_words, taken);
    for (int32_t word = 0; word < num_words; word++)
        taken[word] = draw_bits(draw(4, 8));
    int32_t slack = (int32_t)source[draw(0, from.count - 1)], item = draw(0, 32 * num_words - 1);
    set_list first = {kept[0], STRIDE, 0}, second = {kept[1], STRIDE, 0};
    int32_t count = plain->filter_sets(from, first, taken, num_words, slack);
    CHECK(fast->filter_sets(from, second, taken, num_words, slack) == count);
    for (int32_t plane = 0; plane < FIRST_ITEM_PLANE + num_words; plane++) {
        const uint32_t *planes[2] = {sp_plane(first, plane), sp_plane(second, plane)};
        CHECK(SAME(planes, count));
    }
    count = plain->find_holders(from, item, slack, places[0]);
    CHECK(fast->find_holders(from, item, slack, places[1]) == count && SAME(places, count));
}

static void check_shares(const kernels *fast) {
    static _Alignas(64) list_room planes[2];
    _Alignas(64) uint16_t shares[2][32 * MOST_WORDS], holders[2][32 * MOST_WORDS];
    _Alignas(64) uint32_t scratch[STRIDE], open[MOST_WORDS];
    int32_t num_words = draw(1, MOST_WORDS), slack = 1 << draw(10, COST_BITS);
    set_list first = draw_list(planes[0], num_words, open), second = first;
    second.planes = memcpy(planes[1], planes[0], sizeof planes[0]);
    if (draw(0, 5) == 0) /* perhaps an item that no set holds */
        open[draw(0, num_words - 1)] |= 1u << draw(0, 31);
    item_tally tallies[2] = {{open, num_words, shares[0], holders[0], scratch, 0},
                             {open, num_words, shares[1], holders[1], scratch, 0}};
    int32_t bound = plain->tally_items(first, &tallies[0], slack);
    int32_t other = fast->tally_items(second, &tallies[1], slack);
    CHECK(bound > slack ? other > slack : other == bound);
    if (bound > slack)
        return;
    CHECK(tallies[0].fewest == tallies[1].fewest);
    CHECK(SAME(shares, 32 * num_words) && SAME(holders, 32 * num_words));
    plain->fold_shares(first, shares[0], num_words);
    fast->fold_shares(second, shares[1], num_words);
    CHECK(SAME(planes, first.count));
}

/* Around the most that 16 bits hold. Item 0 is in every set, and item 1 in every other one. */
static void check_saturation(const kernels *fast) {
    enum { LONG_STRIDE = MOST_IN_16_BITS + 65 };
    static _Alignas(64) uint32_t planes[(FIRST_ITEM_PLANE + 1) * LONG_STRIDE], scratch[LONG_STRIDE];
    _Alignas(64) uint16_t shares[32], holders[32];
    set_list list = {planes, LONG_STRIDE, MOST_IN_16_BITS + draw(-3, 20)};
    for (int32_t place = 0; place < list.count; place++)
        sp_plane(list, FIRST_ITEM_PLANE)[place] = place % 2 ? 3 : 1;
    uint32_t open = 3;
    item_tally tally = {&open, 1, shares, holders, scratch, 0};
    CHECK(fast->tally_items(list, &tally, 1) == 0);
    CHECK(holders[0] == MIN(list.count, MOST_IN_16_BITS) && holders[1] == list.count / 2);
}

static void check_all(const kernels *fast) {
    check_sum_over_sets(fast);
    check_sum_over_bitsets(fast);
    check_list_below(fast);
    check_dense_updates(fast);
    check_eliminate_sides(fast);
    check_scan_breakpoints(fast);
    check_selections(fast);
    check_shares(fast);
    check_saturation(fast);
}

void test_kernels(void) {
    const kernels *best = sp_choose_kernels();
    check_all(best);
#ifdef HAS_X86_KERNELS
    if (best == &sp_avx512_kernels)
        check_all(&sp_avx2_kernels);
#endif
}
