/* The further digits are new sets, after all the old ones. They hold no items, as no set with a
 * range does. */
#include "learning/digits.h"

#include "model/totals.h"

/* A range spans less than 2 to this power. */
#define MOST_DIGITS 9

/* Returns the number of digits in all. */
static int32_t list_spellings(arena *memory, const domain *within, digits *made) {
    const range_block *ranges = &within->model->ranges;
    int32_t count = made->num_sets;
    made->list = NEW(memory, spelling, ranges->count);
    made->worth = NEW(memory, double, count + MOST_DIGITS * (int64_t)ranges->count);
    for (int32_t set = 0; set < count; set++)
        made->worth[set] = 1;
    for (int32_t range = 0; range < ranges->count; range++) {
        span uses = sp_span(within, ranges->sets[range]);
        int32_t first = count;
        for (double reached = 1; reached < uses.most - uses.least; reached = 2 * reached + 1)
            made->worth[count++] = MIN(reached + 1, uses.most - uses.least - reached);
        made->list[range] = (spelling){ranges->sets[range], first, count - first, uses.least};
    }
    return count;
}

static double product_down(double cost, double uses) {
    bool is_exact =
        uses == 0 || uses == 1 || (sp_is_integer(cost) && fabs(cost * uses) < EXACT_INTEGERS);
    return is_exact ? cost * uses : nextafter(cost * uses, -INFINITY);
}

static void spell_costs(arena *memory, const digits *self, const model *of, model *made) {
    double *costs = COPY(NEW(memory, double, made->num_sets), of->costs, of->num_sets);
    careful_sum offset = {of->offset, 0};
    for (const spelling *own = self->list; own < self->list + self->num_spelt; own++) {
        sp_add(&offset, product_down(of->costs[own->set], own->least));
        for (int32_t digit = own->first_more; digit < own->first_more + own->num_more; digit++)
            costs[digit] = product_down(of->costs[own->set], self->worth[digit]);
    }
    made->costs = costs;
    made->offset = sp_total_down(offset);
}

static void spell_weights(arena *memory, const digits *self, const model *of, model *made) {
    int64_t filled = sp_num_weights(of), room = filled;
    for (const spelling *own = self->list; own < self->list + self->num_spelt; own++)
        room += own->num_more * (int64_t)sp_weights_in(of, own->set);
    int32_t *starts =
        COPY(NEW(memory, int32_t, made->num_sets + 1), of->limits.of_set.starts, of->num_sets + 1);
    int32_t *entries = COPY(NEW(memory, int32_t, room), of->limits.of_set.entries, filled);
    double *weights = COPY(NEW(memory, double, room), of->limits.weights, filled);
    for (const spelling *own = self->list; own < self->list + self->num_spelt; own++) {
        for (int32_t digit = own->first_more; digit < own->first_more + own->num_more; digit++) {
            FOR_EACH_WEIGHT (limit, weight, of, own->set) {
                entries[filled] = limit;
                weights[filled++] = weight * self->worth[digit];
            }
            starts[digit + 1] = (int32_t)filled;
        }
    }
    made->limits.of_set = (lists){starts, entries};
    made->limits.weights = weights;
}

/* The fewest uses come off the limits. */
static void shift_limits(arena *memory, const digits *self, const model *of, model *made) {
    taken_part *taken = NEW_ZEROS(memory, taken_part, of->limits.count);
    limit_row *list = NEW(memory, limit_row, of->limits.count);
    for (const spelling *own = self->list; own < self->list + self->num_spelt; own++)
        FOR_EACH_WEIGHT (limit, weight, of, own->set)
            sp_take_part(&taken[limit], weight, own->least);
    for (int32_t limit = 0; limit < of->limits.count; limit++)
        list[limit] = sp_limit_less(of->limits.list[limit], taken[limit], false);
    made->limits.list = list;
}

domain sp_spell_ranges(run *owner, arena *memory, arena *scratch, const domain *within,
                       digits *made) {
    const model *of = within->model;
    *made = (digits){.num_sets = of->num_sets, .num_spelt = of->ranges.count};
    if (of->ranges.count == 0)
        return *within;
    model *spelt = NEW(scratch, model, 1);
    *spelt = (model){.num_items = of->num_items,
                     .num_sets = list_spellings(memory, within, made),
                     .num_cuts = of->num_cuts,
                     .lower = of->lower,
                     .upper = of->upper,
                     .limits = of->limits};
    int32_t *starts = NEW(scratch, int32_t, spelt->num_sets + 1);
    for (int32_t set = 0; set <= spelt->num_sets; set++)
        starts[set] = of->items_of.starts[MIN(set, of->num_sets)];
    spelt->items_of = (lists){starts, of->items_of.entries};
    spell_costs(scratch, made, of, spelt);
    if (of->limits.count > 0) {
        spell_weights(scratch, made, of, spelt);
        shift_limits(scratch, made, of, spelt);
    }
    domain open = sp_domain_new(scratch, spelt);
    for (int32_t set = 0; set < of->num_sets; set++) {
        bool is_spent = sp_range_of(of, set) >= 0 && within->state[set] != SET_FREE;
        open.state[set] = is_spent ? SET_OUT : within->state[set];
    }
    sp_spend(owner, 3 * sp_pass_work(spelt));
    return open;
}

void sp_read_digits(const digits *self, const bool *is_true, basket *chosen) {
    const spelling *next = self->list;
    for (int32_t set = 0, num_left = self->num_spelt; set < self->num_sets; set++) {
        double uses = is_true[set];
        if (num_left > 0 && next->set == set) {
            uses += next->least;
            for (int32_t more = 0; more < next->num_more; more++)
                uses += is_true[next->first_more + more] * self->worth[next->first_more + more];
            next++;
            num_left--;
        }
        sp_basket_add(chosen, set, uses);
    }
}
