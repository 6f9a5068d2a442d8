/* The Lagrangian greedy heuristic of Caprara, Fischetti and Toth, with upper limits respected. */
#ifndef SETPART_HEURISTICS_GREEDY_H
#define SETPART_HEURISTICS_GREEDY_H

#include "model/domain.h"
#include "model/incumbent.h"

/* Builds one selection, guided by the multipliers, and offers it if it is a solution. */
void sp_greedy(run *owner, const domain *within, const double *multipliers, incumbent *best);

#endif
