/* The parts of a message. What a proof rests on is sent exactly, and hints are rounded. */
#include "parallel/messages.h"

/* Far more than any solve counts, and small enough to add up. */
#define MOST_EFFORT (INT64_MAX >> 12)

/* A number that only steers the search, to three digits. It is read as 0 or more, and finite. */
static void write_hint(writer *out, double value) {
    float rounded = (float)(value > 0 ? MIN(value, 1e38) : 0);
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    sp_write_word(out, bits >> 15, 2);
}

static float read_hint(reader *in) {
    float value;
    uint32_t bits = (uint32_t)sp_read_word(in, 2) << 15;
    memcpy(&value, &bits, sizeof bits);
    sp_expect(in, isfinite(value));
    return value;
}

void sp_write_terms(writer *out, const task_terms *terms) {
    sp_write_count(out, terms->work);
    sp_write_count(out, terms->node_limit);
    sp_write_count(out, terms->byte_limit);
    sp_write_count(out, (int64_t)terms->off);
    sp_write_count(out, (int64_t)terms->forced);
    sp_write_count(out, terms->wanted);
    sp_write_count(out, terms->scale.is_integral);
    sp_write_real(out, terms->scale.smallest);
    sp_write_real(out, terms->scale.shift / terms->scale.unit);
    sp_write_real(out, terms->tolerance);
    sp_write_real(out, terms->cutoff);
}

task_terms sp_read_terms(reader *in) {
    task_terms terms = {.scale = {.unit = 1}};
    terms.work = sp_read_count(in, MOST_EFFORT);
    terms.node_limit = sp_read_count(in, INT64_MAX);
    terms.byte_limit = sp_read_count(in, INT64_MAX);
    terms.off = (uint64_t)sp_read_count(in, INT64_MAX);
    terms.forced = (uint64_t)sp_read_count(in, INT64_MAX);
    terms.wanted = sp_read_count(in, INT64_MAX);
    terms.scale.is_integral = sp_read_count(in, 1);
    terms.scale.smallest = sp_read_real(in);
    terms.scale.shift = sp_read_real(in);
    terms.tolerance = sp_read_amount(in);
    terms.cutoff = sp_read_real(in);
    sp_expect(in, terms.wanted > 0 && terms.tolerance >= 0);
    return terms;
}

void sp_write_receipt(writer *out, const receipt *done) {
    sp_write_word(out, done->task, 8);
    sp_write_count(out, done->work);
    sp_write_count(out, done->nodes);
    sp_write_real(out, done->cutoff);
    sp_write_real(out, done->doubt);
    sp_write_count(out, done->is_out_of_memory);
}

receipt sp_read_receipt(reader *in) {
    receipt done = {.task = sp_read_word(in, 8)};
    done.work = sp_read_count(in, MOST_EFFORT);
    done.nodes = sp_read_count(in, MOST_EFFORT);
    done.cutoff = sp_read_real(in);
    done.doubt = sp_read_real(in);
    done.is_out_of_memory = sp_read_count(in, 1);
    return done;
}

void sp_write_pool(writer *out, const node_pool *pool) {
    sp_write_count(out, pool->is_for_stack);
    sp_write_count(out, pool->is_wanted);
    for (int32_t row = 0; row < sp_num_rows(pool->model); row++)
        sp_write_real(out, fabs(pool->multipliers[row]) < MOST_AMOUNT ? pool->multipliers[row] : 0);
}

node_pool sp_read_pool(reader *in, arena *memory, const model *of) {
    node_pool pool = sp_pool_new(in->owner, of);
    double *multipliers = NEW(memory, double, sp_num_rows(of));
    pool.is_for_stack = sp_read_count(in, true);
    pool.is_wanted = sp_read_count(in, true);
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        multipliers[row] = sp_read_amount(in);
    pool.multipliers = multipliers;
    return pool;
}

static void write_record(writer *out, const gain_record *record) {
    sp_write_count(out, record->first);
    sp_write_count(out, record->second + 1);
    for (int side = SIDE_DOWN; side <= SIDE_UP; side++) {
        sp_write_count(out, record->counts[side]);
        write_hint(out, record->sums[side]);
    }
}

static void read_record(reader *in, gain_record *record) {
    record->first = (int32_t)sp_read_count(in, INT32_MAX);
    record->second = (int32_t)sp_read_count(in, INT32_MAX) - 1;
    for (int side = SIDE_DOWN; side <= SIDE_UP; side++) {
        record->counts[side] = (int32_t)sp_read_count(in, INT32_MAX / 2);
        record->sums[side] = read_hint(in);
    }
}

void sp_write_lessons(writer *out, const explorer *from, const int32_t *slots, int32_t count) {
    const pseudocosts *history = &from->brancher.history;
    sp_write_count(out, (int64_t)from->to_stack.reach);
    sp_write_count(out, (int64_t)from->to_stack.node_work);
    sp_write_count(out, (int64_t)from->to_stack.least_budget);
    write_record(out, &history->of_pairs);
    write_record(out, &history->of_sets);
    sp_write_rising(out, slots, count);
    for (int32_t place = 0; place < count; place++)
        write_record(out, &history->records[slots[place]]);
}

int32_t sp_read_lessons(reader *in, explorer *into, int32_t *slots) {
    pseudocosts *history = &into->brancher.history;
    into->to_stack.reach = (double)sp_read_count(in, MOST_EFFORT);
    into->to_stack.node_work = (double)sp_read_count(in, MOST_EFFORT);
    into->to_stack.least_budget = (double)sp_read_count(in, MOST_EFFORT);
    read_record(in, &history->of_pairs);
    read_record(in, &history->of_sets);
    int32_t count = sp_read_rising(in, slots, history->size, history->size);
    for (int32_t place = 0; place < count; place++)
        read_record(in, &history->records[slots[place]]);
    return count;
}

/* Only the words that are not 0, each after the number of words that were skipped. */
static void write_bits(writer *out, const uint32_t *words, int32_t num_words) {
    int32_t next = 0;
    for (int32_t word = 0; word < num_words; word++) {
        if (!words[word])
            continue;
        sp_write_count(out, word - next);
        sp_write_word(out, words[word], 4);
        next = word + 1;
    }
    sp_write_count(out, num_words - next);
}

static void read_bits(reader *in, uint32_t *words, int32_t num_bits) {
    int32_t num_words = sp_words_for(num_bits);
    CLEAR(words, num_words);
    for (int64_t word = 0; (word += sp_read_count(in, num_words - word)) < num_words; word++)
        words[word] = (uint32_t)sp_read_word(in, 4);
    sp_expect(in, num_bits % 32 == 0 || words[num_words - 1] >> num_bits % 32 == 0);
}

static void write_node(writer *out, const model *of, const tree_node *node) {
    sp_write_real(out, node->bound);
    sp_write_real(out, node->estimate);
    sp_write_real(out, node->made_by.level);
    if (node->made_by.level >= 0) {
        sp_write_count(out, node->made_by.first);
        sp_write_count(out, node->made_by.second + 1);
        sp_write_count(out, node->side);
        sp_write_real(out, node->parent_value);
    }
    write_bits(out, node->live, sp_words_for(of->num_sets));
    write_bits(out, node->in, sp_words_for(of->num_sets));
    for (int32_t range = 0; range < of->ranges.count; range++)
        sp_write_span(out, node->spans[range]);
    for (int32_t position = 0; position < sp_num_rows(of); position++) {
        sp_write_count(out, (int64_t)node->start.members[position] + sp_num_rows(of));
        write_hint(out, node->start.weights[position]);
    }
}

/* `is_basic` is all false before and after. */
static void read_basis(reader *in, const model *of, bool *is_basic, basis into) {
    int64_t most = (int64_t)sp_num_rows(of) + of->num_sets - 1;
    for (int32_t position = 0; position < sp_num_rows(of); position++) {
        int32_t member = (int32_t)(sp_read_count(in, most) - sp_num_rows(of));
        float weight = read_hint(in);
        into.members[position] = member;
        into.weights[position] = weight > 0 ? weight : 1;
        sp_expect(in, member < 0 || !is_basic[member]);
        if (member >= 0)
            is_basic[member] = true;
    }
    for (int32_t position = 0; position < sp_num_rows(of); position++)
        if (into.members[position] >= 0)
            is_basic[into.members[position]] = false;
}

static void read_node(reader *in, const model *of, bool *is_basic, tree_node *node) {
    node->bound = sp_read_real(in);
    node->estimate = sp_read_real(in);
    node->made_by = (branch){.level = sp_read_amount(in)};
    if (node->made_by.level >= 0) {
        node->made_by.first = (int32_t)sp_read_count(in, INT32_MAX);
        node->made_by.second = (int32_t)sp_read_count(in, INT32_MAX) - 1;
        node->side = (int)sp_read_count(in, SIDE_UP);
        node->parent_value = sp_read_real(in);
    }
    read_bits(in, node->live, of->num_sets);
    read_bits(in, node->in, of->num_sets);
    for (int32_t range = 0; range < of->ranges.count; range++)
        node->spans[range] = sp_read_span(in);
    read_basis(in, of, is_basic, node->start);
}

void sp_write_nodes(writer *out, const model *of, const tree_node *nodes) {
    for (const tree_node *node = nodes; node; node = node->left) {
        sp_write_count(out, true);
        write_node(out, of, node);
    }
    sp_write_count(out, false);
}

tree_node *sp_read_nodes(reader *in, explorer *into) {
    bool *is_basic = NEW_ZEROS(into->memory, bool, into->pool->model->num_sets);
    tree_node *nodes = NULL;
    while (sp_read_count(in, true)) {
        tree_node *node = sp_node_new(into->pool, into->memory);
        read_node(in, into->pool->model, is_basic, node);
        node->left = nodes;
        nodes = node;
    }
    sp_expect(in, in->next == in->end);
    sp_release(into->memory, is_basic);
    return nodes;
}

void sp_put_nodes(node_pool *pool, tree_node *nodes) {
    for (tree_node *next; nodes; nodes = next) {
        next = nodes->left;
        sp_pool_put(pool, nodes);
    }
}
