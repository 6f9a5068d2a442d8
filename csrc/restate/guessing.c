/* Each of the two sets is marked in a copy of the hashes, and the marks spread for as long as the
 * copies differ. A swap must then take each node to the one that has its hash in the other copy. */
#include "restate/guessing.h"

#define MOST_ROUNDS 24

static void link_nodes(guesser *self, arena *memory) {
    const model *of = self->within->model;
    int32_t num_sets = of->num_sets, num_nodes = num_sets + sp_num_rows(of), filled = 0;
    int64_t size = 2 * ((int64_t)sp_num_entries(of) + sp_num_weights(of));
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)num_nodes + 2);
    int32_t *entries = NEW(memory, int32_t, size);
    double *weights = self->weights = NEW(memory, double, size);
    for (int32_t set = 0; set < num_sets; starts[++set] = filled) {
        FOR_EACH (item, of->items_of, set) {
            entries[filled] = num_sets + item;
            weights[filled++] = 1;
        }
        FOR_EACH_WEIGHT (row, weight, of, set) {
            entries[filled] = num_sets + of->num_items + row;
            weights[filled++] = weight;
        }
    }
    for (int32_t at = 0; at < filled; at++)
        starts[entries[at] + 2]++;
    starts[num_sets + 1] = filled;
    for (int32_t node = num_sets; node < num_nodes; node++)
        starts[node + 2] += starts[node + 1];
    for (int32_t set = 0; set < num_sets; set++)
        for (int32_t at = starts[set]; at < starts[set + 1]; at++) {
            int32_t place = starts[entries[at] + 1]++;
            entries[place] = set;
            weights[place] = weights[at];
        }
    self->neighbours = (lists){starts, entries};
    sp_spend(self->owner, 6 * sp_pass_work(of));
}

guesser sp_guesser_new(run *owner, arena *memory, const domain *within, const uint64_t *hashes) {
    int32_t count = within->model->num_sets + sp_num_rows(within->model);
    guesser self = {.owner = owner,
                    .within = within,
                    .hashes = hashes,
                    .image = NEW(memory, int32_t, count),
                    .touched = NEW(memory, int32_t, count),
                    .is_touched = NEW_ZEROS(memory, bool, count),
                    .spread = NEW_ZEROS(memory, double, count),
                    .differing = NEW(memory, int32_t, count)};
    for (int side = 0; side < 2; side++) {
        self.changes[side] = NEW_ZEROS(memory, uint64_t, count);
        self.marked[side] = NEW(memory, uint64_t, count);
        self.order[side] = NEW(memory, ranked, count);
    }
    for (int32_t node = 0; node < count; node++)
        self.image[node] = node;
    link_nodes(&self, memory);
    return self;
}

static int32_t touch(guesser *self, int32_t node, int32_t num_touched) {
    self->touched[num_touched] = node;
    num_touched += !self->is_touched[node];
    self->is_touched[node] = true;
    return num_touched;
}

/* Passes on the marks of the differing nodes from `first` to `end`, and lists the touched nodes. */
static int32_t pass_on_marks(guesser *self, int32_t first, int32_t end, int32_t num_touched) {
    const lists *all = &self->neighbours;
    for (int32_t place = first; place < end; place++) {
        int32_t node = self->differing[place];
        for (int32_t at = all->starts[node]; at < all->starts[node + 1]; at++) {
            uint64_t bits = sp_bits_of(self->weights[at]), label = 2 * (bits ^ bits >> 40) + 1;
            for (int side = 0; side < 2; side++)
                self->changes[side][all->entries[at]] += self->marked[side][place] * label;
            num_touched = touch(self, all->entries[at], num_touched);
        }
        sp_spend(self->owner, 10 + 4 * (int64_t)sp_length(*all, node));
    }
    return num_touched;
}

/* Lists the touched nodes that differ, from `end` on, and returns the new end. */
static int32_t list_differing(guesser *self, int32_t num_touched, int32_t end) {
    for (int32_t place = 0; place < num_touched; place++) {
        int32_t node = self->differing[end] = self->touched[place];
        bool differs = self->changes[0][node] != self->changes[1][node];
        for (int side = 0; side < 2; side++) {
            self->marked[side][end] = sp_hash(self->hashes[node] + self->changes[side][node]);
            self->changes[side][node] = 0;
        }
        self->is_touched[node] = false;
        end += differs;
    }
    return end;
}

static void spread_marks(guesser *self) {
    self->num_sets = self->count = 0;
    for (int32_t round = 0, before = -1; self->count > before && round < MOST_ROUNDS; round++) {
        before = self->count;
        int32_t num_touched = 0;
        for (int32_t mark = 0; mark < self->num_marks; mark++)
            for (int side = 0; side < 2; side++) {
                self->changes[side][self->marks[mark][side]] += sp_hash((uint64_t)mark + 1);
                num_touched = touch(self, self->marks[mark][side], num_touched);
            }
        num_touched = pass_on_marks(self, self->num_sets, self->count, num_touched);
        self->num_sets = list_differing(self, num_touched, 0);
        num_touched = pass_on_marks(self, 0, self->num_sets, 0);
        self->count = list_differing(self, num_touched, self->num_sets);
    }
}

/* Fills `image` with a renumbering of the differing nodes, or returns false. */
static bool match_nodes(guesser *self) {
    int32_t num_sets = self->within->model->num_sets;
    for (int side = 0; side < 2; side++) {
        for (int32_t place = 0; place < self->count; place++)
            self->order[side][place] =
                (ranked){sp_key_of_hash(self->marked[side][place]), self->differing[place]};
        sp_sort(self->owner, self->order[side], self->count);
    }
    for (int32_t place = 0; place < self->count; place++) {
        ranked from = self->order[0][place], to = self->order[1][place];
        if (from.key != to.key || (from.index < num_sets) != (to.index < num_sets))
            return false;
        self->image[from.index] = to.index;
    }
    return true;
}

static bool are_equal(span first, span second) {
    return first.least == second.least && first.most == second.most;
}

static bool are_alike(const domain *within, int32_t node, int32_t other) {
    const model *of = within->model;
    if (node >= of->num_sets)
        return are_equal(sp_row_ends(of, node - of->num_sets),
                         sp_row_ends(of, other - of->num_sets));
    return of->costs[node] == of->costs[other] &&
           sp_is_divisible(of, node) == sp_is_divisible(of, other) &&
           are_equal(sp_span(within, node), sp_span(within, other));
}

static bool keeps_node(guesser *self, int32_t node) {
    const lists *all = &self->neighbours;
    int32_t other = self->image[node];
    bool keeps =
        are_alike(self->within, node, other) && sp_length(*all, node) == sp_length(*all, other);
    for (int32_t at = all->starts[other]; at < all->starts[other + 1]; at++)
        self->spread[all->entries[at]] = self->weights[at];
    for (int32_t at = all->starts[node]; at < all->starts[node + 1]; at++)
        keeps &= self->spread[self->image[all->entries[at]]] == self->weights[at];
    FOR_EACH (neighbour, *all, other)
        self->spread[neighbour] = 0;
    sp_spend(self->owner, 20 + 3 * (int64_t)sp_length(*all, node));
    return keeps;
}

static int32_t count_shared(const guesser *self, int32_t first, int32_t second) {
    const lists *all = &self->neighbours;
    int32_t count = 0;
    FOR_EACH (row, *all, first)
        count += sp_find_index(sp_list(*all, second), sp_length(*all, second), row) >= 0;
    sp_spend(self->owner, 10 * (int64_t)sp_length(*all, first));
    return count;
}

/* Another symmetry can leave several sets with one hash, and they may have been matched wrongly.
 * One is then marked too, with the likeliest of its matches. Returns false if there is no tie. */
static bool break_tie(guesser *self) {
    const ranked *from = self->order[0], *to = self->order[1];
    int32_t num_sets = self->within->model->num_sets, first = 0, most = -1;
    while (first + 1 < self->count &&
           (from[first].index >= num_sets || from[first].key != from[first + 1].key))
        first++;
    if (first + 1 >= self->count || self->num_marks == MOST_MARKS)
        return false;
    int32_t *mark = self->marks[self->num_marks++];
    mark[0] = from[first].index;
    for (int32_t place = first; place < self->count && to[place].key == to[first].key; place++) {
        int32_t shared = count_shared(self, mark[0], to[place].index);
        mark[1] = shared > most ? to[place].index : mark[1];
        most = MAX(most, shared);
    }
    return true;
}

static swap copy_swap(const guesser *self, arena *memory) {
    swap made = {self->num_sets, NEW_COPY(memory, int32_t, self->differing, self->num_sets),
                 NEW(memory, int32_t, self->num_sets)};
    sp_sort_indices(made.sets, made.count);
    for (int32_t place = 0; place < made.count; place++)
        made.images[place] = self->image[made.sets[place]];
    return made;
}

swap sp_guess_swap(guesser *self, arena *memory, int32_t first, int32_t second) {
    swap found = {0, NULL, NULL};
    self->marks[0][0] = first;
    self->marks[0][1] = second;
    self->num_marks = 1;
    for (bool goes_on = true; goes_on;) {
        spread_marks(self);
        bool is_matched = match_nodes(self), is_symmetry = is_matched;
        for (int32_t place = 0; place < self->count && is_symmetry; place++)
            is_symmetry = keeps_node(self, self->differing[place]);
        if (is_symmetry)
            found = copy_swap(self, memory);
        for (int32_t place = 0; place < self->count; place++)
            self->image[self->differing[place]] = self->differing[place];
        goes_on = is_matched && !is_symmetry && break_tie(self);
    }
    return found;
}
