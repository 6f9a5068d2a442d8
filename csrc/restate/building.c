/* From a draft back to a model. */
#include "model/prepare.h"
#include "model/scaling.h"
#include "restate/draft.h"

typedef struct builder {
    const draft *from;
    arena *memory;
    model *made;
    int32_t *number_of; /* by the draft's row: an item, or the complement of a limit */
    int32_t num_entries, num_weights;
} builder;

/* Negates a row of -1s, which is an item as well. */
static bool make_item(const draft *from, draft_row *row) {
    if (!sp_is_unit_row(from, row))
        return false;
    for (int32_t place = 1; place < row->count; place++)
        if (row->terms[place].weight != row->terms[0].weight)
            return false;
    if (row->terms[0].weight < 0)
        sp_negate_row(row);
    return row->upper >= MAX(row->lower, 0);
}

static limit_row limit_of(const draft *from, const draft_row *row) {
    bool is_whole = row->is_exact;
    for (int32_t place = 0; place < row->count; place++)
        is_whole &= !from->is_divisible[row->terms[place].set];
    return (limit_row){row->lower, row->upper, row->is_exact, is_whole};
}

static limit_row *number_rows(builder *self) {
    const draft *from = self->from;
    model *made = self->made;
    int32_t *lower = NEW(self->memory, int32_t, (int64_t)made->num_items + from->num_rows);
    int32_t *upper = NEW(self->memory, int32_t, (int64_t)made->num_items + from->num_rows);
    limit_row *limits = NULL;
    COPY(lower, from->source->lower, made->num_items);
    COPY(upper, from->source->upper, made->num_items);
    for (int32_t number = 0; number < from->num_rows; number++) {
        draft_row *row = &from->rows[number];
        if (make_item(from, row)) {
            int32_t item = self->number_of[number] = made->num_items++;
            sp_set_item_ends(
                &lower[item], &upper[item], (int64_t)MIN(MAX(ceil(row->lower), 0), 1e18),
                row->upper < row->count || row->upper == row->lower ? (int64_t)MIN(row->upper, 1e18)
                                                                    : SETPART_UNLIMITED,
                made->num_sets);
            self->num_entries += row->count;
        } else if (row->count > 0) {
            RESERVE(self->memory, limits, made->limits.count + 1)
            [made->limits.count] = limit_of(from, row);
            self->number_of[number] = ~made->limits.count++;
            self->num_weights += row->count;
        }
        sp_spend(from->owner, 10 + 3 * (int64_t)row->count);
    }
    made->lower = lower;
    made->upper = upper;
    return limits;
}

static limit_draft list_sets(builder *self, draft_columns columns) {
    const draft *from = self->from;
    const model *source = from->source;
    int64_t num_kept = from->has_items ? 0 : sp_num_entries(source);
    int32_t *item_starts = NEW_ZEROS(self->memory, int32_t, from->num_sets + 1), num_entries = 0;
    int32_t *starts = NEW_ZEROS(self->memory, int32_t, from->num_sets + 1), num_weights = 0;
    bool is_shared = !from->has_items && self->num_entries == 0;
    int32_t *items = NEW(self->memory, int32_t, is_shared ? 0 : num_kept + self->num_entries);
    int32_t *rows = NEW(self->memory, int32_t, self->num_weights);
    double *weights = NEW(self->memory, double, self->num_weights);
    for (int32_t set = 0; set < from->num_sets; set++) {
        if (!from->has_items && !is_shared)
            FOR_EACH (item, source->items_of, set)
                items[num_entries++] = item;
        for (int32_t at = columns.rows_of.starts[set]; at < columns.rows_of.starts[set + 1]; at++) {
            int32_t number = self->number_of[columns.rows_of.entries[at]];
            if (number >= 0) {
                items[num_entries++] = number;
            } else {
                rows[num_weights] = ~number;
                weights[num_weights++] = columns.weights[at];
            }
        }
        item_starts[set + 1] = num_entries;
        starts[set + 1] = num_weights;
        sp_spend(from->owner,
                 8 + 2 * (int64_t)(num_entries - item_starts[set] + num_weights - starts[set]));
    }
    self->made->items_of = is_shared ? source->items_of : (lists){item_starts, items};
    return (limit_draft){self->made->limits.count, from->num_sets, NULL, {starts, rows}, weights};
}

static void list_ranges(builder *self) {
    const draft *from = self->from;
    range_list ranges = {.memory = self->memory};
    uint8_t *given = NEW_ZEROS(self->memory, uint8_t, from->num_sets);
    for (int32_t set = 0; set < from->num_sets; set++) {
        span uses = from->spans[set];
        bool is_fixed = uses.least == uses.most;
        sp_note_range(&ranges, set, uses,
                      from->is_divisible[set] && !(is_fixed && sp_is_integer(uses.most)));
        given[set] = !is_fixed ? SET_FREE : uses.most == 0 ? SET_OUT : SET_IN;
        self->made->given = is_fixed ? given : self->made->given;
    }
    self->made->ranges = sp_finish_ranges(&ranges, from->num_sets);
}

model *sp_model_of_draft(const draft *from, arena *memory) {
    arena *scratch = sp_arena_open(from->owner);
    builder self = {from, memory, NEW(memory, model, 1), NEW(scratch, int32_t, from->num_rows),
                    0,    0};
    *self.made = (model){.num_items = from->has_items ? 0 : from->source->num_items,
                         .num_sets = from->num_sets,
                         .costs = NEW_COPY(memory, double, from->costs, from->num_sets),
                         .offset = sp_total_down(from->offset)};
    limit_row *list = number_rows(&self);
    limit_draft limits = list_sets(&self, sp_draft_columns(from, scratch));
    list_ranges(&self);
    if (limits.count > 0) {
        limits.list = list;
        sp_scale_limits(from->owner, &limits, NULL);
        self.made->limits = (limit_block){limits.count, 0, list, limits.of_set, limits.weights};
    }
    sp_arena_close(scratch);
    return self.made;
}
