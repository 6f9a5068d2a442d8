/* Random problems and the oracle. Nothing here uses the solver's own code. */
#include "support.h"

uint64_t current_seed;
static uint64_t state;

void fail_check(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: seed %llu: %s\n", file, line, (unsigned long long)current_seed,
            condition);
    exit(1);
}

void reseed(uint64_t seed) {
    current_seed = seed;
    state = seed * 0x2545f4914f6cdd1du + 1;
}

int32_t draw(int32_t least, int32_t most) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return least + (int32_t)((state >> 33) % (uint64_t)(most - least + 1));
}

static double draw_cost(int32_t kind, int32_t size) {
    switch (kind) {
    case 0:
        return 1;
    case 1:
        return 0;
    case 2:
        return draw(-3, 3);
    case 3:
        return size * 10 + draw(0, 15);
    case 4:
        return sqrt(size * draw(1, 1000));
    case 5:
        return 1e12 * size + draw(0, 50);
    case 6:
        return 1e-12 * sqrt(draw(1, 1000)) * size;
    case 7:
        return draw(0, 9) == 0 ? 1e9 : draw(1, 400) / 100.0;
    case 8:
        return -sqrt(size * draw(1, 1000)) * 1e12;
    default:
        return draw(0, 4);
    }
}

/* Adds a set of the given items and of up to `extra` more from a window. */
static void add_set(sample *made, int32_t first, int32_t size, int32_t extra, int32_t window) {
    setpart_problem_data *data = &made->data;
    bool holds[MOST_TEST_ITEMS] = {false};
    int32_t num_items = (int32_t)data->num_items;
    for (int32_t item = first; item < first + size; item++)
        holds[item] = true;
    for (int32_t start = num_items ? draw(0, (num_items - 1) / window) * window : 0;
         num_items && extra > 0; extra--)
        holds[(start + draw(0, window - 1)) % num_items] = true;
    for (int32_t item = 0; item < num_items; item++)
        if (holds[item])
            made->items[data->num_entries++] = item;
    made->starts[++data->num_sets] = (int32_t)data->num_entries;
}

static void draw_limits(sample *made) {
    static const int64_t limits[][2] = {{1, 1},
                                        {1, SETPART_UNLIMITED},
                                        {0, 1},
                                        {1, 2},
                                        {0, 2},
                                        {2, 2},
                                        {2, SETPART_UNLIMITED},
                                        {0, SETPART_UNLIMITED},
                                        {0, 0}};
    int32_t usual = draw(0, 1) ? 0 : draw(0, 2), rarer = draw(0, 1) ? usual : draw(2, 8);
    bool is_mixed = rarer != usual;
    for (int32_t item = 0; item < made->data.num_items; item++) {
        int32_t kind = is_mixed && draw(0, 3) == 0 ? draw(0, rarer) : usual;
        made->lower[item] = limits[kind][0];
        made->upper[item] = limits[kind][1];
    }
    int32_t typical = (int32_t)made->data.num_items / 2 + 1;
    made->data.min_sets = draw(0, 5) == 0 ? draw(0, typical) : 0;
    if (draw(0, 4) == 0)
        made->data.max_sets = made->data.min_sets + draw(0, typical);
}

void create_problem(sample *made) {
    made->data.starts = made->starts;
    made->data.items = made->items;
    made->data.costs = made->costs;
    made->data.lower = made->lower;
    made->data.upper = made->upper;
    CHECK(setpart_problem_create(&made->data, &made->problem, NULL) == SETPART_OK);
}

void draw_sample(sample *made, int32_t most_items, int32_t most_sets) {
    setpart_problem_data *data = &made->data;
    *data = (setpart_problem_data)SETPART_PROBLEM_DATA_INIT;
    int32_t num_items = draw(draw(0, most_items / 2), most_items),
            num_sets = draw(draw(0, most_sets), most_sets);
    int32_t longest = draw(2, num_items > 40 && draw(0, 2) == 0 ? num_items : 7),
            window = draw(0, 3) ? num_items + 1 : draw(3, 12);
    data->num_items = num_items;
    made->starts[0] = 0;
    bool plants_solution = draw(0, 3) > 0;
    for (int32_t first = 0, size; plants_solution && first < num_items && data->num_sets < num_sets;
         first += size) {
        size = draw(1, longest);
        size = size < window - first % window ? size : window - first % window;
        size = size < num_items - first ? size : num_items - first;
        add_set(made, first, size, 0, window);
    }
    while (data->num_sets < num_sets)
        add_set(made, 0, 0, draw(0, 40) ? draw(1, longest) + draw(0, 1) : 0, window);
    int32_t kind = draw(0, 9);
    for (int32_t set = 0; set < num_sets; set++)
        made->costs[set] = draw_cost(kind, made->starts[set + 1] - made->starts[set]);
    draw_limits(made);
    data->maximize = draw(0, 4) == 0;
    data->offset = kind < 4 && draw(0, 4) == 0 ? draw(-20, 20) : 0;
    create_problem(made);
}

void draw_hard_sample(sample *made, int32_t num_items, int32_t num_sets) {
    made->data = (setpart_problem_data)SETPART_PROBLEM_DATA_INIT;
    made->data.num_items = num_items;
    made->starts[0] = 0;
    int32_t rule = draw(0, 3);
    for (int32_t item = 0; item < num_items; item++) {
        add_set(made, item, 1, 0, num_items);
        made->lower[item] = rule == 0 && draw(0, 5) == 0 ? 0 : 1;
        made->upper[item] = rule == 1 ? SETPART_UNLIMITED : rule == 0 && draw(0, 5) == 0 ? 2 : 1;
    }
    while (made->data.num_sets < num_sets)
        add_set(made, 0, 0, draw(3, 6), num_items);
    double unit = draw(0, 1) ? 1 : sqrt(2);
    for (int32_t set = 0; set < num_sets; set++) {
        int32_t size = made->starts[set + 1] - made->starts[set];
        made->costs[set] = 100 * size + unit * (size == 1 ? 80 : draw(0, 60));
    }
    create_problem(made);
}

sp_switches draw_switches(void) {
    sp_switches switches = {0};
    int32_t rarity = draw(2, 8);
    for (int32_t which = 0; which < NUM_TECHNIQUES; which++) {
        int32_t choice = draw(0, which == USE_STACK_SEARCH ? 1 : rarity);
        switches.off |= (uint64_t)(choice == 0) << which;
        switches.forced |= (uint64_t)(choice == 1) << which;
    }
    /* No answer may rest on the simplex reaching its optimum. */
    switches.most_pivots = draw(0, 5) ? 0 : draw(1, 6);
    switches.lp_stretch = draw(0, 5) ? 0 : draw(100, 20000);
    return switches;
}

sp_switches draw_sharing_switches(void) {
    sp_switches switches = draw_switches();
    switches.most_pivots = 0;
    if (draw(0, 3) > 0)
        switches.off |= 1ull << USE_STACK_SEARCH;
    switches.off &= ~(1ull << USE_THREADS);
    switches.forced |= 1ull << USE_THREADS;
    return switches;
}

static int compare_doubles(const void *first, const void *second) {
    double left = *(const double *)first, right = *(const double *)second;
    return (left > right) - (left < right);
}

static bool is_solution(const sample *of, const bool *kept, uint32_t selection) {
    int32_t covered[MOST_TEST_ITEMS] = {0}, count = 0;
    for (int32_t set = 0; set < of->data.num_sets; set++) {
        count += selection >> set & 1;
        for (int32_t at = of->starts[set]; selection >> set & 1 && at < of->starts[set + 1]; at++)
            covered[of->items[at]]++;
    }
    for (int32_t item = 0; item < of->data.num_items; item++)
        if ((!kept || kept[item]) &&
            (covered[item] < of->lower[item] || covered[item] > of->upper[item]))
            return false;
    return (kept && !kept[of->data.num_items]) ||
           (count >= of->data.min_sets && count <= of->data.max_sets);
}

void enumerate(const sample *of, const bool *kept, enumeration *found) {
    double sign = of->data.maximize ? -1 : 1, least = INFINITY;
    found->count = 0;
    for (uint32_t selection = 0; selection < 1u << of->data.num_sets; selection++) {
        if (!is_solution(of, kept, selection))
            continue;
        double value = sign * of->data.offset;
        for (int32_t set = 0; set < of->data.num_sets; set++)
            value += selection >> set & 1 ? sign * of->costs[set] : 0;
        found->objectives[found->count++] = value;
        if (value >= least)
            continue;
        least = value;
        found->num_best = 0;
        for (int32_t set = 0; set < of->data.num_sets; set++)
            if (selection >> set & 1)
                found->best[found->num_best++] = set;
    }
    qsort(found->objectives, (size_t)found->count, sizeof(double), compare_doubles);
    for (int32_t rank = 0; rank < found->count; rank++)
        found->objectives[rank] *= sign;
}

bool is_close(const sample *of, double first, double second) {
    bool is_exact = fabs(first) < 9e15;
    double cancelled = of->data.max_uses ? 1e-13 : 0; /* the added sets have costs of both signs */
    for (int32_t set = 0; of->data.divisible && set < of->data.num_sets; set++)
        if (of->divisible[set])
            return fabs(first - second) <= 1e-7 * (fabs(first) + 1);
    for (int32_t set = 0; set < of->data.num_sets; set++)
        is_exact &= of->costs[set] == floor(of->costs[set]);
    return fabs(first - second) <= (is_exact ? 0 : 1e-9 * fabs(first) + cancelled);
}

void check_partial(const sample *of, const setpart_summary *part, const setpart_summary *whole) {
    double sign = of->data.maximize ? -1 : 1, optimum = whole->objective;
    if (part->status == SETPART_OPTIMAL || part->status == SETPART_INFEASIBLE)
        CHECK(part->status == whole->status);
    if (part->status == SETPART_OPTIMAL)
        CHECK(is_close(of, part->objective, optimum));
    if (!isnan(part->objective))
        CHECK(sign * part->objective >= sign * optimum || is_close(of, part->objective, optimum));
    if (!isnan(part->bound) && !isnan(optimum))
        CHECK(sign * part->bound <= sign * optimum || is_close(of, part->bound, optimum));
}

setpart_result *solve_sample(const sample *of, const setpart_options *options,
                             const sp_switches *switches, setpart_summary *summary) {
    setpart_result *result;
    setpart_error error = SETPART_ERROR_INIT;
    if (sp_solve_with_switches(of->problem, options, switches, &result, &error) != SETPART_OK)
        fail_check(error.message, __FILE__, __LINE__);
    summary->size = sizeof *summary;
    CHECK(setpart_result_summary(result, summary, NULL) == SETPART_OK);
    return result;
}
