/* Models that are made to have symmetries of any shape, or that just miss having them. */
#include "model/prepare.h"
#include "restate/guessing.h"
#include "support_dense.h"

enum { MOST_GENERATORS = 3, MOST_IMAGES = 18 };

/* The sets are a grid. Each generator renumbers its lines, its columns, or both at once. */
static struct {
    int32_t height, width, count;
    int32_t images[MOST_GENERATORS][MOST_SETS];
} group;

/* Nothing, a swap of two, a rotation or a reversal. */
static void draw_renumbering(int32_t *images, int32_t count) {
    int32_t kind = draw(0, 5), first = draw(0, count - 2);
    for (int32_t place = 0; place < count; place++)
        images[place] = kind == 0 ? (place + 1) % count : kind == 1 ? count - 1 - place : place;
    if (kind > 3)
        return;
    images[first] += kind > 1;
    images[first + 1] -= kind > 1;
}

static void draw_group(void) {
    group.width = draw(2, 4);
    group.height = draw(2, 12 / group.width);
    group.count = draw(1, MOST_GENERATORS);
    for (int32_t which = 0; which < group.count; which++) {
        int32_t lines[MOST_SETS], columns[MOST_SETS];
        draw_renumbering(lines, group.height);
        draw_renumbering(columns, group.width);
        for (int32_t set = 0; set < group.height * group.width; set++)
            group.images[which][set] =
                lines[set / group.width] * group.width + columns[set % group.width];
    }
}

static void make_orbit_alike(int32_t set, bool *is_drawn) {
    is_drawn[set] = true;
    for (int32_t which = 0; which < group.count; which++) {
        int32_t image = group.images[which][set];
        if (is_drawn[image])
            continue;
        drawn.costs[image] = drawn.costs[set];
        drawn.least[image] = drawn.least[set];
        drawn.most[image] = drawn.most[set];
        make_orbit_alike(image, is_drawn);
    }
}

static void draw_sets(bool has_ranges) {
    bool is_drawn[MOST_SETS] = {false};
    drawn.num_sets = group.height * group.width;
    for (int32_t set = 0; set < drawn.num_sets; set++) {
        if (is_drawn[set])
            continue;
        drawn.costs[set] = draw(-5, 3);
        drawn.least[set] = has_ranges && draw(0, 7) == 0 ? -1 : 0;
        drawn.most[set] = has_ranges && drawn.least[set] == 0 && draw(0, 3) == 0 ? 2 : 1;
        make_orbit_alike(set, is_drawn);
    }
}

/* Adds the images of the last row, and theirs. Takes them all back if they are too many. */
static void add_images(void) {
    int32_t first = drawn.num_rows - 1;
    for (int32_t row = first; row < drawn.num_rows; row++) {
        for (int32_t which = 0; which < group.count; which++) {
            int32_t added = add_row(drawn.is_item[row], drawn.lower[row], drawn.upper[row]);
            for (int32_t set = 0; set < drawn.num_sets; set++)
                drawn.weights[added][group.images[which][set]] = drawn.weights[row][set];
            int32_t equal = first;
            while (memcmp(drawn.weights[equal], drawn.weights[added], sizeof *drawn.weights) != 0)
                equal++;
            drawn.num_rows -= equal < added;
        }
        if (drawn.num_rows - first > MOST_IMAGES)
            drawn.num_rows = first;
    }
}

/* One or two lines of the grid, a column, or any few sets. */
static void draw_row(bool is_item) {
    int32_t kind = draw(0, 3), line = draw(0, group.height - 1), column = draw(0, group.width - 1);
    int32_t row = is_item ? add_row(true, draw(0, 3) == 0, draw(0, 4) ? 1 : 2)
                          : add_row(false, draw(0, 2) ? -INFINITY : draw(0, 2), draw(2, 6));
    for (int32_t set = 0; set < drawn.num_sets; set++) {
        bool is_in = kind == 0   ? set / group.width == line
                     : kind == 1 ? set / group.width / 2 == line / 2
                     : kind == 2 ? set % group.width == column
                                 : draw(0, 3) == 0;
        drawn.weights[row][set] = !is_in ? 0 : is_item ? 1 : draw(0, 2) ? 2 : draw(-2, 4);
    }
    add_images();
}

static void spoil_symmetry(void) {
    int32_t set = draw(0, drawn.num_sets - 1), row = draw(0, MAX(drawn.num_rows - 1, 0));
    int32_t kind = draw(0, 5);
    drawn.costs[set] += kind == 0;
    drawn.most[set] += kind == 1;
    drawn.least[set] += kind == 2;
    drawn.upper[row] += kind == 3;
    drawn.lower[row] = kind == 4 ? 1 : drawn.lower[row];
    drawn.weights[row][set] = kind == 5 ? !drawn.weights[row][set] : drawn.weights[row][set];
}

static void draw_symmetric_model(bool is_spoilt) {
    memset(&drawn, 0, sizeof drawn);
    bool is_pure = draw(0, 1);
    draw_group();
    draw_sets(!is_pure && draw(0, 1));
    for (int32_t count = draw(2, 4); count > 0; count--)
        draw_row(is_pure || draw(0, 1));
    if (is_spoilt)
        spoil_symmetry();
}

void test_symmetric_models(void) {
    draw_symmetric_model(draw(0, 4) == 0);
    check_drawn(BIT(USE_SYMMETRY) | BIT(USE_RESTATING), BIT(USE_MERGING));
}

static swap guessed;

static void check_image(const double *uses) {
    double image[MOST_SETS], change = 0;
    COPY(image, uses, drawn.num_sets);
    for (int32_t place = 0; place < guessed.count; place++)
        image[guessed.images[place]] = uses[guessed.sets[place]];
    for (int32_t set = 0; set < drawn.num_sets; set++) {
        CHECK(drawn.least[set] <= image[set] && image[set] <= drawn.most[set]);
        change += drawn.costs[set] * (image[set] - uses[set]);
    }
    CHECK(change == 0);
    for (int32_t row = 0; row < drawn.num_rows; row++) {
        double total = 0;
        for (int32_t set = 0; set < drawn.num_sets; set++)
            total += drawn.weights[row][set] * image[set];
        CHECK(drawn.lower[row] <= total && total <= drawn.upper[row]);
    }
}

/* All the hashes collide, so only the exact check keeps a false swap out. */
void test_swaps(void) {
    draw_symmetric_model(draw(0, 2) > 0);
    setpart_problem *problem = make_problem(1, false);
    run owner;
    sp_run_begin(&owner);
    arena *memory = sp_arena_open(&owner);
    preparation prepared = sp_prepare(&owner, memory, problem, FOR_NAMING);
    domain all = sp_domain_new(memory, &prepared.model);
    uint64_t *hashes = NEW_ZEROS(memory, uint64_t, drawn.num_sets + sp_num_rows(all.model));
    guesser guesses = sp_guesser_new(&owner, memory, &all, hashes);
    for (int32_t tries = 0; tries < 4; tries++) {
        int32_t set = draw(0, drawn.num_sets - 1);
        guessed = sp_guess_swap(&guesses, memory, set, group.images[tries % group.count][set]);
        if (guessed.count > 0)
            visit_solutions(check_image);
    }
    sp_run_end(&owner);
    setpart_problem_free(problem);
}
