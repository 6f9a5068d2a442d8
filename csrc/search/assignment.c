/* Recognising an assignment. */
#include "search/assignment.h"

/* A knapsack's table has a column for each unit of room. */
#define LARGEST_WEIGHT 20000

static bool read_agents(const model *of, assignment *made) {
    made->num_agents = of->limits.count - of->limits.num_cuts + 1;
    if (made->num_agents < 2 || made->num_agents > MOST_AGENTS)
        return false;
    for (int32_t agent = 0; agent + 1 < made->num_agents; agent++) {
        const limit_row *row = &of->limits.list[agent];
        if (!row->is_whole || isfinite(row->lower) == isfinite(row->upper))
            return false;
        made->units[agent] = isfinite(row->upper) ? row->grain : -row->grain;
        made->rooms[agent] = (isfinite(row->upper) ? row->upper : row->lower) / made->units[agent];
    }
    return true;
}

/* Returns each item's job, or -1; or NULL if some item has room for several sets. */
static int32_t *read_jobs(run *owner, arena *memory, const domain *within, assignment *made) {
    const model *of = within->model;
    int32_t *job_of = NEW(memory, int32_t, of->num_items);
    sp_count_coverage(owner, within, job_of, NULL);
    made->item_of = NEW(memory, int32_t, of->num_items);
    made->agents_of = NEW_ZEROS(memory, uint64_t, of->num_items);
    made->offers = NEW(memory, offer, (int64_t)of->num_items * made->num_agents);
    for (int32_t item = 0; item < of->num_items - of->num_cuts; item++) {
        int32_t covered = job_of[item], job = made->num_jobs;
        if (of->upper[item] - covered > 1)
            return NULL;
        job_of[item] = of->upper[item] > covered ? made->num_jobs++ : -1;
        made->item_of[job] = item;
        if (job_of[item] >= 0 && of->lower[item] <= covered) {
            made->agents_of[job] = (uint64_t)1 << (made->num_agents - 1);
            *sp_offer_of(made, job, made->num_agents - 1) = (offer){NO_SET, 0, 0};
        }
    }
    return job_of;
}

static bool read_offer(const model *of, const int32_t *job_of, int32_t set, assignment *made) {
    int32_t job = -1, last = made->num_agents - 1, agent = last, count = 0;
    double load = 0;
    FOR_EACH (item, of->items_of, set)
        if (item < of->num_items - of->num_cuts)
            job = count++ == 0 ? job_of[item] : -1;
    FOR_EACH_WEIGHT (row, weight, of, set)
        if (row < last) {
            job = agent == last ? job : -1;
            agent = row;
            load = weight / made->units[row];
        }
    if (job < 0 || load < 0 || load > LARGEST_WEIGHT || made->agents_of[job] >> agent & 1)
        return false;
    made->agents_of[job] |= (uint64_t)1 << agent;
    *sp_offer_of(made, job, agent) = (offer){set, (int32_t)load, of->costs[set]};
    return true;
}

static bool read_lever(const domain *within, int32_t set, assignment *made) {
    const model *of = within->model;
    bool fits = made->lever == NO_SET && of->costs[set] > 0 &&
                fabs(sp_span(within, set).least) < FAR_END && !sp_is_divisible(of, set);
    made->lever = set;
    FOR_EACH_WEIGHT (row, weight, of, set)
        if (row + 1 < made->num_agents)
            fits &= (made->room_per_use[row] = -weight / made->units[row]) > 0 &&
                    made->room_per_use[row] <= LARGEST_WEIGHT;
    return fits;
}

bool sp_read_assignment(run *owner, arena *memory, const domain *within, assignment *made) {
    const model *of = within->model;
    *made = (assignment){.lever = NO_SET, .fixed_value = of->offset};
    if (!read_agents(of, made) ||
        within->num_live > (int64_t)of->num_items * made->num_agents + of->ranges.count)
        return false;
    const int32_t *job_of = read_jobs(owner, memory, within, made);
    bool fits = job_of && made->num_jobs > 0;
    for (int32_t place = 0; place < within->num_live && fits; place++) {
        int32_t set = within->live[place];
        sp_spend(owner, 20);
        if (within->state[set] == SET_FREE)
            fits = sp_length(of->items_of, set) == 0 ? read_lever(within, set, made)
                                                     : read_offer(of, job_of, set, made);
        if (within->state[set] != SET_IN)
            continue;
        double uses = sp_span(within, set).most;
        made->fixed_value += uses * of->costs[set];
        FOR_EACH_WEIGHT (row, weight, of, set)
            if (row + 1 < made->num_agents) {
                made->rooms[row] -= uses * weight / made->units[row];
                fits &= fabs(uses * weight / made->units[row]) < 1e9;
            }
    }
    return fits;
}
