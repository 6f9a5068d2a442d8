/* The paper's stack-based branch-and-bound (Algorithm 2), with nothing added. */
#ifndef SETPART_SEARCH_PUBLISHED_H
#define SETPART_SEARCH_PUBLISHED_H

#include "model/incumbent.h"

/* Searches to the end, so that `best` is proved on return. */
void sp_published_search(run *owner, const model *of, incumbent *best);

#endif
