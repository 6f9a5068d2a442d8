/* Reading a model as a cover. Sets that pay are negated, so that no weight is negative. An item
 * must then ask for one of its vertices, or for all but one. */
#include "covering/cover.h"

#include "model/stand_in.h"

typedef struct reader {
    run *owner;
    arena *memory;
    const domain *within;
    lists sets_of;
    bool *is_negated;
    bool *is_clique; /* by item: whether it asks for all but one, and so for one of each pair */
    int32_t *starts, *entries, num_edges, num_entries;
} reader;

/* A quick look, which turns away most other models before anything is made. */
static bool has_one_sided_items(const model *of) {
    for (int32_t item = 0; item < of->num_items - of->num_cuts; item++)
        if (of->lower[item] > 0 && of->upper[item] < of->num_sets)
            return false;
    return of->ranges.count == 0 && of->limits.count == of->limits.num_cuts;
}

static void add_entry(reader *self, int32_t vertex) {
    RESERVE(self->memory, self->entries, self->num_entries + 1);
    self->entries[self->num_entries++] = vertex;
}

static void end_edge(reader *self) {
    RESERVE(self->memory, self->starts, self->num_edges + 2);
    self->starts[++self->num_edges] = self->num_entries;
}

/* Adds the item's edge, or notes that it is a clique. Returns false if it is neither. */
static bool read_item(reader *self, int32_t item, bool *has_cliques) {
    const model *of = self->within->model;
    int32_t num_in = 0, num_free = 0, num_negated = 0;
    FOR_EACH (set, self->sets_of, item) {
        num_in += self->within->state[set] == SET_IN;
        num_free += self->within->state[set] == SET_FREE;
        num_negated += self->within->state[set] == SET_FREE && self->is_negated[set];
    }
    sp_spend(self->owner, 10 + 4 * (int64_t)sp_length(self->sets_of, item));
    int32_t num_wanted = of->lower[item] - num_in,
            num_unwanted = num_free + num_in - of->upper[item];
    if (num_wanted <= 0 && num_unwanted <= 0)
        return true;
    int32_t needed = MAX(num_wanted, num_unwanted);
    if (MIN(num_wanted, num_unwanted) > 0 || num_negated != (num_wanted > 0 ? 0 : num_free) ||
        needed > num_free)
        return false;
    if (needed == num_free - 1) {
        *has_cliques |= num_free > 2;
        return self->is_clique[item] = true;
    }
    FOR_EACH (set, self->sets_of, item)
        if (self->within->state[set] == SET_FREE)
            add_entry(self, set);
    end_edge(self);
    return needed == 1;
}

/* Each pair is added once, however many cliques hold it. */
static bool add_pairs(reader *self, int64_t most_entries) {
    const model *of = self->within->model;
    const uint8_t *state = self->within->state;
    int32_t *last_partner = NEW_ZEROS(self->memory, int32_t, of->num_sets);
    for (int32_t set = 1; set < of->num_sets && self->num_entries <= most_entries; set++) {
        FOR_EACH (item, of->items_of, set) {
            if (!self->is_clique[item] || state[set] != SET_FREE)
                continue;
            const int32_t *first = sp_list(self->sets_of, item), *other = first;
            for (; *other < set; other++) {
                if (state[*other] != SET_FREE || last_partner[*other] == set)
                    continue;
                last_partner[*other] = set;
                add_entry(self, *other);
                add_entry(self, set);
                end_edge(self);
            }
            sp_spend(self->owner, 10 + 3 * (other - first));
        }
    }
    return self->num_entries <= most_entries;
}

/* A set that costs nothing sides with its first item. */
static bool should_negate(const domain *within, int32_t set) {
    const model *of = within->model;
    if (within->state[set] != SET_FREE)
        return within->state[set] == SET_IN;
    if (of->costs[set] != 0 || sp_length(of->items_of, set) == 0)
        return of->costs[set] < 0;
    return of->lower[sp_list(of->items_of, set)[0]] == 0;
}

bool sp_read_cover(run *owner, arena *memory, const domain *within, int64_t most_entries,
                   model_cover *found) {
    const model *of = within->model;
    most_entries = MIN(most_entries, INT32_MAX / 4);
    if (sp_num_entries(of) > most_entries || !has_one_sided_items(of) || !sp_has_whole_costs(of))
        return false;
    reader self = {.owner = owner,
                   .memory = memory,
                   .within = within,
                   .sets_of = sp_sets_of_items(owner, memory, of),
                   .is_negated = NEW(memory, bool, of->num_sets),
                   .is_clique = NEW_ZEROS(memory, bool, of->num_items),
                   .starts = NEW_ZEROS(memory, int32_t, 1),
                   .entries = NEW(memory, int32_t, 0)};
    int64_t *weights = NEW(memory, int64_t, of->num_sets), offset = (int64_t)of->offset;
    for (int32_t set = 0; set < of->num_sets; set++) {
        self.is_negated[set] = should_negate(within, set);
        weights[set] = within->state[set] == SET_FREE ? (int64_t)fabs(of->costs[set]) : 0;
        offset += self.is_negated[set] ? (int64_t)of->costs[set] : 0;
    }
    bool has_cliques = false;
    for (int32_t item = 0; item < of->num_items - of->num_cuts; item++)
        if (!read_item(&self, item, &has_cliques))
            return false;
    if (!add_pairs(&self, most_entries))
        return false;
    *found = (model_cover){
        .graph = {of->num_sets, self.num_edges, {self.starts, self.entries}, weights, offset},
        .is_negated = self.is_negated,
        .has_cliques = has_cliques,
        .stand_in = sp_stand_in(memory, of),
        .listed = NEW(memory, int32_t, of->num_sets)};
    return true;
}

selection sp_sets_of_cover(const model_cover *self, const bool *is_chosen, int32_t *sets) {
    int32_t count = 0;
    for (int32_t set = 0; set < self->graph.num_vertices; set++)
        if (is_chosen[set] != self->is_negated[set])
            sets[count++] = set;
    return (selection){sets, NULL, count};
}

bool sp_offer_cover(const model_cover *self, const bool *is_chosen, incumbent *best) {
    return sp_offer_uses(best, self->stand_in, sp_sets_of_cover(self, is_chosen, self->listed));
}

int64_t sp_common_weight(const cover *self) {
    const int32_t *vertices = self->vertices_of.entries;
    int32_t count = self->vertices_of.starts[self->num_edges];
    for (int32_t place = 1; place < count; place++)
        if (self->weights[vertices[place]] != self->weights[vertices[0]])
            return 0;
    return count > 0 ? self->weights[vertices[0]] : 0;
}

int32_t sp_most_vertices(const cover *self, int64_t weight, double cutoff) {
    int64_t room = (int64_t)floor(MAX(MIN(cutoff, EXACT_INTEGERS), -EXACT_INTEGERS)) - self->offset;
    return room < 0 ? -1 : (int32_t)MIN(room / weight, self->num_vertices);
}
