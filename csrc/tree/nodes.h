/* The open nodes of the tree. Each holds its whole domain and a basis, so any thread can take any.
 *
 * Every solution that is still wanted lies in an open node. A node is open from when it is first
 * put until it is closed, also while it is being worked on. */
#ifndef SETPART_TREE_NODES_H
#define SETPART_TREE_NODES_H

#include "base/threads.h"
#include "lp/warm_start.h"
#include "tree/branch.h"

/* A cut of one thread's own that binds at a node, and a set that is basic in place of its slack. */
typedef struct binding {
    int32_t name, set;
} binding;

#define MOST_BINDINGS 48

typedef struct tree_node {
    struct tree_node *left, *right; /* while it waits or is spare */
    double *open_bound;             /* its place in its slab */
    bool is_open;
    double bound;    /* proved; changed only under the pool's lock once the node is open */
    double estimate; /* of its LP's value, which orders the nodes */
    branch made_by;  /* with a negative level if there is nothing to learn from it */
    int side;
    double parent_value;
    basis start;
    binding bindings[MOST_BINDINGS];
    int32_t num_bindings;
    uint32_t *live, *in; /* the sets, as bits */
    span *spans;
} tree_node;

typedef struct node_slab node_slab;

typedef struct node_pool {
    const model *model;
    const double
        *multipliers;  /* the root's, which settle the duals of a degenerate basis; or NULL */
    bool is_for_stack; /* nodes go to the stack search, on those multipliers, and not to the LP */
    bool is_wanted;    /* workers on other machines lack nodes */
    monitor *lock;     /* NULL while one thread has the pool */
    tree_node *heap;   /* least estimate first */
    tree_node *stack;  /* taken first; used once the heap is as large as memory allows */
    tree_node *spare;
    node_slab *last_made;
    int64_t num_open, num_waiting;
    int64_t most_in_heap;
    double doubt; /* the least bound of a node that was closed without proof */
} node_pool;

node_pool sp_pool_new(run *owner, const model *of);

/* A node that is not yet open. If it is new, it lives in `memory`, which must outlast the pool. */
tree_node *sp_node_new(node_pool *pool, arena *memory);

void sp_node_store(tree_node *self, const domain *source);
void sp_node_load(const tree_node *self, domain *target);

/* Makes a node wait, which opens a new one. */
void sp_pool_put(node_pool *pool, tree_node *waiting);

/* NULL if none is waiting. */
tree_node *sp_pool_take(node_pool *pool);

/* For a node that was taken, and in which nothing is left to find. */
void sp_pool_close(node_pool *pool, tree_node *finished);

void sp_pool_raise(node_pool *pool, tree_node *taken, double bound);

/* Adds a doubt, which may be infinite, and returns the least so far. */
double sp_pool_doubt(node_pool *pool, double doubt);

/* The least estimate of a waiting node; infinite if nodes are taken depth-first. */
double sp_pool_best_estimate(node_pool *pool);

/* Whether the pool is shared, and has no node waiting. */
bool sp_pool_is_starved(node_pool *pool);

/* How many nodes are open. */
int64_t sp_pool_count(node_pool *pool);

/* The least bound of an open node; infinite if there is none. Looks at every node. */
double sp_pool_bound(node_pool *pool);

#endif
