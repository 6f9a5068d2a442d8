/* A model and its solutions as bytes. */
#include "parallel/model_messages.h"

/* A set that is out may still be in a node's basis. */
static uint32_t *reachable_sets(arena *memory, const model *of, const tree_node *nodes) {
    int32_t num_words = sp_words_for(of->num_sets);
    uint32_t *reached = NEW_ZEROS(memory, uint32_t, num_words);
    for (const tree_node *node = nodes; node; node = node->left) {
        for (int32_t word = 0; word < num_words; word++)
            reached[word] |= node->live[word];
        for (int32_t position = 0; position < sp_num_rows(of); position++)
            if (node->start.members[position] >= 0)
                sp_set_bit(reached, node->start.members[position]);
    }
    return reached;
}

void sp_write_span(writer *out, span ends) {
    sp_write_real(out, ends.least);
    sp_write_real(out, ends.most);
}

span sp_read_span(reader *in) {
    span ends = {sp_read_real(in), 0};
    ends.most = sp_read_real(in);
    sp_expect(in, ends.least < (double)INFINITY && ends.most > (double)-INFINITY);
    return ends;
}

static void write_limits(writer *out, const model *of, const uint32_t *reached) {
    const limit_block *limits = &of->limits;
    sp_write_count(out, limits->count);
    if (limits->count == 0)
        return;
    sp_write_count(out, limits->num_cuts);
    for (int32_t row = 0; row < limits->count; row++) {
        sp_write_span(out, sp_row_ends(of, of->num_items + row));
        sp_write_real(out, limits->list[row].grain);
        sp_write_count(out, limits->list[row].is_whole);
    }
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t count = sp_has_bit(reached, set) * sp_weights_in(of, set);
        sp_write_rising(out, sp_list(limits->of_set, set), count);
        for (int32_t place = 0; place < count; place++)
            sp_write_real(out, limits->weights[limits->of_set.starts[set] + place]);
    }
}

static limit_block read_limits(reader *in, arena *memory, int32_t num_sets) {
    int32_t count = sp_read_length(in);
    if (count == 0)
        return (limit_block){0};
    int32_t num_cuts = (int32_t)sp_read_count(in, count);
    limit_row *list = NEW(memory, limit_row, count);
    for (int32_t row = 0; row < count; row++) {
        span ends = sp_read_span(in);
        list[row] = (limit_row){ends.least, ends.most, sp_read_amount(in), false};
        list[row].is_whole = sp_read_count(in, true);
    }
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)num_sets + 1), *entries = NULL;
    double *weights = NULL;
    for (int32_t set = 0, filled = 0; set < num_sets; starts[++set] = filled) {
        RESERVE(memory, entries, (int64_t)filled + count);
        RESERVE(memory, weights, (int64_t)filled + count);
        for (int32_t left = sp_read_rising(in, entries + filled, count, count); left > 0; left--) {
            weights[filled] = sp_read_amount(in);
            sp_expect(in, weights[filled++] != 0);
        }
    }
    return (limit_block){count, num_cuts, list, {starts, entries}, weights};
}

static void write_ranges(writer *out, const range_block *ranges) {
    sp_write_count(out, ranges->count);
    sp_write_rising(out, ranges->sets, ranges->count);
    for (int32_t range = 0; range < ranges->count; range++) {
        sp_write_span(out, ranges->spans[range]);
        sp_write_count(out, ranges->is_divisible[range]);
    }
}

static range_block read_ranges(reader *in, arena *memory, const model *of) {
    int32_t room = sp_read_length(in), *sets = NEW(memory, int32_t, room);
    range_list ranges = {.memory = memory};
    for (int32_t range = 0, count = sp_read_rising(in, sets, room, of->num_sets); range < count;
         range++) {
        span uses = sp_read_span(in);
        sp_note_range(&ranges, sets[range], uses, sp_read_count(in, true));
        sp_expect(in, ranges.count == range + 1 && sp_length(of->items_of, sets[range]) == 0);
    }
    return sp_finish_ranges(&ranges, of->num_sets);
}

void sp_write_model(writer *out, const model *of, const tree_node *nodes) {
    uint32_t *reached = reachable_sets(out->memory, of, nodes);
    int64_t num_entries = 0;
    for (int32_t set = 0; set < of->num_sets; set++)
        num_entries += sp_has_bit(reached, set) * sp_length(of->items_of, set);
    sp_write_count(out, of->num_items);
    sp_write_count(out, of->num_cuts);
    sp_write_count(out, num_entries);
    sp_write_count(out, of->num_sets);
    sp_write_real(out, of->offset);
    for (int32_t item = 0; item < of->num_items; item++) {
        sp_write_count(out, of->lower[item]);
        sp_write_count(out, of->upper[item]);
    }
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (set % 32 == 0)
            sp_write_word(out, reached[set / 32], 4);
        if (!sp_has_bit(reached, set))
            continue;
        sp_write_real(out, of->costs[set]);
        sp_write_rising(out, sp_list(of->items_of, set), sp_length(of->items_of, set));
    }
    write_limits(out, of, reached);
    write_ranges(out, &of->ranges);
    sp_release(out->memory, reached);
}

static void read_sets(reader *in, arena *memory, int32_t num_entries, model *made) {
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)made->num_sets + 1);
    int32_t *entries = NEW(memory, int32_t, num_entries), filled = 0;
    double *costs = NEW_ZEROS(memory, double, made->num_sets);
    uint64_t reached = 0;
    for (int32_t set = 0; set < made->num_sets; set++) {
        reached = set % 32 == 0 ? sp_read_word(in, 4) : reached >> 1;
        if (reached & 1) {
            costs[set] = sp_read_amount(in);
            filled += sp_read_rising(in, entries + filled, num_entries - filled, made->num_items);
        }
        starts[set + 1] = filled;
    }
    made->items_of = (lists){starts, entries};
    made->costs = costs;
}

model sp_read_model(reader *in, arena *memory) {
    model made = {.num_items = sp_read_length(in)};
    made.num_cuts = (int32_t)sp_read_count(in, made.num_items);
    int32_t num_entries = sp_read_length(in);
    made.num_sets = (int32_t)sp_read_count(in, MIN(8 * (in->end - in->next), SETPART_MAX_SETS));
    made.offset = sp_read_amount(in);
    int32_t *lower = NEW(memory, int32_t, made.num_items);
    int32_t *upper = NEW(memory, int32_t, made.num_items);
    for (int32_t item = 0; item < made.num_items; item++) {
        lower[item] = (int32_t)sp_read_count(in, SETPART_MAX_SETS + 1);
        upper[item] = (int32_t)sp_read_count(in, INT32_MAX - 1);
        sp_expect(in, lower[item] <= upper[item]);
    }
    made.lower = lower;
    made.upper = upper;
    read_sets(in, memory, num_entries, &made);
    made.limits = read_limits(in, memory, made.num_sets);
    made.ranges = read_ranges(in, memory, &made);
    sp_add_bitsets(in->owner, memory, &made);
    return made;
}

void sp_write_selection(writer *out, selection chosen) {
    sp_write_count(out, chosen.count);
    sp_write_rising(out, chosen.sets, chosen.count);
    sp_write_count(out, chosen.uses != NULL);
    for (int32_t place = 0; chosen.uses && place < chosen.count; place++)
        sp_write_real(out, chosen.uses[place]);
}

selection sp_read_selection(reader *in, arena *memory, const model *of) {
    int32_t room = sp_read_length(in), *sets = NEW(memory, int32_t, room);
    int32_t count = sp_read_rising(in, sets, room, of->num_sets);
    double *uses = sp_read_count(in, true) ? NEW(memory, double, count) : NULL;
    for (int32_t place = 0; uses && place < count; place++)
        uses[place] = sp_read_amount(in);
    return (selection){sets, uses, count};
}
