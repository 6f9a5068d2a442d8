/* Propagation by counters, with a trail. */
#include "listing/ledger.h"

/* Two limits can narrow each other's ranges one use at a time. After this many steps for each
 * limit, halving the ranges is quicker. */
#define MOST_STEPS_PER_LIMIT 16

static void call_on_limit(ledger *self, int32_t row) {
    limit_account *limit = &self->limits.accounts[row];
    self->is_broken |= limit->low > limit->upper || limit->high < limit->lower;
    if (!limit->is_due)
        self->due_limits[self->num_due_limits++] = row;
    limit->is_due = true;
}

static void move_totals(ledger *self, int32_t set, whole_span from, whole_span to) {
    whole_limits *limits = &self->limits;
    lists of_set = self->model->limits.of_set;
    int32_t freed = (to.least != to.most) - (from.least != from.most);
    for (int32_t at = of_set.starts[set]; at < of_set.starts[set + 1]; at++) {
        limit_account *limit = &limits->accounts[of_set.entries[at]];
        int64_t weight = limits->weights[at];
        limit->low += weight * (weight > 0 ? to.least - from.least : to.most - from.most);
        limit->high += weight * (weight > 0 ? to.most - from.most : to.least - from.least);
        limit->num_free += freed;
        if (freed > 0)
            limit->first_free = MIN(limit->first_free, limits->term_at[at]);
    }
    self->owner->work += 6 * (int64_t)sp_length(of_set, set);
}

/* The bound counts on each item ending where its price is least. This is what fixing a free set
 * adds, by covering an item beyond its need or leaving one short of its room. */
static int64_t surcharge(const ledger *self, int32_t set, bool is_in) {
    int64_t total = 0;
    FOR_EACH (item, self->model->items_of, set) {
        item_account account = self->items[item];
        if (is_in ? account.need <= 0 : account.holders <= account.room)
            total += MAX(is_in ? self->item_prices[item] : -self->item_prices[item], 0);
    }
    return total;
}

/* An item is due when it fills up, and when it comes to need all its sets: twice at most. */
static void fix_in_items(ledger *self, int32_t set, bool is_in) {
    FOR_EACH (item, self->model->items_of, set) {
        item_account *account = &self->items[item];
        account->holders--;
        account->need -= is_in;
        account->room -= is_in;
        int32_t spare = is_in ? account->room : account->holders - account->need;
        if (spare > 0)
            continue;
        self->is_broken |= spare < 0;
        if (spare == 0 && account->holders > 0)
            self->due_items[self->num_due_items++] = item;
    }
}

static void record(ledger *self, int32_t set, whole_span to) {
    if (self->num_changes == self->trail_room) {
        self->trail_room = 2 * self->trail_room + 64;
        RESERVE(self->memory, self->trail, self->trail_room);
    }
    whole_span from = self->uses[set];
    self->trail[self->num_changes++] = (change){from, set};
    self->uses[set] = to;
    if (self->limits.count > 0) {
        move_totals(self, set, from, to);
        FOR_EACH (row, self->model->limits.of_set, set)
            call_on_limit(self, row);
    }
    self->owner->work += 12 + 4 * (int64_t)sp_length(self->model->items_of, set);
    if (to.least != to.most)
        return;
    int32_t place = self->free_place[set], last = self->free_sets[--self->num_free];
    self->free_sets[place] = last;
    self->free_place[last] = place;
    self->chosen[self->num_chosen] = set;
    self->num_chosen += to.most != 0;
    if (self->item_prices) {
        self->limits.accounts[self->limits.count - 1].low += surcharge(self, set, to.most != 0);
        call_on_limit(self, self->limits.count - 1);
    }
    fix_in_items(self, set, to.most != 0);
}

static void follow_item(ledger *self, int32_t item) {
    const item_account *account = &self->items[item];
    int64_t uses = account->room > 0;
    const int32_t *first = sp_list(self->holders, item), *set = first;
    for (; account->holders > 0 && !self->is_broken; set++)
        if (sp_is_free(self, *set))
            record(self, *set, (whole_span){uses, uses});
    sp_spend(self->owner, 8 + 2 * (set - first));
}

/* Returns whether it narrowed a set that is still free. */
static bool follow_limit(ledger *self, int32_t row) {
    limit_account *limit = &self->limits.accounts[row];
    const term *terms = self->limits.terms;
    bool has_crept = false;
    int32_t first = limit->first_free, at = first;
    for (; limit->num_free > 0 && at < limit->end && !self->is_broken; at++) {
        int64_t rise = limit->upper - limit->low, fall = limit->high - limit->lower;
        if (terms[at].swing <= MIN(rise, fall))
            break;
        int64_t weight = terms[at].weight, size = weight > 0 ? weight : -weight;
        whole_span from = self->uses[terms[at].set], to = from;
        if ((from.most - from.least) * size > MIN(rise, fall)) {
            to.most = MIN(from.most, from.least + (weight > 0 ? rise : fall) / size);
            to.least = MAX(from.least, from.most - (weight > 0 ? fall : rise) / size);
            if (to.least > to.most)
                self->is_broken = true;
            else
                record(self, terms[at].set, to);
            has_crept |= to.least < to.most;
        }
        limit->first_free += at == limit->first_free && to.least == to.most;
    }
    sp_spend(self->owner, 10 + 4 * (int64_t)(at - first));
    return has_crept;
}

static bool propagate(ledger *self) {
    int64_t steps = MOST_STEPS_PER_LIMIT * (int64_t)self->limits.count;
    while (self->num_due_items > 0 || self->num_due_limits > 0) {
        if (self->num_due_items > 0) {
            follow_item(self, self->due_items[--self->num_due_items]);
            continue;
        }
        int32_t row = self->due_limits[--self->num_due_limits];
        self->limits.accounts[row].is_due = false;
        if (steps > 0)
            steps -= follow_limit(self, row);
    }
    return !self->is_broken;
}

bool sp_ledger_narrow(ledger *self, int32_t set, whole_span to) {
    record(self, set, to);
    return propagate(self);
}

void sp_ledger_undo(ledger *self, int64_t mark) {
    self->is_broken = false;
    while (self->num_changes > mark) {
        change undone = self->trail[--self->num_changes];
        int32_t set = undone.set;
        whole_span from = self->uses[set];
        self->uses[set] = undone.before;
        if (self->limits.count > 0)
            move_totals(self, set, from, undone.before);
        if (from.least != from.most)
            continue;
        bool was_in = from.most != 0;
        self->free_place[set] = self->num_free;
        self->free_sets[self->num_free++] = set;
        self->num_chosen -= was_in;
        FOR_EACH (item, self->model->items_of, set) {
            self->items[item].holders++;
            self->items[item].need += was_in;
            self->items[item].room += was_in;
        }
        if (self->item_prices)
            self->limits.accounts[self->limits.count - 1].low -= surcharge(self, set, was_in);
    }
}

static void open_sets(ledger *self, const domain *within) {
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        span uses = sp_span(within, set);
        self->uses[set] = (whole_span){(int64_t)uses.least, (int64_t)uses.most};
        if (sp_is_free(self, set)) {
            self->free_place[set] = self->num_free;
            self->free_sets[self->num_free++] = set;
        } else if (uses.most != 0) {
            self->chosen[self->num_chosen++] = set;
        }
    }
    sp_spend(self->owner, 8 * (int64_t)within->num_live);
}

static void open_items(ledger *self) {
    const model *of = self->model;
    lists places =
        sp_places_by_item(self->owner, self->memory, of, self->free_sets, self->num_free);
    int32_t *sets = NEW(self->memory, int32_t, places.starts[of->num_items]);
    for (int32_t entry = 0; entry < places.starts[of->num_items]; entry++)
        sets[entry] = self->free_sets[places.entries[entry]];
    self->holders = (lists){places.starts, sets};
    for (int32_t item = 0; item < of->num_items; item++)
        self->items[item] =
            (item_account){of->lower[item], of->upper[item], sp_length(places, item)};
    for (int32_t place = 0; place < self->num_chosen; place++)
        FOR_EACH (item, of->items_of, self->chosen[place]) {
            self->items[item].need--;
            self->items[item].room--;
        }
    for (int32_t item = 0; item < of->num_items; item++) {
        item_account account = self->items[item];
        self->is_broken |= account.room < 0 || account.holders < account.need;
        if (account.room == 0 || account.holders == account.need)
            self->due_items[self->num_due_items++] = item;
    }
}

static void open_limits(ledger *self, const double *item_prices) {
    const model *of = self->model;
    double extra = 0;
    for (int32_t item = 0; item_prices && item < of->num_items; item++)
        if (of->lower[item] < of->upper[item])
            extra += fabs(item_prices[item]) * self->items[item].holders;
    self->limits = sp_make_limits_whole(self->owner, self->memory, of, self->uses, extra);
    if (extra > 0)
        self->item_prices = NEW_ZEROS(self->memory, int64_t, of->num_items);
    for (int32_t item = 0; extra > 0 && item < of->num_items; item++)
        if (of->lower[item] < of->upper[item] && self->items[item].holders > 0)
            self->item_prices[item] = (int64_t)(item_prices[item] / self->limits.last_unit);
    for (int32_t row = 0; row < self->limits.count; row++)
        call_on_limit(self, row);
}

bool sp_ledger_open(ledger *self, run *owner, arena *memory, const model *of, const domain *within,
                    const double *item_prices) {
    *self = (ledger){.owner = owner,
                     .memory = memory,
                     .model = of,
                     .uses = NEW_ZEROS(memory, whole_span, of->num_sets),
                     .items = NEW(memory, item_account, of->num_items),
                     .free_sets = NEW(memory, int32_t, within->num_live),
                     .free_place = NEW(memory, int32_t, of->num_sets),
                     .chosen = NEW(memory, int32_t, within->num_live + 1),
                     .due_items = NEW(memory, int32_t, 2 * (int64_t)of->num_items),
                     .due_limits = NEW(memory, int32_t, of->limits.count)};
    open_sets(self, within);
    open_items(self);
    open_limits(self, item_prices);
    return propagate(self);
}

bool sp_ledger_is_sure(const ledger *self) {
    const whole_limits *limits = &self->limits;
    self->owner->work += 2 * (int64_t)limits->num_inexact;
    for (int32_t place = 0; place < limits->num_inexact; place++)
        if (sp_limit_binds(&limits->accounts[limits->inexact[place]]))
            return false;
    return true;
}

split sp_split_set(const ledger *self, int32_t set) {
    whole_span uses = self->uses[set];
    int64_t middle = uses.least + (uses.most - uses.least) / 2;
    return (split){set, -1, {uses.least, middle}, {middle + 1, uses.most}};
}

split sp_split_item(const ledger *self, int32_t item) {
    const int32_t *first = sp_list(self->holders, item), *set = first;
    while (!sp_is_free(self, *set))
        set++;
    self->owner->work += set - first;
    return (split){*set, item, {1, 1}, {0, 0}};
}

split sp_split_limit(const ledger *self, int32_t limit) {
    const term *first = &self->limits.terms[self->limits.accounts[limit].first_free], *next = first;
    while (!sp_is_free(self, next->set))
        next++;
    self->owner->work += next - first;
    return sp_split_set(self, next->set);
}
