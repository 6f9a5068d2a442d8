/* What the caller and a worker tell each other. Sets and items have the same numbers for both.
 *
 * A task is its terms, a model, a pool, lessons, and nodes. A reply is a receipt, solutions,
 * lessons, and the nodes that are still open. Each part is written and read side by side. */
#ifndef SETPART_PARALLEL_MESSAGES_H
#define SETPART_PARALLEL_MESSAGES_H

#include "parallel/model_messages.h"
#include "tree/explorer.h"

typedef struct task_terms {
    int64_t work, node_limit, byte_limit;
    uint64_t off, forced; /* as in sp_switches */
    int64_t wanted;       /* these four as in the incumbent */
    cost_scale scale;
    double tolerance, cutoff;
} task_terms;

void sp_write_terms(writer *out, const task_terms *terms);
task_terms sp_read_terms(reader *in);

typedef struct receipt {
    uint64_t task; /* its checksum */
    int64_t work, nodes;
    double cutoff, doubt;
    bool is_out_of_memory; /* if so, no node follows and the task's nodes stay open */
} receipt;

void sp_write_receipt(writer *out, const receipt *done);
receipt sp_read_receipt(reader *in);

/* How the pool's nodes are to be searched. */
void sp_write_pool(writer *out, const node_pool *pool);
node_pool sp_read_pool(reader *in, arena *memory, const model *of);

/* What an explorer has learnt: when to hand off, and the pseudocosts in these rising slots. */
void sp_write_lessons(writer *out, const explorer *from, const int32_t *slots, int32_t count);

/* Overwrites the slots, lists them and says how many. `slots` has room for the whole table. */
int32_t sp_read_lessons(reader *in, explorer *into, int32_t *slots);

/* Nodes that are not waiting, linked by `left`. They are read in the opposite order, and are not
 * yet open. */
void sp_write_nodes(writer *out, const model *of, const tree_node *nodes);
tree_node *sp_read_nodes(reader *in, explorer *into);

/* Makes each node of such a list wait. */
void sp_put_nodes(node_pool *pool, tree_node *nodes);

#endif
