# The C interface, as setpart.h declares and documents it.

from libc.stdint cimport int32_t, int64_t, uint64_t


cdef extern from "setpart.h" nogil:
    const char *SETPART_VERSION
    const int64_t SETPART_MAX_ITEMS
    const int64_t SETPART_MAX_THREADS
    const int64_t SETPART_UNLIMITED
    const double SETPART_MAX_COST

    ctypedef int32_t setpart_code
    ctypedef int32_t setpart_status

    enum:
        SETPART_OK
        SETPART_ERROR_MEMORY
        SETPART_ERROR_INTERNAL
        SETPART_METHOD_AUTO
        SETPART_METHOD_NETWORK

    ctypedef struct setpart_error:
        uint64_t size
        int64_t set
        int64_t item
        int64_t count
        setpart_code code
        char message[252]

    ctypedef struct setpart_problem:
        pass

    ctypedef struct setpart_problem_data:
        uint64_t size
        int64_t num_items
        int64_t num_sets
        int64_t num_entries
        const void *starts
        const void *items
        int32_t starts_width
        int32_t items_width
        const double *costs
        const int64_t *lower
        const int64_t *upper
        int64_t default_lower
        int64_t default_upper
        int64_t min_sets
        int64_t max_sets
        double offset
        int64_t maximize

    ctypedef struct setpart_progress:
        uint64_t size
        double seconds
        int64_t nodes
        double objective
        double bound
        const int64_t *selected
        int64_t num_selected

    ctypedef int32_t (*setpart_progress_callback)(void *, const setpart_progress *) noexcept nogil
    ctypedef int32_t (*setpart_cancel_callback)(void *) noexcept nogil

    ctypedef struct setpart_options:
        uint64_t size
        double time_limit
        int64_t node_limit
        int64_t memory_limit
        double gap
        const int64_t *start
        int64_t num_start
        int64_t num_solutions
        int32_t threads
        int32_t method
        setpart_progress_callback progress
        setpart_cancel_callback cancel
        void *user

    ctypedef struct setpart_result:
        pass

    ctypedef struct setpart_summary:
        uint64_t size
        double objective
        double bound
        double gap
        double seconds
        int64_t nodes
        int64_t num_solutions
        int64_t short_item
        const char *kernels
        const double *history
        int64_t num_history
        setpart_status status

    ctypedef struct setpart_relaxation:
        uint64_t size
        double *x
        double *duals
        double *reduced_costs
        double *ray
        int64_t *basis
        const int64_t *start
        double objective
        setpart_status status

    ctypedef struct setpart_explanation:
        uint64_t size
        int64_t *items
        int64_t num_items
        int32_t uses_count
        int32_t minimal
        setpart_status status

    setpart_code setpart_problem_create(
        const setpart_problem_data *, setpart_problem **, setpart_error *)
    void setpart_problem_free(setpart_problem *)
    setpart_code setpart_problem_view(
        const setpart_problem *, setpart_problem_data *, setpart_error *)
    setpart_code setpart_problem_check(
        const setpart_problem *, const int64_t *, int64_t, double *, setpart_error *)
    setpart_code setpart_flow_network(
        const setpart_problem *, int64_t *, int64_t *, int64_t *, double *, setpart_error *)
    setpart_code setpart_network_bound(
        const setpart_problem *, const double *, double *, int64_t *, setpart_error *)
    setpart_code setpart_solve(
        const setpart_problem *, const setpart_options *, setpart_result **, setpart_error *)
    void setpart_result_free(setpart_result *)
    setpart_code setpart_result_summary(const setpart_result *, setpart_summary *, setpart_error *)
    setpart_code setpart_result_solution(
        const setpart_result *, int64_t, const int64_t **, int64_t *, double *, setpart_error *)
    setpart_code setpart_relax(
        const setpart_problem *, const setpart_options *, setpart_relaxation *, setpart_error *)
    setpart_code setpart_explain(
        const setpart_problem *, const setpart_options *, setpart_explanation *, setpart_error *)


# Cython cannot use an initialiser macro, so each is given a name.
cdef extern from * nogil:
    """
    static const setpart_error BLANK_ERROR = SETPART_ERROR_INIT;
    static const setpart_problem_data BLANK_PROBLEM_DATA = SETPART_PROBLEM_DATA_INIT;
    static const setpart_options BLANK_OPTIONS = SETPART_OPTIONS_INIT;
    static const setpart_relaxation BLANK_RELAXATION = SETPART_RELAXATION_INIT;
    static const setpart_explanation BLANK_EXPLANATION = SETPART_EXPLANATION_INIT;
    """
    setpart_error BLANK_ERROR
    setpart_problem_data BLANK_PROBLEM_DATA
    setpart_options BLANK_OPTIONS
    setpart_relaxation BLANK_RELAXATION
    setpart_explanation BLANK_EXPLANATION
