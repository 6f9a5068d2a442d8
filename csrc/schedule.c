#include "schedule.h"

#include "search/published.h"

void sp_solve_model(run *owner, const model *of, incumbent *best, int32_t threads) {
    (void)threads;
    sp_published_search(owner, of, best);
}
