/* The hot loops, chosen for the processor at run time.
 *
 * kernels_portable.c defines what each does. The others give the same bits: their lanes run across
 * sets, their sums are in integers, and no multiply is fused with an add. */
#ifndef SETPART_BASE_KERNELS_H
#define SETPART_BASE_KERNELS_H

#include <stdbool.h>
#include <stdint.h>

/* ---- For the simplex. Every length is a multiple of LANES. ---- */

#define LANES 8

/* Sets in blocks of LANES, with their items interleaved. The shorter sets of a block are padded
 * with the item `num_items`, whose value is 0. */
typedef struct packed_sets {
    int32_t num_items, num_blocks;
    int64_t *block_starts;
    int32_t *items;
} packed_sets;

/* Sets as bitsets, in planes of 64 items that are `count` words apart. */
typedef struct bitsets {
    int32_t num_items, count;
    uint64_t *planes; /* NULL where the sets are too sparse for this to pay */
} bitsets;

#define MOST_BITSET_ITEMS 512

/* The first pass of the dual ratio test, which keeps the variables that may end the step. */
typedef struct breakpoint_scan {
    const double *row, *reduced;
    const double *direction; /* 1 at the lower bound, -1 at the upper, 0 if it cannot move */
    double sign;             /* orients the row */
    double least_pivot;      /* smaller entries count as zero */
    double blocking_pivot;   /* the step cannot pass an entry this large */
    double tolerance;
    double longest_step; /* shrinks during the scan */
    int32_t *found, num_found;
} breakpoint_scan;

static inline void sp_consider_breakpoint(breakpoint_scan *scan, int32_t variable) {
    double pivot = scan->row[variable] * scan->direction[variable] * scan->sign;
    double room = scan->reduced[variable] * scan->direction[variable];
    if (!((pivot > scan->least_pivot) & (room <= scan->longest_step * pivot)))
        return;
    scan->found[scan->num_found++] = variable;
    double step = ((room > 0 ? room : 0) + scan->tolerance) / pivot;
    step = pivot >= scan->blocking_pivot ? step : scan->longest_step;
    scan->longest_step = step < scan->longest_step ? step : scan->longest_step;
}

/* One step of a triangular solve: values[target] -= factor * values[source]. */
typedef struct elimination {
    int32_t source, target;
    double factor;
} elimination;

/* How many right-hand sides are interleaved, to be solved at the price of one. */
#define SIDES 4

/* ---- For the stack search. ---- */

/* Costs are integers up to 2^COST_BITS. An item's share of a cost is in coarser units, to fit in
 * 16 bits. A set's tag is its number, below floor((2^12 - 1) / its size). */
#define COST_BITS 20
#define SHARE_SHIFT 4
#define NUMBER_BITS 20
#define RECIPROCAL_BITS 12
#define MOST_IN_16_BITS 0xffff

/* A list of sets as planes of 32-bit words, `stride` apart: costs, tags, then 32 items a plane.
 * The stride is a multiple of LIST_LANES, with at least that much to spare. */
enum { COST_PLANE, TAG_PLANE, FIRST_ITEM_PLANE };
#define LIST_LANES 16

typedef struct set_list {
    uint32_t *planes;
    int32_t stride, count;
} set_list;

static inline uint32_t *sp_plane(set_list list, int32_t plane) {
    return list.planes + (int64_t)plane * list.stride;
}

static inline uint32_t sp_share(uint32_t cost, uint32_t tag) {
    return cost * (tag >> NUMBER_BITS) >> (RECIPROCAL_BITS + SHARE_SHIFT);
}

/* What the sets of a list say about each item that is still open. */
typedef struct item_tally {
    const uint32_t *open;
    int32_t num_words;
    uint16_t *shares;  /* out: the least share among its sets, or 0 if it is not open */
    uint16_t *holders; /* out: how many sets hold it, saturating; the most if it is not open */
    uint32_t *scratch; /* as long as the list's stride */
    int32_t fewest;    /* out: the least of `holders` */
} item_tally;

typedef struct kernels {
    const char *name;

    /* sums[j] = the sum of `values` over set j. */
    void (*sum_over_sets)(const packed_sets *sets, const double *values, double *sums);
    /* The same for sets [first, end), from tables of the sums over each few items. With `costs`,
     * it gives each cost less the sum. `values` is readable to a multiple of 8. */
    void (*sum_over_bitsets)(const bitsets *sets, int32_t first, int32_t end, const double *values,
                             const double *costs, double *sums);
    /* Lists the j < count whose value is at most `ceiling` and whose state is 0. Any count. */
    int32_t (*list_below)(const double *values, const uint8_t *states, int32_t count,
                          double ceiling, int32_t *found);
    /* target += factor * source */
    void (*add_multiple)(double *target, const double *source, double factor, int32_t length);
    /* For each listed column i of a matrix: product += row[i] * column, column += row[i] * eta. */
    void (*update_columns)(double *matrix, int32_t length, const int32_t *columns, int32_t count,
                           const double *row, const double *eta, double *product);
    void (*eliminate_sides)(const elimination *steps, int32_t count, double *interleaved);
    /* sp_consider_breakpoint on each variable in turn. */
    void (*scan_breakpoints)(breakpoint_scan *scan, int32_t length);

    /* Copies the sets that cost at most `slack` and hold nothing `taken`, and returns how many. */
    int32_t (*filter_sets)(set_list from, set_list to, const uint32_t *taken, int32_t num_words,
                           int32_t slack);
    /* Returns the network bound, which is the sum of the shares. If that is above `slack`, or an
     * open item has no set, it returns some number above `slack` and leaves the tally unfinished.
     */
    int32_t (*tally_items)(set_list list, item_tally *tally, int32_t slack);
    /* Takes each item's share out of the costs of its sets. */
    void (*fold_shares)(set_list list, const uint16_t *shares, int32_t num_words);
    /* Lists the places of the sets that hold `item` and cost at most `slack`. */
    int32_t (*find_holders)(set_list list, int32_t item, int32_t slack, int32_t *places);
} kernels;

extern const kernels sp_portable_kernels;

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define HAS_X86_KERNELS 1
extern const kernels sp_avx2_kernels, sp_avx512_kernels;
#endif

#if defined(__GNUC__) || defined(__clang__)
#define TARGET(features) __attribute__((target(features)))
#define ALWAYS_INLINE __attribute__((always_inline)) inline
#else
#define TARGET(features)
#define ALWAYS_INLINE __forceinline
#endif

/* The best that the processor has, or a lesser set if SETPART_KERNELS names one. */
const kernels *sp_choose_kernels(void);

#endif
