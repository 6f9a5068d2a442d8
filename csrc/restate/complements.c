/* A row of 1s and -1s is an item if the sets of one sign are complemented, and those of the other
 * are not. Rows are granted that in turn, by a union-find that keeps each set's side relative to
 * its leader. Each group may then be turned over as a whole, to make its ends small. */
#include "base/sort.h"
#include "model/costs.h"
#include "restate/edits.h"

/* Complementing a dearer set than this many typical ones would cost digits, unless costs are whole.
 */
#define DEAREST_COMPLEMENTED 1e3

typedef struct sides {
    draft *draft;
    int32_t
        *leader; /* by set, and then the ground, which is on the side of the sets that must stay */
    bool *differs; /* from the leader */
    int32_t *asked_by;
    bool *asked_side; /* by leader: what the row in `asked_by` needs of it */
} sides;

static int32_t find_leader(sides *self, int32_t set, bool *differs) {
    for (*differs = false; self->leader[set] != set; set = self->leader[set]) {
        int32_t parent = self->leader[set];
        self->differs[set] ^= self->differs[parent];
        self->leader[set] = self->leader[parent];
        *differs ^= self->differs[set];
    }
    return set;
}

static bool grant(sides *self, int32_t number) {
    const draft_row *row = &self->draft->rows[number];
    int32_t top = 0;
    bool differs;
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        int32_t leader = find_leader(self, part->set, &differs);
        bool side = differs != (part->weight < 0);
        if (self->asked_by[leader] == number + 1 && self->asked_side[leader] != side)
            return false;
        self->asked_by[leader] = number + 1;
        self->asked_side[leader] = side;
        top = MAX(top, leader);
    }
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        int32_t leader = find_leader(self, part->set, &differs);
        self->differs[leader] = self->asked_side[leader] != self->asked_side[top];
        self->leader[leader] = top;
    }
    return true;
}

/* How many sets an item with these ends is about. One that lets in few is the best kind. */
static double size_of_item(double lower, double upper) {
    return isfinite(upper) ? upper : lower + 0.01;
}

/* How much smaller the row's item is with its group turned over. */
static double gain_by_turning(sides *self, const draft_row *row) {
    bool differs;
    find_leader(self, row->terms[0].set, &differs);
    double sign = differs != (row->terms[0].weight < 0) ? -1 : 1, num_negative = 0;
    for (const row_term *part = row->terms; part < row->terms + row->count; part++)
        num_negative += part->weight * sign < 0;
    double lower = (sign > 0 ? row->lower : -row->upper) + num_negative;
    double upper = (sign > 0 ? row->upper : -row->lower) + num_negative;
    double size = size_of_item(lower, upper);
    double turned = size_of_item(row->count - upper, row->count - lower);
    /* An item with room for one stands for a clash between each pair of its sets. */
    return (size - turned) * (MIN(size, turned) == 1 ? row->count - 1 : 1);
}

/* Rows of one sign come first, since they are items as they stand, and then the short ones. */
static int32_t list_unit_rows(const draft *of, ranked *rows) {
    int32_t count = 0;
    for (int32_t number = 0; number < of->num_rows; number++) {
        const draft_row *row = &of->rows[number];
        bool is_mixed = false;
        for (int32_t place = 1; place < row->count; place++)
            is_mixed |= row->terms[place].weight != row->terms[0].weight;
        rows[count] = (ranked){is_mixed ? row->count : 0, number};
        count += sp_is_unit_row(of, row);
        sp_spend(of->owner, 10 + 3 * (int64_t)row->count);
    }
    sp_sort(of->owner, rows, count);
    return count;
}

static void complement(draft *of, const bool *is_turned) {
    for (draft_row *row = of->rows; row < of->rows + of->num_rows; row++) {
        for (row_term *part = row->terms; part < row->terms + row->count; part++)
            if (is_turned[part->set]) {
                sp_shift_row(row, part->weight);
                part->weight = -part->weight;
            }
        sp_spend(of->owner, 5 + 3 * (int64_t)row->count);
    }
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (!is_turned[set])
            continue;
        sp_add(&of->offset, of->costs[set]);
        of->costs[set] = -of->costs[set] + 0.0;
        sp_add_step(of->steps, (step){.kind = STEP_COMPLEMENT, .set = set});
        of->num_changes++;
    }
}

/* In a row that is not exact, shifting the ends would change what its tolerance is a part of. */
static void ground_sets(sides *self) {
    const draft *of = self->draft;
    double dearest = of->has_whole_costs ? (double)INFINITY
                                         : DEAREST_COMPLEMENTED *
                                               sp_typical_cost(of->owner, of->costs, of->num_sets);
    for (int32_t set = 0; set <= of->num_sets; set++)
        self->leader[set] =
            set < of->num_sets && !sp_is_pinned(of, set) && fabs(of->costs[set]) <= dearest
                ? set
                : of->num_sets;
    for (const draft_row *row = of->rows; row < of->rows + of->num_rows; row++)
        for (int32_t place = 0; !row->is_exact && place < row->count; place++)
            self->leader[row->terms[place].set] = of->num_sets;
}

void sp_complement_sets(draft *of) {
    arena *memory = sp_arena_open(of->owner);
    int32_t size = of->num_sets + 1;
    sides self = {of, NEW(memory, int32_t, size), NEW_ZEROS(memory, bool, size),
                  NEW_ZEROS(memory, int32_t, size), NEW(memory, bool, size)};
    ranked *rows = NEW(memory, ranked, of->num_rows);
    int32_t count = list_unit_rows(of, rows), num_granted = 0;
    ground_sets(&self);
    for (int32_t place = 0; place < count; place++) {
        rows[num_granted] = rows[place];
        num_granted += grant(&self, rows[place].index);
        sp_spend(of->owner, 10 + 10 * (int64_t)of->rows[rows[place].index].count);
    }
    double *gains = NEW_ZEROS(memory, double, size);
    bool *is_turned = NEW(memory, bool, size), differs;
    for (int32_t place = 0; place < num_granted; place++) {
        const draft_row *row = &of->rows[rows[place].index];
        gains[find_leader(&self, row->terms[0].set, &differs)] += gain_by_turning(&self, row);
    }
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t leader = find_leader(&self, set, &differs);
        is_turned[set] = differs != (leader < of->num_sets && gains[leader] > 0);
    }
    complement(of, is_turned);
    sp_arena_close(memory);
}
