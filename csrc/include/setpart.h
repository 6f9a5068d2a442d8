/* setpart: an exact solver for weighted set partitioning, covering and packing.
 *
 * Items are covered by sets, within limits, and all three count from 0. The library keeps no global
 * state, prints nothing and never ends the process.
 *
 * Calls that can fail return a setpart_code, and describe the failure in the setpart_error they
 * are given, which may be NULL. How a solve ended is a setpart_status: a solve that runs out of
 * time, or proves that there is no solution, is a call that succeeded.
 *
 * Every struct starts with its own size, and later releases only add fields at the end. Start an
 * input struct from its _INIT macro. Set `size` in an output struct before the call. */
#ifndef SETPART_H
#define SETPART_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SETPART_VERSION "0.2.0"

/* The largest problem that is accepted. Within these limits no index or sum can overflow. */
#define SETPART_MAX_ITEMS 1000000000
#define SETPART_MAX_SETS 1000000000
#define SETPART_MAX_ENTRIES 1000000000
#define SETPART_MAX_COST 1e100 /* in magnitude; bounds every other finite real number too */
#define SETPART_MAX_THREADS 1024

/* "No limit", wherever an integer limit is asked for. */
#define SETPART_UNLIMITED INT64_MAX

/* ---- Errors ---- */

typedef int32_t setpart_code;
enum {
    SETPART_OK = 0,
    SETPART_ERROR_MEMORY = 1,        /* an allocation failed */
    SETPART_ERROR_ARGUMENT = 2,      /* a NULL pointer, a wrong `size`, an option out of range */
    SETPART_ERROR_TOO_LARGE = 3,     /* beyond a SETPART_MAX_ count */
    SETPART_ERROR_STARTS = 4,        /* `starts` does not rise from 0 to num_entries (set) */
    SETPART_ERROR_COST = 5,          /* NaN, infinite or beyond SETPART_MAX_COST (set) */
    SETPART_ERROR_ITEM_RANGE = 6,    /* a set holds an item that does not exist (set, item) */
    SETPART_ERROR_ITEM_REPEATED = 7, /* a set holds an item twice (set, item) */
    SETPART_ERROR_LIMITS = 8,        /* a limit is negative, or lower exceeds upper (item) */
    SETPART_ERROR_SET_RANGE = 9,     /* a selection names a set that does not exist (set) */
    SETPART_ERROR_SET_REPEATED = 10, /* a selection names a set twice (set) */
    SETPART_ERROR_COVERAGE = 11,     /* a selection covers an item `count` times (item, count) */
    SETPART_ERROR_SET_COUNT = 12,    /* a selection has too few or too many sets (count) */
    SETPART_ERROR_INTERNAL = 13,     /* a fault in setpart, caught before it gave a wrong answer */
    SETPART_ERROR_WEIGHT = 14,     /* a weight is no number, too large or misplaced (set, limit) */
    SETPART_ERROR_LIMIT_ENDS = 15, /* a limit's ends are no numbers, too large or crossed (limit) */
    SETPART_ERROR_USES_ENDS = 16,  /* likewise min_uses and max_uses (set) */
    SETPART_ERROR_USES = 17,       /* a selection may not use a set `amount` times (set, amount) */
    SETPART_ERROR_TOTAL = 18,      /* a selection's total of `amount` breaks a limit (limit) */
    SETPART_ERROR_ENDLESS = 19     /* a set's uses cannot be listed: see setpart_listing (set) */
};

typedef struct setpart_error {
    uint64_t size;
    int64_t set;   /* the set at fault, where the code names one; otherwise -1 */
    int64_t item;  /* likewise the item */
    int64_t count; /* likewise the count */
    setpart_code code;
    char message[252]; /* one sentence that names the cause */
    int64_t limit;     /* the limit at fault, or -1 */
    double amount;     /* the uses, total, coverage or count at fault, which may be fractional */
} setpart_error;
#define SETPART_ERROR_INIT {sizeof(setpart_error), -1, -1, -1, SETPART_OK, {0}, -1, 0.0}

/* ---- Problems ---- */

/* Immutable. Any number of threads may use one problem at once, until it is freed. */
typedef struct setpart_problem setpart_problem;

/* Set j holds items[starts[j]] to items[starts[j + 1] - 1], in any order. A set that is used k
 * times costs k times as much, and counts k towards its items, its limits and the number of sets.
 *
 * A limit holds a weighted sum of the uses between two ends. The weights are listed by set as the
 * items are, but each set's limits must be in rising order. A weight that is not listed is 0. */
typedef struct setpart_problem_data {
    uint64_t size;
    int64_t num_items;
    int64_t num_sets;
    int64_t num_entries;
    const void *starts;    /* num_sets + 1 signed integers of starts_width bytes */
    const void *items;     /* num_entries signed integers of items_width bytes */
    int32_t starts_width;  /* 4 or 8 */
    int32_t items_width;   /* 4 or 8 */
    const double *costs;   /* one per set, or NULL for 1 each */
    const int64_t *lower;  /* the fewest times that each item is covered, or NULL */
    const int64_t *upper;  /* the most times, or NULL */
    int64_t default_lower; /* for every item, where `lower` is NULL */
    int64_t default_upper; /* for every item, where `upper` is NULL */
    int64_t min_sets;      /* 0 is no limit, even where uses may be negative */
    int64_t max_sets;
    double offset;            /* added to the objective */
    int64_t maximize;         /* nonzero to maximise */
    const double *min_uses;   /* one per set, or NULL for 0 each; -INFINITY for no limit */
    const double *max_uses;   /* one per set, or NULL for 1 each; INFINITY for no limit */
    const uint8_t *divisible; /* nonzero for each set that may be used in fractions, or NULL */
    int64_t num_limits;
    int64_t num_weights;
    const int32_t *weight_starts; /* num_sets + 1; may be NULL if there are no weights */
    const int32_t *weight_limits; /* num_weights */
    const double *weights;        /* num_weights */
    const double *limit_lower;    /* one per limit, or NULL; -INFINITY for none */
    const double *limit_upper;    /* one per limit, or NULL; INFINITY for none */
} setpart_problem_data;
#define SETPART_PROBLEM_DATA_INIT                                                                  \
    {sizeof(setpart_problem_data),                                                                 \
     0,                                                                                            \
     0,                                                                                            \
     0,                                                                                            \
     NULL,                                                                                         \
     NULL,                                                                                         \
     4,                                                                                            \
     4,                                                                                            \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     1,                                                                                            \
     1,                                                                                            \
     0,                                                                                            \
     SETPART_UNLIMITED,                                                                            \
     0.0,                                                                                          \
     0,                                                                                            \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     0,                                                                                            \
     0,                                                                                            \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL}

/* Checks and copies `data`, which the caller may then change or free. The caller owns *problem,
 * which is NULL on failure. Safe on any thread. */
setpart_code setpart_problem_create(const setpart_problem_data *data, setpart_problem **problem,
                                    setpart_error *error);

/* The same, but the items and the sets are those of `base`, and the fields of `data` that give them
 * are ignored. They are not copied, so `base` must outlast *problem. Safe on any thread. */
setpart_code setpart_problem_replace(const setpart_problem *base, const setpart_problem_data *data,
                                     setpart_problem **problem, setpart_error *error);

/* Accepts NULL. No other call may still be using the problem. */
void setpart_problem_free(setpart_problem *problem);

/* Points `data` at the problem's own arrays, which last as long as it does. Both widths are 4,
 * each set's items are in rising order, and `costs` is never NULL. Safe on any thread. */
setpart_code setpart_problem_view(const setpart_problem *problem, setpart_problem_data *data,
                                  setpart_error *error);

/* Gives the objective of a selection of sets, or an error that names the rule it breaks.
 * Keeps no pointer. Safe on any thread. */
setpart_code setpart_problem_check(const setpart_problem *problem, const int64_t *selected,
                                   int64_t num_selected, double *objective, setpart_error *error);

/* The same with `uses` beside `selected`, or NULL for 1 each. `totals` is NULL, or the caller's,
 * and gets each limit's weighted sum if the selection is a solution. */
setpart_code setpart_problem_check_uses(const setpart_problem *problem, const int64_t *selected,
                                        const double *uses, int64_t num_selected, double *objective,
                                        double *totals, setpart_error *error);

/* ---- The paper's network ---- */

/* The network holds no limits, and only sets that are used 0 or 1 times. For any other problem
 * these two functions, and SETPART_METHOD_NETWORK, give SETPART_ERROR_ARGUMENT. */

/* Fills four arrays of the caller's, each of num_sets + num_entries + num_items arcs: source to
 * set, then set to item, then item to sink. Node 0 is the source, then come the sets, the items
 * and the sink. An arc to the sink holds the item's upper limit, or the number of sets that hold
 * the item if there is no limit. Safe on any thread. */
setpart_code setpart_flow_network(const setpart_problem *problem, int64_t *tails, int64_t *heads,
                                  int64_t *capacities, double *costs, setpart_error *error);

/* Algorithm 1 on costs reweighted by `multipliers` (one per item, or NULL for zeros). *value is a
 * lower bound on the objective, or an upper bound when maximising, and is infinite if an item
 * cannot be filled. The limits on the number of sets play no part. `flow` is the caller's, and
 * gets the units that pass through each set; it may be NULL. Safe on any thread. */
setpart_code setpart_network_bound(const setpart_problem *problem, const double *multipliers,
                                   double *value, int64_t *flow, setpart_error *error);

/* ---- Solving ---- */

typedef int32_t setpart_status;
enum {
    SETPART_OPTIMAL = 0,
    SETPART_INFEASIBLE = 1,
    SETPART_GAP_LIMIT = 2,
    SETPART_TIME_LIMIT = 3,
    SETPART_NODE_LIMIT = 4,
    SETPART_MEMORY_LIMIT = 5,
    SETPART_CANCELLED = 6,
    SETPART_UNBOUNDED = 7, /* there is a solution, and a ray that improves it for ever */
    SETPART_FEASIBLE = 8, /* rounding in divisible sets kept the search from proving its solution */
    SETPART_UNKNOWN = 9   /* likewise, with no solution */
};

enum {
    SETPART_METHOD_AUTO = 0,
    SETPART_METHOD_NETWORK = 1 /* the published algorithm with nothing added */
};

/* Valid only during the callback that receives it. */
typedef struct setpart_progress {
    uint64_t size;
    double seconds;
    int64_t nodes;
    double objective;        /* NaN until a solution is known */
    double bound;            /* NaN until a bound is known */
    const int64_t *selected; /* the best solution, in rising order; NULL until one is known */
    int64_t num_selected;
    const double *uses; /* beside `selected` */
} setpart_progress;

/* Both callbacks run on the calling thread, may call into setpart, and cancel the solve by
 * returning nonzero. */
typedef int32_t (*setpart_progress_callback)(void *user, const setpart_progress *progress);
typedef int32_t (*setpart_cancel_callback)(void *user);

typedef struct setpart_options {
    uint64_t size;
    double time_limit;    /* seconds; infinity or DBL_MAX for none */
    int64_t node_limit;   /* nodes of the search tree */
    int64_t memory_limit; /* bytes, beyond those of the problem */
    double gap;           /* stop once |objective - bound| <= gap * |objective| */
    const int64_t *start; /* a known solution, or NULL; an empty one needs a pointer too */
    int64_t num_start;
    int64_t num_solutions; /* how many of the best distinct selections to find */
    int32_t threads;
    int32_t method;
    setpart_progress_callback progress; /* on each better solution, and about once a second */
    setpart_cancel_callback cancel;     /* about every 10 ms */
    void *user;                         /* passed to both callbacks */
    const double *start_uses;           /* beside `start`, or NULL for 1 each */
} setpart_options;
#define SETPART_OPTIONS_INIT                                                                       \
    {sizeof(setpart_options),                                                                      \
     1.7976931348623157e308,                                                                       \
     SETPART_UNLIMITED,                                                                            \
     SETPART_UNLIMITED,                                                                            \
     0.0,                                                                                          \
     NULL,                                                                                         \
     0,                                                                                            \
     1,                                                                                            \
     1,                                                                                            \
     SETPART_METHOD_AUTO,                                                                          \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL}

/* Immutable, and independent of the problem. Any number of threads may read one at once. */
typedef struct setpart_result setpart_result;

/* Solves with `options`, or the defaults if that is NULL. The caller owns *result, which is NULL
 * on failure. Safe on any thread. */
setpart_code setpart_solve(const setpart_problem *problem, const setpart_options *options,
                           setpart_result **result, setpart_error *error);

/* Accepts NULL. Ends the life of every pointer that was read from the result. */
void setpart_result_free(setpart_result *result);

typedef struct setpart_summary {
    uint64_t size;
    double objective; /* NaN if no solution is known */
    double bound;     /* always true; NaN if unknown, or if the problem has no optimum */
    double gap;       /* 0 if optimal; NaN unless both are known; infinite if the objective is 0 */
    double seconds;
    int64_t nodes;
    int64_t num_solutions;
    int64_t short_item;    /* an item that too few sets hold to reach its lower limit, or -1 */
    const char *kernels;   /* "scalar", "avx2" or "avx512" */
    const double *history; /* num_history triples: seconds, objective, bound; NaN if unknown */
    int64_t num_history;
    setpart_status status;
} setpart_summary;

/* The pointers in `summary` belong to the result. Safe on any thread. */
setpart_code setpart_result_summary(const setpart_result *result, setpart_summary *summary,
                                    setpart_error *error);

/* Solution number `rank`, where 0 is the best. *selected is in rising order and belongs to the
 * result. Safe on any thread. */
setpart_code setpart_result_solution(const setpart_result *result, int64_t rank,
                                     const int64_t **selected, int64_t *num_selected,
                                     double *objective, setpart_error *error);

/* How often that solution uses each of its sets, which is never 0. *uses belongs to the result. */
setpart_code setpart_result_uses(const setpart_result *result, int64_t rank, const double **uses,
                                 setpart_error *error);

/* ---- The linear relaxation ---- */

/* The caller owns every array, and any of them may be NULL. Those that the status gives no
 * meaning are left as they were. */
typedef struct setpart_relaxation {
    uint64_t size;
    double *x;     /* out, if optimal: one per set */
    double *duals; /* out, if optimal: one per item, then one for the number of sets */
    double
        *reduced_costs;   /* out, if optimal: cost, less the duals of the count, items and limits */
    double *ray;          /* out, if infeasible: laid out like `duals` */
    int64_t *basis;       /* out: num_items + 1 + num_limits opaque values, to start from later */
    const int64_t *start; /* in: a hint, the `basis` of a problem with the same items and limits */
    double objective;     /* out: NaN unless optimal */
    setpart_status status; /* out */
    double *limit_duals;   /* out, if optimal: one per limit */
    double *limit_ray;     /* out, if infeasible: likewise */
    const double *start_x; /* in: beside `start`, one per set of this problem; 0 for a new set */
} setpart_relaxation;
#define SETPART_RELAXATION_INIT                                                                    \
    {sizeof(setpart_relaxation),                                                                   \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL,                                                                                         \
     0.0,                                                                                          \
     SETPART_OPTIMAL,                                                                              \
     NULL,                                                                                         \
     NULL,                                                                                         \
     NULL}

/* Solves the problem as if every set were divisible. A dual is the rate at which the objective
 * changes as the binding end of an item or limit rises. A new set helps an infeasible relaxation
 * only if the ray's values for its items, the count and its weights sum above 0.
 * Of `options`, the time limit, the memory limit and `cancel` apply. Safe on any thread. */
setpart_code setpart_relax(const setpart_problem *problem, const setpart_options *options,
                           setpart_relaxation *relaxation, setpart_error *error);

/* ---- Why there is no solution ---- */

typedef struct setpart_explanation {
    uint64_t size;
    int64_t *items;        /* out: the caller's, with room for num_items; in rising order */
    int64_t num_items;     /* out: how many were written */
    int32_t uses_count;    /* out: nonzero if min_sets or max_sets is part of the conflict */
    int32_t minimal;       /* out: nonzero if it is proved that no part can be left out */
    setpart_status status; /* out: infeasible if there is a conflict, optimal if the problem has
                              a solution, or else the limit that came before either was known */
    int64_t *limits;       /* out: the caller's, with room for every limit; in rising order */
    int64_t num_limits;    /* out: how many were written */
} setpart_explanation;
#define SETPART_EXPLANATION_INIT                                                                   \
    {sizeof(setpart_explanation), NULL, 0, 0, 0, SETPART_OPTIMAL, NULL, 0}

/* Finds items and limits that cannot all be met, even without all the others. Each set's range of
 * uses always holds. Of `options`, the time limit, the memory limit and `cancel` apply. Safe on any
 * thread. */
setpart_code setpart_explain(const setpart_problem *problem, const setpart_options *options,
                             setpart_explanation *explanation, setpart_error *error);

/* ---- Every solution ---- */

/* Valid only during the callback that receives it. */
typedef struct setpart_solution {
    uint64_t size;
    double objective;
    const int64_t *selected; /* in rising order */
    int64_t num_selected;
    const double *uses; /* beside `selected` */
} setpart_solution;

/* Both run on the calling thread, get the options' `user`, and may call into setpart. The first
 * cancels by returning nonzero. The second gets a number in base 2^32, least digit first. */
typedef int32_t (*setpart_solution_callback)(void *user, const setpart_solution *solution);
typedef void (*setpart_count_callback)(void *user, const uint32_t *digits, int64_t num_digits);

/* No set may be divisible, and each must have a finite range of uses: its own, or one that an item,
 * a limit or the cutoff gives it. */
typedef struct setpart_listing {
    uint64_t size;
    int64_t has_cutoff; /* in: nonzero to keep only the solutions no worse than `cutoff` */
    double cutoff;
    setpart_solution_callback on_solution; /* in: for setpart_all_solutions */
    setpart_count_callback on_count;       /* in: for setpart_count_solutions; may be NULL */
    int64_t count;         /* out: how many were listed or counted; at most SETPART_UNLIMITED */
    setpart_status status; /* out: optimal if those are all, infeasible if there is none, or else
                              the limit that came first */
} setpart_listing;
#define SETPART_LISTING_INIT {sizeof(setpart_listing), 0, 0.0, NULL, NULL, 0, SETPART_OPTIMAL}

/* Calls `on_solution` once for each solution, in any order, in memory that does not grow with their
 * number. Of `options`, the time limit, the memory limit and `cancel` apply. Safe on any thread. */
setpart_code setpart_all_solutions(const setpart_problem *problem, const setpart_options *options,
                                   setpart_listing *listing, setpart_error *error);

/* Counts the solutions, mostly without visiting them, and calls `on_count` once with the exact
 * number. If a limit comes first, there is no call and `count` is 0. Otherwise as above. */
setpart_code setpart_count_solutions(const setpart_problem *problem, const setpart_options *options,
                                     setpart_listing *listing, setpart_error *error);

#ifdef __cplusplus
}
#endif

#endif
