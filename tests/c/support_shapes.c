/* Random problems with the structure that presolve looks for. */
#include "support.h"

static bool holds[MOST_TEST_SETS][MOST_TEST_ITEMS];

static int32_t add_item(sample *made, int64_t lower, int64_t upper) {
    made->lower[made->data.num_items] = lower;
    made->upper[made->data.num_items] = upper;
    return (int32_t)made->data.num_items++;
}

/* Sets within a block clash, or must not both be left out. `kind` 2 mixes the two. */
static void draw_pairs(sample *made, int32_t num_sets, int32_t block, int32_t kind) {
    int32_t reach = draw(2, 5), odds = draw(1, 4);
    for (int32_t first = 0; first < num_sets; first++)
        for (int32_t second = first + 1; second < num_sets && second <= first + reach; second++) {
            if (first / block != second / block || draw(0, odds) == 0 ||
                made->data.num_items == MOST_TEST_ITEMS)
                continue;
            bool is_cover = kind == 1 || (kind == 2 && draw(0, 5) == 0);
            int32_t item = add_item(made, is_cover, is_cover ? SETPART_UNLIMITED : 1);
            holds[first][item] = holds[second][item] = true;
        }
}

static void draw_shifts(sample *made, int32_t num_sets, int32_t copies, int32_t most_needed) {
    int32_t num_items = draw(3, 4 + num_sets / 5), is_exact = draw(0, 3) == 0;
    for (int32_t item = 0; item < num_items; item++) {
        int32_t needed = draw(1, most_needed);
        add_item(made, needed, is_exact ? needed : SETPART_UNLIMITED);
    }
    for (int32_t set = 0; set < num_sets; set++) {
        if (set % copies > 0) {
            memcpy(holds[set], holds[set - 1], sizeof holds[set]);
            made->costs[set] = made->costs[set - 1];
        }
        for (int32_t size = set % copies > 0 ? 0 : draw(1, 4); size > 0; size--)
            holds[set][draw(0, num_items - 1)] = true;
    }
}

void draw_clumsy_sample(sample *made, int32_t num_sets) {
    setpart_problem_data *data = &made->data;
    *data = (setpart_problem_data)SETPART_PROBLEM_DATA_INIT;
    memset(holds, 0, sizeof holds);
    int32_t shape = draw(0, 5), kind = draw(0, 2), largest = draw(0, 2) ? 40 : 1;
    double charge = shape == 5 || draw(0, 5) == 0 ? 1000 : 0, unit = draw(0, 3) ? 1 : sqrt(2);
    for (int32_t set = 0; set < num_sets; set++)
        made->costs[set] = charge + unit * draw(1, largest);
    if (shape < 4)
        draw_pairs(made, num_sets, shape < 2 ? num_sets : draw(3, 3 + num_sets / 5), kind);
    else
        draw_shifts(made, num_sets, shape == 4 ? draw(2, 4) : 1, shape == 4 ? 4 : 1);
    data->maximize = shape < 4 && kind != 1;
    if (shape == 3 || draw(0, 7) == 0) {
        int32_t count = kind == 1 ? draw(num_sets / 2, num_sets) : draw(2, 2 + num_sets / 3);
        data->min_sets = kind == 1 || draw(0, 2) == 0 ? count : 0;
        data->max_sets = kind == 1 ? SETPART_UNLIMITED : count;
    }
    made->starts[0] = 0;
    for (; data->num_sets < num_sets; made->starts[++data->num_sets] = (int32_t)data->num_entries)
        for (int32_t item = 0; item < data->num_items; item++)
            if (holds[data->num_sets][item])
                made->items[data->num_entries++] = item;
    create_problem(made);
}
