/* A skew heap and a few lists, all linked through the nodes, so nothing is allocated under the
 * lock. */
#include "tree/nodes.h"

#include "base/numbers.h"

/* Past this, or a quarter of what the memory limit leaves, the search goes depth-first. */
#define MOST_HEAP_BYTES 268435456

/* Nodes are made in slabs of up to this size, so that a full pool is quick to scan and to free. */
#define LARGEST_SLAB 1048576
/* Tests force a heap that is full at once. */
#define FORCED_HEAP_NODES 3

struct node_slab {
    struct node_slab *made_before;
    int64_t count;
    double bounds[]; /* of each node that is open, and otherwise infinite; the nodes follow */
};

static int64_t node_bytes(const model *of) {
    return (int64_t)sizeof(tree_node) +
           8 * ((int64_t)sp_num_rows(of) + sp_words_for(of->num_sets)) +
           (int64_t)sizeof(span) * of->ranges.count;
}

node_pool sp_pool_new(run *owner, const model *of) {
    int64_t bytes = MIN(MOST_HEAP_BYTES, sp_spare_bytes(owner) / 4);
    int64_t most =
        sp_forced(owner, USE_BEST_FIRST) ? FORCED_HEAP_NODES : bytes / (node_bytes(of) + 8);
    return (node_pool){.model = of,
                       .doubt = INFINITY,
                       .most_in_heap = sp_allowed(owner, USE_BEST_FIRST) ? most : 0};
}

static tree_node *lay_out_node(const model *of, node_slab *slab, int64_t place) {
    int32_t num_words = sp_words_for(of->num_sets);
    tree_node *made =
        (tree_node *)(void *)((char *)(slab->bounds + slab->count) + place * node_bytes(of));
    span *spans = (span *)(void *)(made + 1);
    uint32_t *words = (uint32_t *)(void *)(spans + of->ranges.count);
    int32_t *members = (int32_t *)(words + 2 * num_words);
    slab->bounds[place] = INFINITY;
    *made = (tree_node){.open_bound = &slab->bounds[place],
                        .start = {members, (float *)(void *)(members + sp_num_rows(of))},
                        .spans = spans,
                        .live = words,
                        .in = words + num_words};
    return made;
}

tree_node *sp_node_new(node_pool *pool, arena *memory) {
    sp_lock(pool->lock);
    tree_node *made = pool->spare;
    pool->spare = made ? made->left : NULL;
    int64_t count = pool->num_open / 8 + 1;
    sp_unlock(pool->lock);
    if (made)
        return made;
    int64_t bytes = node_bytes(pool->model) + 8;
    count = MIN(count, LARGEST_SLAB / bytes + 1);
    node_slab *slab = sp_allocate(memory, 1, sizeof(node_slab) + (size_t)(count * bytes));
    slab->count = count;
    tree_node *first = made = lay_out_node(pool->model, slab, 0);
    for (int64_t place = 1; place < count; place++) {
        made->left = lay_out_node(pool->model, slab, place);
        made = made->left;
    }
    sp_lock(pool->lock);
    made->left = pool->spare;
    pool->spare = first->left;
    slab->made_before = pool->last_made;
    pool->last_made = slab;
    sp_unlock(pool->lock);
    return first;
}

void sp_node_store(tree_node *self, const domain *source) {
    CLEAR(self->live, 2 * sp_words_for(source->model->num_sets));
    for (int32_t place = 0; place < source->num_live; place++) {
        int32_t set = source->live[place];
        self->live[set >> 5] |= (uint32_t)(source->state[set] != SET_OUT) << (set & 31);
    }
    FOR_EACH_IN (set, source)
        sp_set_bit(self->in, set);
    if (source->spans)
        COPY(self->spans, source->spans, source->model->ranges.count);
}

void sp_node_load(const tree_node *self, domain *target) {
    memset(target->state, SET_OUT, (size_t)target->model->num_sets);
    target->num_live = 0;
    if (target->spans)
        COPY(target->spans, self->spans, target->model->ranges.count);
    for (int32_t word = 0; word < sp_words_for(target->model->num_sets); word++)
        for (uint32_t rest = self->live[word]; rest; rest &= rest - 1) {
            int32_t set = 32 * word + sp_lowest_bit(rest);
            target->state[set] = sp_has_bit(self->in, set) ? SET_IN : SET_FREE;
            target->live[target->num_live++] = set;
        }
}

/* On a tie, `first` wins. */
static tree_node *merge(tree_node *first, tree_node *second) {
    tree_node *merged, **link = &merged;
    while (first && second) {
        tree_node *least = second->estimate < first->estimate ? second : first;
        *(least == first ? &first : &second) = least->right;
        least->right = least->left;
        *link = least;
        link = &least->left;
    }
    *link = first ? first : second;
    return merged;
}

void sp_pool_put(node_pool *pool, tree_node *waiting) {
    sp_lock(pool->lock);
    pool->num_open += !waiting->is_open;
    waiting->is_open = true;
    *waiting->open_bound = waiting->bound;
    waiting->left = waiting->right = NULL;
    if (pool->stack || pool->num_waiting >= pool->most_in_heap) {
        waiting->left = pool->stack;
        pool->stack = waiting;
    } else {
        pool->heap = merge(waiting, pool->heap);
    }
    pool->num_waiting++;
    sp_wake_all(pool->lock);
    sp_unlock(pool->lock);
}

tree_node *sp_pool_take(node_pool *pool) {
    sp_lock(pool->lock);
    tree_node *taken = pool->stack ? pool->stack : pool->heap;
    if (pool->stack)
        pool->stack = taken->left;
    else if (taken)
        pool->heap = merge(taken->left, taken->right);
    pool->num_waiting -= taken != NULL;
    sp_unlock(pool->lock);
    return taken;
}

void sp_pool_close(node_pool *pool, tree_node *finished) {
    sp_lock(pool->lock);
    finished->is_open = false;
    finished->num_bindings = 0;
    *finished->open_bound = INFINITY;
    finished->left = pool->spare;
    pool->spare = finished;
    if (--pool->num_open == 0)
        sp_wake_all(pool->lock);
    sp_unlock(pool->lock);
}

void sp_pool_raise(node_pool *pool, tree_node *taken, double bound) {
    sp_lock(pool->lock);
    *taken->open_bound = taken->bound = MAX(taken->bound, bound);
    sp_unlock(pool->lock);
}

double sp_pool_doubt(node_pool *pool, double doubt) {
    sp_lock(pool->lock);
    doubt = pool->doubt = MIN(pool->doubt, doubt);
    sp_unlock(pool->lock);
    return doubt;
}

double sp_pool_best_estimate(node_pool *pool) {
    sp_lock(pool->lock);
    double estimate = pool->heap && !pool->stack ? pool->heap->estimate : (double)INFINITY;
    sp_unlock(pool->lock);
    return estimate;
}

bool sp_pool_is_starved(node_pool *pool) {
    sp_lock(pool->lock);
    bool is_starved = pool->is_wanted || (pool->lock && pool->num_waiting == 0);
    sp_unlock(pool->lock);
    return is_starved;
}

int64_t sp_pool_count(node_pool *pool) {
    sp_lock(pool->lock);
    int64_t count = pool->num_open;
    sp_unlock(pool->lock);
    return count;
}

double sp_pool_bound(node_pool *pool) {
    double bound = INFINITY;
    sp_lock(pool->lock);
    for (const node_slab *slab = pool->last_made; slab; slab = slab->made_before)
        for (int64_t place = 0; place < slab->count; place++)
            bound = MIN(bound, slab->bounds[place]);
    sp_unlock(pool->lock);
    return bound;
}
