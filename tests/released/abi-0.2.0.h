/* The interface of 0.2, which test_abi.py holds the present headers to. Never change it. */

#define SETPART_OK 0
#define SETPART_ERROR_MEMORY 1
#define SETPART_ERROR_ARGUMENT 2
#define SETPART_ERROR_TOO_LARGE 3
#define SETPART_ERROR_STARTS 4
#define SETPART_ERROR_COST 5
#define SETPART_ERROR_ITEM_RANGE 6
#define SETPART_ERROR_ITEM_REPEATED 7
#define SETPART_ERROR_LIMITS 8
#define SETPART_ERROR_SET_RANGE 9
#define SETPART_ERROR_SET_REPEATED 10
#define SETPART_ERROR_COVERAGE 11
#define SETPART_ERROR_SET_COUNT 12
#define SETPART_ERROR_INTERNAL 13
#define SETPART_ERROR_WEIGHT 14
#define SETPART_ERROR_LIMIT_ENDS 15
#define SETPART_ERROR_USES_ENDS 16
#define SETPART_ERROR_USES 17
#define SETPART_ERROR_TOTAL 18
#define SETPART_ERROR_ENDLESS 19
#define SETPART_OPTIMAL 0
#define SETPART_INFEASIBLE 1
#define SETPART_GAP_LIMIT 2
#define SETPART_TIME_LIMIT 3
#define SETPART_NODE_LIMIT 4
#define SETPART_MEMORY_LIMIT 5
#define SETPART_CANCELLED 6
#define SETPART_UNBOUNDED 7
#define SETPART_FEASIBLE 8
#define SETPART_UNKNOWN 9
#define SETPART_METHOD_AUTO 0
#define SETPART_METHOD_NETWORK 1
#define SETPART_UNLIMITED INT64_MAX
#define SETPART_ABI_VERSION 1
#define SETPART_CAPSULE_NAME "setpart.core._C_API"

typedef int32_t (*setpart_cancel_callback)(void *user);
typedef int32_t (*setpart_progress_callback)(void *user, const setpart_progress *progress);
typedef int32_t (*setpart_solution_callback)(void *user, const setpart_solution *solution);
typedef int32_t setpart_code;
typedef int32_t setpart_status;
typedef struct setpart_problem setpart_problem;
typedef struct setpart_result setpart_result;
typedef void (*setpart_count_callback)(void *user, const uint32_t *digits, int64_t num_digits);

typedef struct setpart_error {
    uint64_t size;
    int64_t set;
    int64_t item;
    int64_t count;
    setpart_code code;
    char message[252];
    int64_t limit;
    double amount;
} setpart_error;

typedef struct setpart_problem_data {
    uint64_t size;
    int64_t num_items;
    int64_t num_sets;
    int64_t num_entries;
    const void *starts;
    const void *items;
    int32_t starts_width;
    int32_t items_width;
    const double *costs;
    const int64_t *lower;
    const int64_t *upper;
    int64_t default_lower;
    int64_t default_upper;
    int64_t min_sets;
    int64_t max_sets;
    double offset;
    int64_t maximize;
    const double *min_uses;
    const double *max_uses;
    const uint8_t *divisible;
    int64_t num_limits;
    int64_t num_weights;
    const int32_t *weight_starts;
    const int32_t *weight_limits;
    const double *weights;
    const double *limit_lower;
    const double *limit_upper;
} setpart_problem_data;

typedef struct setpart_progress {
    uint64_t size;
    double seconds;
    int64_t nodes;
    double objective;
    double bound;
    const int64_t *selected;
    int64_t num_selected;
    const double *uses;
} setpart_progress;

typedef struct setpart_options {
    uint64_t size;
    double time_limit;
    int64_t node_limit;
    int64_t memory_limit;
    double gap;
    const int64_t *start;
    int64_t num_start;
    int64_t num_solutions;
    int32_t threads;
    int32_t method;
    setpart_progress_callback progress;
    setpart_cancel_callback cancel;
    void *user;
    const double *start_uses;
} setpart_options;

typedef struct setpart_summary {
    uint64_t size;
    double objective;
    double bound;
    double gap;
    double seconds;
    int64_t nodes;
    int64_t num_solutions;
    int64_t short_item;
    const char *kernels;
    const double *history;
    int64_t num_history;
    setpart_status status;
} setpart_summary;

typedef struct setpart_relaxation {
    uint64_t size;
    double *x;
    double *duals;
    double *reduced_costs;
    double *ray;
    int64_t *basis;
    const int64_t *start;
    double objective;
    setpart_status status;
    double *limit_duals;
    double *limit_ray;
    const double *start_x;
} setpart_relaxation;

typedef struct setpart_explanation {
    uint64_t size;
    int64_t *items;
    int64_t num_items;
    int32_t uses_count;
    int32_t minimal;
    setpart_status status;
    int64_t *limits;
    int64_t num_limits;
} setpart_explanation;

typedef struct setpart_solution {
    uint64_t size;
    double objective;
    const int64_t *selected;
    int64_t num_selected;
    const double *uses;
} setpart_solution;

typedef struct setpart_listing {
    uint64_t size;
    int64_t has_cutoff;
    double cutoff;
    setpart_solution_callback on_solution;
    setpart_count_callback on_count;
    int64_t count;
    setpart_status status;
} setpart_listing;

typedef struct setpart_api {
    uint64_t size;
    int64_t abi_version;
    const char *version;
    setpart_code (*problem_create)(const setpart_problem_data *data, setpart_problem **problem,
                                   setpart_error *error);
    void (*problem_free)(setpart_problem *problem);
    setpart_code (*problem_view)(const setpart_problem *problem, setpart_problem_data *data,
                                 setpart_error *error);
    setpart_code (*problem_check)(const setpart_problem *problem, const int64_t *selected,
                                  int64_t num_selected, double *objective, setpart_error *error);
    setpart_code (*flow_network)(const setpart_problem *problem, int64_t *tails, int64_t *heads,
                                 int64_t *capacities, double *costs, setpart_error *error);
    setpart_code (*network_bound)(const setpart_problem *problem, const double *multipliers,
                                  double *value, int64_t *flow, setpart_error *error);
    setpart_code (*solve)(const setpart_problem *problem, const setpart_options *options,
                          setpart_result **result, setpart_error *error);
    void (*result_free)(setpart_result *result);
    setpart_code (*result_summary)(const setpart_result *result, setpart_summary *summary,
                                   setpart_error *error);
    setpart_code (*result_solution)(const setpart_result *result, int64_t rank,
                                    const int64_t **selected, int64_t *num_selected,
                                    double *objective, setpart_error *error);
    setpart_code (*relax)(const setpart_problem *problem, const setpart_options *options,
                          setpart_relaxation *relaxation, setpart_error *error);
    setpart_code (*explain)(const setpart_problem *problem, const setpart_options *options,
                            setpart_explanation *explanation, setpart_error *error);
    setpart_code (*problem_replace)(const setpart_problem *base, const setpart_problem_data *data,
                                    setpart_problem **problem, setpart_error *error);
    setpart_code (*problem_check_uses)(const setpart_problem *problem, const int64_t *selected,
                                       const double *uses, int64_t num_selected, double *objective,
                                       double *totals, setpart_error *error);
    setpart_code (*result_uses)(const setpart_result *result, int64_t rank, const double **uses,
                                setpart_error *error);
    setpart_code (*all_solutions)(const setpart_problem *problem, const setpart_options *options,
                                  setpart_listing *listing, setpart_error *error);
    setpart_code (*count_solutions)(const setpart_problem *problem, const setpart_options *options,
                                    setpart_listing *listing, setpart_error *error);
} setpart_api;

/* clang-format off */
#define SETPART_ERROR_INIT \
    {sizeof(setpart_error), -1, -1, -1, SETPART_OK, {0}, -1, 0.0}
#define SETPART_PROBLEM_DATA_INIT \
    {sizeof(setpart_problem_data), 0, 0, 0, NULL, NULL, 4, 4, NULL, NULL, NULL, 1, 1, 0, \
     SETPART_UNLIMITED, 0.0, 0, NULL, NULL, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL}
#define SETPART_OPTIONS_INIT \
    {sizeof(setpart_options), 1.7976931348623157e308, SETPART_UNLIMITED, SETPART_UNLIMITED, 0.0, \
     NULL, 0, 1, 1, SETPART_METHOD_AUTO, NULL, NULL, NULL, NULL}
#define SETPART_RELAXATION_INIT \
    {sizeof(setpart_relaxation), NULL, NULL, NULL, NULL, NULL, NULL, 0.0, SETPART_OPTIMAL, NULL, \
     NULL, NULL}
#define SETPART_EXPLANATION_INIT \
    {sizeof(setpart_explanation), NULL, 0, 0, 0, SETPART_OPTIMAL, NULL, 0}
#define SETPART_LISTING_INIT \
    {sizeof(setpart_listing), 0, 0.0, NULL, NULL, 0, SETPART_OPTIMAL}
