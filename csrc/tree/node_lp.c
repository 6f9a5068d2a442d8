/* Adding and dropping cuts makes a new model, and a new LP that starts from the last basis. */
#include "tree/node_lp.h"

/* A round adds up to this many cuts, from this many sums of each kind. */
#define CUTS_PER_ROUND 10
#define SUMS_PER_ROUND 20
/* All the cuts may be this many, and this many times the model's size and some more. Beyond that,
 * those that have been idle longest go. */
#define MOST_CUTS 60
#define MOST_GROWTH 1.0
#define SPARE_WORK 50000
/* A cut is idle after this many nodes without a multiplier. */
#define NODES_TO_IDLE 40
#define FORCED_NODES_TO_IDLE 3

node_lp sp_node_lp_new(run *owner, arena *memory, const model *of, const double *multipliers) {
    relaxation *lp = sp_relaxation_new(owner, memory, of);
    if (multipliers)
        sp_simplex_start_from(lp->simplex, multipliers, 0);
    return (node_lp){
        .owner = owner, .parent = memory, .base = of, .lp = lp, .next_name = sp_num_rows(of)};
}

static int32_t count_cuts(const node_lp *self) {
    return sp_num_rows(self->lp->model) - sp_num_rows(self->base);
}

static bool is_idle(const node_lp *self, int32_t row) {
    return self->num_nodes - self->bound_at[row] >=
           (sp_forced(self->owner, USE_NODE_CUTS) ? FORCED_NODES_TO_IDLE : NODES_TO_IDLE);
}

/* Cuts follow the items of `base`, and follow its limits. */
static int32_t row_of_cut(const node_lp *self, int32_t number) {
    int32_t row = self->base->num_items + number;
    return row < self->lp->model->num_items ? row : row + self->base->limits.count;
}

/* The cuts that are items come before the limits of `base`. */
static int32_t row_of_base(const node_lp *self, int32_t row) {
    int32_t num_items = self->base->num_items;
    return row < num_items ? row : row + self->lp->model->num_items - num_items;
}

void sp_save_start(const node_lp *self, tree_node *node) {
    node->num_bindings = 0;
    if (!self->names) {
        sp_relaxation_save(self->lp, node->start);
        return;
    }
    int32_t num_rows = sp_num_rows(self->base), size = sp_num_rows(self->lp->model), count = 0;
    const int32_t *members = self->scratch.members;
    sp_relaxation_save(self->lp, self->scratch);
    const simplex *held = self->lp->simplex;
    for (int32_t row = 0; row < held->size && node->num_bindings < MOST_BINDINGS; row++) {
        int32_t name = self->names[sp_model_row(&self->lp->rows, row)];
        if (name >= num_rows && held->now.position[row] < 0)
            node->bindings[node->num_bindings++].name = name;
    }
    for (int32_t position = 0, num_extra = 0; position < size; position++) {
        int32_t member = members[position];
        if (member >= 0 && num_extra < node->num_bindings) {
            node->bindings[num_extra++].set = member;
        } else if (count < num_rows && (member >= 0 || self->names[~member] < num_rows)) {
            node->start.members[count] = member >= 0 ? member : ~self->names[~member];
            node->start.weights[count++] = self->scratch.weights[position];
        }
    }
    sp_spend(self->owner, 2 * (int64_t)size);
}

void sp_resume_start(node_lp *self, const domain *within, const tree_node *node) {
    if (!self->names) {
        sp_relaxation_resume(self->lp, within, node->start);
        return;
    }
    int32_t num_rows = sp_num_rows(self->base), *members = self->scratch.members;
    COPY(self->scratch.weights, node->start.weights, num_rows);
    for (int32_t position = 0; position < num_rows; position++) {
        int32_t member = node->start.members[position];
        members[position] = member >= 0 ? member : ~row_of_base(self, ~member);
    }
    for (int32_t number = 0; number < count_cuts(self); number++) {
        int32_t row = row_of_cut(self, number), member = ~row;
        for (int32_t place = 0; place < node->num_bindings; place++)
            if (node->bindings[place].name == self->names[row])
                member = node->bindings[place].set;
        members[num_rows + number] = member;
        self->scratch.weights[num_rows + number] = 1;
    }
    sp_spend(self->owner, 2 * (int64_t)num_rows + count_cuts(self) * (int64_t)node->num_bindings);
    sp_relaxation_resume(self->lp, within, self->scratch);
}

void sp_note_binding_cuts(node_lp *self) {
    self->num_nodes++;
    for (int32_t number = 0; number < count_cuts(self); number++)
        if (self->lp->prices.multipliers[row_of_cut(self, number)] != 0)
            self->bound_at[row_of_cut(self, number)] = self->num_nodes;
}

/* By row: 1 if it stays and 0 if it goes, which passes for multipliers. */
static double *choose_staying(const node_lp *self, arena *memory) {
    const model *of = self->lp->model;
    double *stays = NEW(memory, double, sp_num_rows(of));
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        stays[row] = 1;
    int32_t count = count_cuts(self);
    ranked *by_age = NEW(memory, ranked, count);
    for (int32_t number = 0; number < count; number++) {
        int32_t row = row_of_cut(self, number);
        bool binds = self->lp->prices.multipliers[row] != 0;
        by_age[number] =
            (ranked){binds ? -1 : (double)(self->num_nodes - self->bound_at[row]), row};
    }
    sp_sort(self->owner, by_age, count);
    double room = MOST_GROWTH * (double)sp_pass_work(self->base) + SPARE_WORK;
    double taken = (double)(sp_pass_work(of) - sp_pass_work(self->base)) + 1;
    double most = MIN(MOST_CUTS, count * room / taken);
    for (int32_t place = 0; place < count; place++)
        stays[by_age[place].index] =
            by_age[place].key < 0 || (place < most && !is_idle(self, by_age[place].index));
    return stays;
}

static void name_rows(node_lp *self, arena *memory, derived to) {
    int32_t size = sp_num_rows(to.model), *names = NEW(memory, int32_t, size);
    int64_t *bound_at = NEW(memory, int64_t, size);
    memset(names, -1, (size_t)size * sizeof *names);
    for (int32_t row = 0; row < sp_num_rows(self->lp->model); row++) {
        if (to.row_at[row] == NO_ITEM)
            continue;
        names[to.row_at[row]] = self->names ? self->names[row] : row;
        bound_at[to.row_at[row]] = self->names ? self->bound_at[row] : 0;
    }
    for (int32_t row = 0; row < size; row++) {
        if (names[row] >= 0)
            continue;
        names[row] = self->next_name;
        bound_at[row] = self->num_nodes;
        self->next_name =
            self->next_name < INT32_MAX ? self->next_name + 1 : sp_num_rows(self->base);
    }
    self->names = names;
    self->bound_at = bound_at;
}

static void change_cuts(node_lp *self, arena *scratch, const domain *whole, const domain *within,
                        found_cuts found) {
    const relaxation *old = self->lp;
    int32_t num_rows = sp_num_rows(old->model);
    arena *memory = sp_arena_open_within(self->parent);
    derived made = sp_add_cuts(self->owner, (model_memory){memory, memory}, whole,
                               choose_staying(self, scratch), found);
    made.model->parent = self->base;
    warm_start last = sp_warm_start_new(scratch, num_rows);
    sp_relaxation_save(old, last.basis);
    COPY(last.multipliers, old->prices.multipliers, num_rows);
    warm_start next = sp_carry_warm_start(memory, last, num_rows, made);
    name_rows(self, memory, made);
    relaxation *lp = self->lp = sp_relaxation_new(self->owner, memory, made.model);
    lp->num_solves = old->num_solves;
    sp_carry_needs(&lp->rows, &old->rows, made.row_at);
    sp_relaxation_start_warm(lp, within, &next);
    self->scratch = next.basis;
    if (self->memory)
        sp_arena_close(self->memory);
    self->memory = memory;
}

bool sp_cut_node(node_lp *self, const domain *within) {
    relaxation *lp = self->lp;
    arena *scratch = sp_arena_open(self->owner);
    domain whole = sp_domain_new(scratch, lp->model);
    for (int32_t set = 0; set < lp->model->num_sets; set++)
        if (within->state[set] == SET_OUT) /* they are not priced, and come last in a cut */
            lp->prices.reduced[set] = 1e30;
    round_plan plan = {.takes_weights = sp_has_own_limits(self->base),
                       .most_cuts = CUTS_PER_ROUND,
                       .most_terms = sp_pass_work(self->base) / 2 + SPARE_WORK / 10,
                       .most_sums = SUMS_PER_ROUND};
    found_cuts found = sp_find_cuts(self->owner, scratch, lp, &whole, plan);
    if (found.count + found.subsets.count > 0)
        change_cuts(self, scratch, &whole, within, found);
    sp_arena_close(scratch);
    return found.count + found.subsets.count > 0;
}

void sp_drop_idle_cuts(node_lp *self, const domain *within) {
    int32_t num_idle = 0;
    for (int32_t number = 0; number < count_cuts(self); number++)
        num_idle += is_idle(self, row_of_cut(self, number));
    if (num_idle <= count_cuts(self) / 3)
        return;
    arena *scratch = sp_arena_open(self->owner);
    domain whole = sp_domain_new(scratch, self->lp->model);
    change_cuts(self, scratch, &whole, within, NO_CUTS);
    sp_arena_close(scratch);
}
