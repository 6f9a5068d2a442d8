/* Two copies of the model are coloured, each set and item by the colours of its neighbours. Then a
 * set is singled out in one, and any of the same colour in the other, until no two sets are alike.
 */
#include "heuristics/symmetry.h"

#include "base/numbers.h"
#include "base/sort.h"

/* Each set that is singled out divides the symmetries left, so few are needed unless they are mere
 * swaps of twins. */
#define MOST_SINGLED_OUT 24
/* Colours spread one step a round, and a model that is wider than this is not worth the work. */
#define MOST_COLOUR_ROUNDS 40
/* Sets are to be joined in twos at least, so there may be about half as many colours. */
#define MOST_COLOURS_PER_SET 0.6

typedef struct colouring {
    uint64_t *of_set, *of_item;
    ranked *sorted; /* the sets, by colour */
    int32_t num_colours;
    uint64_t digest; /* of all the sets' colours, in any order */
} colouring;

static void spread_colours(run *owner, const model *of, colouring *self) {
    for (int32_t item = 0; item < of->num_items; item++)
        self->of_item[item] = sp_hash((uint64_t)of->lower[item] << 32 | (uint64_t)of->upper[item]);
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH (item, of->items_of, set)
            self->of_item[item] += self->of_set[set];
        sp_spend(owner, 5 + sp_length(of->items_of, set));
    }
    for (int32_t item = 0; item < of->num_items; item++)
        self->of_item[item] = sp_hash(self->of_item[item]);
    self->digest = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        uint64_t sum = self->of_set[set];
        FOR_EACH (item, of->items_of, set)
            sum += self->of_item[item];
        self->digest += self->of_set[set] = sp_hash(sum);
        self->sorted[set] = (ranked){(double)(self->of_set[set] >> 11), set};
        sp_spend(owner, 10 + sp_length(of->items_of, set));
    }
    sp_spend(owner, 6 * (int64_t)of->num_items);
}

static void refine(run *owner, const model *of, colouring *self) {
    for (int32_t round = 0, before = -1; round < MOST_COLOUR_ROUNDS && self->num_colours > before;
         round++) {
        before = round == 0 ? -1 : self->num_colours;
        spread_colours(owner, of, self);
        sp_sort(owner, self->sorted, of->num_sets);
        self->num_colours = 0;
        for (int32_t place = 0; place < of->num_sets; place++)
            self->num_colours +=
                place == 0 || self->sorted[place].key != self->sorted[place - 1].key;
    }
}

static colouring first_colouring(run *owner, arena *memory, const model *of) {
    colouring made = {.of_set = NEW(memory, uint64_t, of->num_sets),
                      .of_item = NEW(memory, uint64_t, of->num_items),
                      .sorted = NEW(memory, ranked, of->num_sets)};
    for (int32_t set = 0; set < of->num_sets; set++)
        made.of_set[set] = sp_hash(sp_bits_of(of->costs[set]));
    refine(owner, of, &made);
    return made;
}

typedef struct cell {
    int32_t start, size;
} cell;

/* The sets of the commonest colour, as singling out one of those tells most. */
static cell largest_cell(const colouring *self, int32_t num_sets) {
    cell largest = {0, 0};
    for (int32_t start = 0, end = 0; start < num_sets; start = end) {
        while (end < num_sets && self->sorted[end].key == self->sorted[start].key)
            end++;
        largest = end - start > largest.size ? (cell){start, end - start} : largest;
    }
    return largest;
}

static void single_out(run *owner, const model *of, colouring *self, cell among) {
    int32_t set = self->sorted[among.start + sp_random_below(&owner->random, among.size)].index;
    self->of_set[set] = sp_hash(self->of_set[set]);
    refine(owner, of, self);
}

bool sp_find_symmetry(run *owner, const model *of, int32_t *image) {
    arena *memory = sp_arena_open(owner);
    colouring from = first_colouring(owner, memory, of), to = from;
    to.of_set = NEW_COPY(memory, uint64_t, from.of_set, of->num_sets);
    to.sorted = NEW_COPY(memory, ranked, from.sorted, of->num_sets);
    bool may_exist = from.num_colours <= MOST_COLOURS_PER_SET * of->num_sets;
    for (int32_t left = MOST_SINGLED_OUT; may_exist && from.num_colours < of->num_sets; left--) {
        cell among = largest_cell(&from, of->num_sets);
        single_out(owner, of, &from, among);
        single_out(owner, of, &to, among);
        may_exist = left > 0 && from.digest == to.digest;
    }
    for (int32_t place = 0; may_exist && place < of->num_sets; place++)
        image[from.sorted[place].index] = to.sorted[place].index;
    sp_arena_close(memory);
    return may_exist;
}
