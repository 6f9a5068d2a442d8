/* One thread's LP in the tree, with the cuts that it has found at its nodes.
 *
 * Each cut is worked out for the tree's whole domain, so it holds at every node, and dropping it or
 * going to another thread loses only some pivots. */
#ifndef SETPART_TREE_NODE_LP_H
#define SETPART_TREE_NODE_LP_H

#include "cuts/round.h"
#include "tree/nodes.h"

typedef struct node_lp {
    run *owner;
    arena *parent, *memory; /* the second holds the LP, once it has been replaced */
    const model *base;
    relaxation *lp; /* on `base`, or on a model with more cuts */
    /* By row of that model. NULL while it is `base`. */
    int32_t *names;    /* the row's number in `base`, or for a cut a higher one of its own */
    int64_t *bound_at; /* the last node at which it had a multiplier */
    int32_t next_name;
    int64_t num_nodes;
    basis scratch;
} node_lp;

/* `multipliers` may be NULL. */
node_lp sp_node_lp_new(run *owner, arena *memory, const model *of, const double *multipliers);

void sp_save_start(const node_lp *self, tree_node *node);
void sp_resume_start(node_lp *self, const domain *within, const tree_node *node);

/* After each solve. */
void sp_note_binding_cuts(node_lp *self);

/* For a solved LP. Returns false if it finds no cut. Otherwise the LP has to be solved again. */
bool sp_cut_node(node_lp *self, const domain *within);

/* Drops the cuts that have long been idle, if they are many. The LP then has to be solved. */
void sp_drop_idle_cuts(node_lp *self, const domain *within);

#endif
