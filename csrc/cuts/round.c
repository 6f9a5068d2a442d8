/* Which kinds of cut are sought. */
#include "cuts/round.h"

#include "cuts/nesting.h"
#include "cuts/separators.h"
#include "model/witness.h"

/* Clashes and odd cycles are worth following only where an item has fewer sets than this, on
 * average. */
#define LONGEST_MEAN_ITEM 40
/* Halves of items also need the sets or the items to be shorter than this, on average. Otherwise
 * they are dense, and slow each node by more than they save. */
#define LONGEST_MEAN_FOR_HALVES 4.5
/* Each kind of rounding works out this many times the terms that a round may add. */
#define TERMS_TRIED 3.0

/* Odd subsets already give the halves of items that have room for one. */
static bool has_other_items(const model *of) {
    for (int32_t item = 0; item < of->num_items - of->num_cuts; item++)
        if (of->upper[item] != 1)
            return true;
    return false;
}

static bool suits_halves(const model *of) {
    double most_entries = LONGEST_MEAN_FOR_HALVES * MAX(of->num_items, of->num_sets);
    return (!sp_is_pure(of) || sp_num_entries(of) < most_entries) && has_other_items(of);
}

static void keep_items(cut_list *found) {
    int32_t kept = 0;
    for (int32_t place = 0; place < found->count; place++)
        if (sp_is_item_cut(found->within->model, &found->list[place]))
            found->list[kept++] = found->list[place];
    found->count = kept;
}

static void find_listed_cuts(cut_list *found, relaxation *lp, const domain *within,
                             round_plan plan) {
    run *owner = found->owner;
    const model *of = lp->model;
    bool has_short_items = sp_num_entries(of) < LONGEST_MEAN_ITEM * (int64_t)of->num_items;
    bool seeks_cliques = sp_use(owner, USE_CLIQUE_CUTS, has_short_items);
    bool seeks_halves =
        sp_use(owner, USE_HALF_CUTS, plan.takes_weights || (has_short_items && suits_halves(of)));
    bool seeks_gomory = sp_use(owner, USE_GOMORY_CUTS, plan.takes_weights);
    bool seeks_covers = sp_use(owner, USE_COVER_CUTS, plan.takes_weights);
    bool rounds = plan.takes_weights || seeks_halves || seeks_gomory;
    if (!rounds && !seeks_cliques && !seeks_covers)
        return;
    *found = sp_cut_list_new(owner, found->memory, lp, within);
    whole_rows rows = {NULL, NULL};
    if (rounds || seeks_covers)
        rows = sp_whole_rows(owner, found->memory, of, within->live, within->num_live);
    if (seeks_cliques)
        sp_find_clique_cuts(found, rows, lp);
    if (seeks_covers)
        sp_find_cover_cuts(found, rows, &lp->prices);
    if (!rounds)
        return;
    rounder with = sp_rounder_new(found, rows);
    int64_t most_terms = (int64_t)(TERMS_TRIED * (double)plan.most_terms);
    with.terms_left = most_terms / 2;
    if (seeks_halves)
        sp_find_half_cuts(&with, plan.most_sums);
    if (!plan.takes_weights && !sp_forced(owner, USE_HALF_CUTS))
        keep_items(found);
    with.terms_left = most_terms;
    if (sp_use(owner, USE_ROUNDING_CUTS, plan.takes_weights))
        sp_find_limit_roundings(&with);
    with.terms_left = most_terms;
    if (seeks_gomory)
        sp_find_gomory_cuts(&with, lp, plan.most_sums);
}

found_cuts sp_find_cuts(run *owner, arena *memory, relaxation *lp, const domain *within,
                        round_plan plan) {
    const model *of = lp->model;
    /* However dense the cuts are, the entries must stay countable. */
    double room =
        (INT32_MAX - (double)sp_num_entries(of) - sp_num_weights(of)) / (2.0 * of->num_sets + 1);
    int32_t most = (int32_t)MAX(MIN(plan.most_cuts, room - 1), 0);
    odd_subsets subsets = sp_find_odd_subsets(owner, memory, lp, most);
    if (of->num_cuts > 0 && subsets.count > 0 && sp_use(owner, USE_NESTING, plan.nests))
        subsets = sp_nest_subsets(owner, memory, lp, subsets);
    cut_list listed = {.owner = owner, .memory = memory};
    find_listed_cuts(&listed, lp, within, plan);
    sp_choose_cuts(&listed, most, MIN(plan.most_terms, INT32_MAX / 4));
    return (found_cuts){subsets, listed.list, listed.count};
}

derived sp_add_cuts(run *owner, model_memory memory, const domain *within,
                    const double *multipliers, found_cuts found) {
    derived made = sp_with_cuts(owner, memory, within->model, multipliers, found.subsets,
                                found.list, found.count);
    if (!sp_holds_witness(within))
        made.model->witness = NULL;
    sp_check_witness_fits(owner, made.model, "a cut lost the witness");
    return made;
}
