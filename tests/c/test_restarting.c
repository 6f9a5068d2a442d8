/* The restarting search, on boards that take it through several restarts. */
#include "model/prepare.h"
#include "search/restarting.h"
#include "support.h"

enum { SIDE = 6, NUM_CELLS = SIDE * SIDE };

static sample drawn;

/* The cheapest dominoes that fill the cells from this one on, with the sets in order of cells. */
static double cheapest_tiling(uint64_t filled, int32_t set) {
    double least = filled == (1ull << NUM_CELLS) - 1 ? 0 : INFINITY;
    for (; set < drawn.data.num_sets; set++) {
        uint64_t first = 1ull << drawn.items[2 * set], second = 1ull << drawn.items[2 * set + 1];
        if ((filled & (first - 1)) != first - 1)
            break;
        if (!(filled & (first | second)))
            least = fmin(least, drawn.costs[set] + cheapest_tiling(filled | first | second, set));
    }
    return least;
}

static void add_domino(int32_t first, int32_t second) {
    drawn.items[drawn.data.num_entries++] = first;
    drawn.items[drawn.data.num_entries++] = second;
    drawn.costs[drawn.data.num_sets++] = draw(10, 14);
    drawn.starts[drawn.data.num_sets] = (int32_t)drawn.data.num_entries;
}

static void draw_board(void) {
    drawn.data = (setpart_problem_data)SETPART_PROBLEM_DATA_INIT;
    drawn.data.num_items = NUM_CELLS;
    for (int32_t cell = 0; cell < NUM_CELLS; cell++) {
        drawn.lower[cell] = drawn.upper[cell] = 1;
        if (cell % SIDE + 1 < SIDE)
            add_domino(cell, cell + 1);
        if (cell + SIDE < NUM_CELLS)
            add_domino(cell, cell + SIDE);
    }
    create_problem(&drawn);
}

/* Puts a few dominoes out and in, and returns the value of the best tiling that is left. */
static double decide_some(domain *within) {
    uint64_t filled = 0;
    double paid = 0;
    for (int32_t count = draw(0, 4); count > 0; count--) {
        int32_t set = draw(0, within->model->num_sets - 1);
        uint64_t cells = 1ull << drawn.items[2 * set] | 1ull << drawn.items[2 * set + 1];
        if (within->state[set] != SET_FREE)
            continue;
        within->state[set] = draw(0, 2) ? SET_OUT : SET_IN;
        if (within->state[set] == SET_IN) {
            paid += filled & cells ? INFINITY : drawn.costs[set];
            filled |= cells;
        }
        drawn.costs[set] = INFINITY;
    }
    sp_compact(within);
    return paid + cheapest_tiling(filled, 0);
}

void test_restarting(void) {
    draw_board();
    run owner;
    sp_run_begin(&owner);
    arena *memory = sp_arena_open(&owner);
    model board = sp_prepare(&owner, memory, drawn.problem, FOR_SOLVING).model;
    domain within = sp_domain_new(memory, &board);
    double optimum = decide_some(&within);
    incumbent *best =
        sp_incumbent_new(&owner, memory, &board, (cost_scale){.unit = 1, .is_integral = true}, 1);
    prices priced = sp_prices_new(memory, &board);
    for (int32_t cell = 0; cell < NUM_CELLS; cell++)
        priced.multipliers[cell] = draw(4, 5);
    sp_price(&owner, &within, &priced);
    CHECK(sp_suits_restarting(&owner, &board, best));
    CHECK(sp_restarting_search(&owner, &within, &priced, best, 14 * NUM_CELLS, INT64_MAX));
    CHECK((best->best ? best->best->value : INFINITY) == optimum);
    sp_run_end(&owner);
    setpart_problem_free(drawn.problem);
}
