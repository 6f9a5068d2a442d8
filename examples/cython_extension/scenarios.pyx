# cython: language_level=3, boundscheck=False, freethreading_compatible=True
"""A Cython extension that solves one problem under many cost scenarios, without the GIL."""

from libc.stdint cimport int32_t

cimport setpart

import numpy

cdef const setpart.setpart_api *api = setpart.setpart_import()


cdef setpart.setpart_code least_cost(
    const setpart.setpart_problem_data *data, double *cost, setpart.setpart_error *error
) noexcept nogil:
    cdef setpart.setpart_problem *problem = NULL
    cdef setpart.setpart_result *result = NULL
    cdef setpart.setpart_summary summary
    summary.size = sizeof(summary)
    cdef setpart.setpart_code code = api.problem_create(data, &problem, error)
    if not code:
        code = api.solve(problem, NULL, &result, error)
    if not code:
        code = api.result_summary(result, &summary, error)
    if not code:
        cost[0] = summary.objective
    api.result_free(result)
    api.problem_free(problem)
    return code


def least_costs(
    const int32_t[::1] indptr not None,
    const int32_t[::1] indices not None,
    const double[:, ::1] costs not None,
    int num_items,
):
    """The optimum under each row of `costs`, or NaN if there is no solution."""
    if costs.shape[1] != indptr.shape[0] - 1:
        raise ValueError("each scenario needs one cost per set")
    cdef setpart.setpart_error error = setpart.SETPART_ERROR_INIT
    cdef setpart.setpart_problem_data data = setpart.SETPART_PROBLEM_DATA_INIT
    data.num_items = num_items
    data.num_sets = costs.shape[1]
    data.num_entries = indices.shape[0]
    data.starts = &indptr[0]
    data.items = &indices[0]

    cdef double[::1] optima = numpy.empty(costs.shape[0])
    cdef setpart.setpart_code code = setpart.SETPART_OK
    cdef Py_ssize_t scenario
    with nogil:
        for scenario in range(costs.shape[0]):
            data.costs = &costs[scenario, 0]
            code = least_cost(&data, &optima[scenario], &error)
            if code:
                break
    if code:
        raise ValueError(f"scenario {scenario}: {error.message.decode()}")
    return numpy.asarray(optima)
