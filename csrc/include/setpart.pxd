# setpart for Cython: `cimport setpart`, with setpart.get_include() on the include paths of both
# Cython and the C compiler. setpart.h and setpart_capsule.h document every name.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t


cdef extern from "setpart.h" nogil:
    const char *SETPART_VERSION
    const int64_t SETPART_MAX_ITEMS
    const int64_t SETPART_MAX_SETS
    const int64_t SETPART_MAX_ENTRIES
    const double SETPART_MAX_COST
    const int64_t SETPART_MAX_THREADS
    const int64_t SETPART_UNLIMITED

    ctypedef int32_t setpart_code
    ctypedef int32_t setpart_status

    enum:
        SETPART_OK
        SETPART_ERROR_MEMORY
        SETPART_ERROR_ARGUMENT
        SETPART_ERROR_TOO_LARGE
        SETPART_ERROR_STARTS
        SETPART_ERROR_COST
        SETPART_ERROR_ITEM_RANGE
        SETPART_ERROR_ITEM_REPEATED
        SETPART_ERROR_LIMITS
        SETPART_ERROR_SET_RANGE
        SETPART_ERROR_SET_REPEATED
        SETPART_ERROR_COVERAGE
        SETPART_ERROR_SET_COUNT
        SETPART_ERROR_INTERNAL
        SETPART_ERROR_WEIGHT
        SETPART_ERROR_LIMIT_ENDS
        SETPART_ERROR_USES_ENDS
        SETPART_ERROR_USES
        SETPART_ERROR_TOTAL
        SETPART_ERROR_ENDLESS

    enum:
        SETPART_OPTIMAL
        SETPART_INFEASIBLE
        SETPART_GAP_LIMIT
        SETPART_TIME_LIMIT
        SETPART_NODE_LIMIT
        SETPART_MEMORY_LIMIT
        SETPART_CANCELLED
        SETPART_UNBOUNDED
        SETPART_FEASIBLE
        SETPART_UNKNOWN

    enum:
        SETPART_METHOD_AUTO
        SETPART_METHOD_NETWORK

    ctypedef struct setpart_error:
        uint64_t size
        int64_t set
        int64_t item
        int64_t count
        setpart_code code
        char message[252]
        int64_t limit
        double amount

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
        const double *min_uses
        const double *max_uses
        const uint8_t *divisible
        int64_t num_limits
        int64_t num_weights
        const int32_t *weight_starts
        const int32_t *weight_limits
        const double *weights
        const double *limit_lower
        const double *limit_upper

    ctypedef struct setpart_progress:
        uint64_t size
        double seconds
        int64_t nodes
        double objective
        double bound
        const int64_t *selected
        int64_t num_selected
        const double *uses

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
        const double *start_uses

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
        double *limit_duals
        double *limit_ray
        const double *start_x

    ctypedef struct setpart_explanation:
        uint64_t size
        int64_t *items
        int64_t num_items
        int32_t uses_count
        int32_t minimal
        setpart_status status
        int64_t *limits
        int64_t num_limits

    ctypedef struct setpart_solution:
        uint64_t size
        double objective
        const int64_t *selected
        int64_t num_selected
        const double *uses

    ctypedef int32_t (*setpart_solution_callback)(void *, const setpart_solution *) noexcept nogil
    ctypedef void (*setpart_count_callback)(void *, const uint32_t *, int64_t) noexcept nogil

    ctypedef struct setpart_listing:
        uint64_t size
        int64_t has_cutoff
        double cutoff
        setpart_solution_callback on_solution
        setpart_count_callback on_count
        int64_t count
        setpart_status status


cdef extern from "setpart_capsule.h":
    const int64_t SETPART_ABI_VERSION
    const char *SETPART_CAPSULE_NAME

    ctypedef struct setpart_api:
        uint64_t size
        int64_t abi_version
        const char *version
        setpart_code (*problem_create)(
            const setpart_problem_data *, setpart_problem **, setpart_error *) noexcept nogil
        void (*problem_free)(setpart_problem *) noexcept nogil
        setpart_code (*problem_view)(
            const setpart_problem *, setpart_problem_data *, setpart_error *) noexcept nogil
        setpart_code (*problem_check)(
            const setpart_problem *, const int64_t *, int64_t, double *,
            setpart_error *) noexcept nogil
        setpart_code (*flow_network)(
            const setpart_problem *, int64_t *, int64_t *, int64_t *, double *,
            setpart_error *) noexcept nogil
        setpart_code (*network_bound)(
            const setpart_problem *, const double *, double *, int64_t *,
            setpart_error *) noexcept nogil
        setpart_code (*solve)(
            const setpart_problem *, const setpart_options *, setpart_result **,
            setpart_error *) noexcept nogil
        void (*result_free)(setpart_result *) noexcept nogil
        setpart_code (*result_summary)(
            const setpart_result *, setpart_summary *, setpart_error *) noexcept nogil
        setpart_code (*result_solution)(
            const setpart_result *, int64_t, const int64_t **, int64_t *, double *,
            setpart_error *) noexcept nogil
        setpart_code (*relax)(
            const setpart_problem *, const setpart_options *, setpart_relaxation *,
            setpart_error *) noexcept nogil
        setpart_code (*explain)(
            const setpart_problem *, const setpart_options *, setpart_explanation *,
            setpart_error *) noexcept nogil
        setpart_code (*problem_replace)(
            const setpart_problem *, const setpart_problem_data *, setpart_problem **,
            setpart_error *) noexcept nogil
        setpart_code (*problem_check_uses)(
            const setpart_problem *, const int64_t *, const double *, int64_t, double *, double *,
            setpart_error *) noexcept nogil
        setpart_code (*result_uses)(
            const setpart_result *, int64_t, const double **, setpart_error *) noexcept nogil
        setpart_code (*all_solutions)(
            const setpart_problem *, const setpart_options *, setpart_listing *,
            setpart_error *) noexcept nogil
        setpart_code (*count_solutions)(
            const setpart_problem *, const setpart_options *, setpart_listing *,
            setpart_error *) noexcept nogil

    const setpart_api *setpart_import() except NULL


# Cython needs a value where C has an initialiser, so a function returns each.
cdef extern from * nogil:
    """
    #define SETPART_AS_VALUE(type, initialiser) \\
        static inline type type##_initial(void) { type value = initialiser; return value; }
    SETPART_AS_VALUE(setpart_error, SETPART_ERROR_INIT)
    SETPART_AS_VALUE(setpart_problem_data, SETPART_PROBLEM_DATA_INIT)
    SETPART_AS_VALUE(setpart_options, SETPART_OPTIONS_INIT)
    SETPART_AS_VALUE(setpart_relaxation, SETPART_RELAXATION_INIT)
    SETPART_AS_VALUE(setpart_explanation, SETPART_EXPLANATION_INIT)
    SETPART_AS_VALUE(setpart_listing, SETPART_LISTING_INIT)
    #undef SETPART_AS_VALUE
    """
    setpart_error SETPART_ERROR_INIT "setpart_error_initial()"
    setpart_problem_data SETPART_PROBLEM_DATA_INIT "setpart_problem_data_initial()"
    setpart_options SETPART_OPTIONS_INIT "setpart_options_initial()"
    setpart_relaxation SETPART_RELAXATION_INIT "setpart_relaxation_initial()"
    setpart_explanation SETPART_EXPLANATION_INIT "setpart_explanation_initial()"
    setpart_listing SETPART_LISTING_INIT "setpart_listing_initial()"
