/* Making a result and reading it. */
#include "api/result.h"

#include <stdlib.h>

#include "model/errors.h"

typedef struct listed_solution {
    double objective;
    double order; /* the objective, negated when maximising */
    int64_t serial;
    int64_t count;
    const int64_t *sets;
    const double *uses;
} listed_solution;

struct setpart_result {
    setpart_summary summary;
    listed_solution solutions[];
};

static int compare_solutions(const void *first, const void *second) {
    const listed_solution *one = first, *other = second;
    if (one->order != other->order)
        return one->order < other->order ? -1 : 1;
    return one->serial < other->serial ? -1 : one->serial > other->serial;
}

setpart_result *sp_result_new(const setpart_summary *summary, const setpart_problem *problem,
                              const preparation *prepared, solution *const *solutions,
                              size_t count) {
    size_t num_sets = 0;
    size_t history_length = 3 * (size_t)summary->num_history;
    for (size_t rank = 0; rank < count; rank++)
        num_sets += (size_t)solutions[rank]->chosen.count;
    setpart_result *result =
        malloc(sizeof *result + count * sizeof(listed_solution) +
               (history_length + num_sets) * sizeof(double) + num_sets * sizeof(int64_t));
    if (!result)
        return NULL;
    double *history = (double *)(result->solutions + count);
    double *uses = history + history_length;
    int64_t *sets = (int64_t *)(uses + num_sets);
    if (history_length > 0)
        COPY(history, summary->history, history_length);
    for (size_t rank = 0; rank < count; rank++) {
        selection chosen = solutions[rank]->chosen;
        double objective = sp_callers_objective(problem, prepared, chosen);
        result->solutions[rank] = (listed_solution){objective,
                                                    problem->maximize ? -objective : objective,
                                                    solutions[rank]->serial,
                                                    chosen.count,
                                                    sets,
                                                    uses};
        for (int32_t place = 0; place < chosen.count; place++) {
            *sets++ = chosen.sets[place];
            *uses++ = sp_callers_uses(prepared, chosen, place);
        }
    }
    qsort(result->solutions, count, sizeof(listed_solution), compare_solutions);
    result->summary = *summary;
    result->summary.history = history;
    result->summary.num_solutions = (int64_t)count;
    if (count > 0)
        result->summary.objective = result->solutions[0].objective;
    if (summary->bound == summary->objective)
        result->summary.bound = result->summary.objective;
    return result;
}

void setpart_result_free(setpart_result *result) {
    free(result);
}

setpart_code setpart_result_summary(const setpart_result *result, setpart_summary *summary,
                                    setpart_error *error) {
    if (!result)
        return sp_bad_argument(error, "`result` is NULL");
    return sp_write_struct(summary, &result->summary, SIZE_THROUGH(setpart_summary, status), error);
}

setpart_code setpart_result_solution(const setpart_result *result, int64_t rank,
                                     const int64_t **selected, int64_t *num_selected,
                                     double *objective, setpart_error *error) {
    if (!result || !selected || !num_selected)
        return sp_bad_argument(error, "`result`, `selected` or `num_selected` is NULL");
    if (rank < 0 || rank >= result->summary.num_solutions)
        return sp_bad_argument(error, "the result has no solution of that rank");
    *selected = result->solutions[rank].sets;
    *num_selected = result->solutions[rank].count;
    if (objective)
        *objective = result->solutions[rank].objective;
    return SETPART_OK;
}

setpart_code setpart_result_uses(const setpart_result *result, int64_t rank, const double **uses,
                                 setpart_error *error) {
    if (!result || !uses)
        return sp_bad_argument(error, "`result` or `uses` is NULL");
    if (rank < 0 || rank >= result->summary.num_solutions)
        return sp_bad_argument(error, "the result has no solution of that rank");
    *uses = result->solutions[rank].uses;
    return SETPART_OK;
}
