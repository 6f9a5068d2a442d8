/* Costs in their plainest form. With integer costs a bound can be rounded up, which is what proves
 * many optima, so the unit in which the caller counts must not hide them. */
#include "model/costs.h"

#include "base/decimals.h"
#include "base/numbers.h"
#include "base/sort.h"

/* A cost this close to a multiple of the unit, relatively, differs from it only by rounding. */
#define ROUNDING_NOISE 2e-15
/* A unit this much finer than the largest cost is too fine for rounding a bound to help. */
#define MOST_UNITS 1e7
/* A price per item is taken out if all sets agree on it to this part, so that every cost shrinks
 * and no digit is lost. */
#define SHARED_PRICE_SPREAD (1.0 / 64)

static bool all_integers(const double *costs, int32_t count) {
    for (int32_t set = 0; set < count; set++)
        if (!sp_is_integer(costs[set]))
            return false;
    return true;
}

/* The greatest common divisor of integer costs. fmod is exact at any size. */
static double common_divisor(const double *costs, int32_t count) {
    double divisor = 0;
    for (int32_t set = 0; set < count && divisor != 1; set++) {
        double other = fabs(costs[set]);
        if (divisor > 0 && other < EXACT_INTEGERS &&
            (double)(int64_t)(other / divisor) * divisor == other)
            continue;
        while (other > 0) {
            double remainder = fmod(divisor, other);
            divisor = other;
            other = remainder;
        }
    }
    return divisor > 0 ? divisor : 1;
}

/* The usual case, in one pass that vectorises: if all costs are modest integers whose divisor is a
 * power of two, returns that. Otherwise returns 0. */
static double plain_divisor(const double *costs, int32_t count) {
    enum { SAMPLED = 16 };
    /* Adding this rounds to an integer, and leaves that in the low bits. */
    const double rounder = 0.75 * EXACT_INTEGERS;
    uint64_t changes = 0, ones = 0;
    for (int32_t set = 0; set < count; set++) {
        double magnitude = fabs(costs[set]), shifted = magnitude + rounder;
        changes |= sp_bits_of(shifted - rounder) ^ sp_bits_of(magnitude);
        ones |= sp_bits_of(shifted) ^ sp_bits_of(rounder);
    }
    if (changes != 0 || ones == 0 || ones >> 51 != 0)
        return 0;
    uint64_t sampled = (uint64_t)common_divisor(costs, MIN(count, SAMPLED));
    bool has_odd_factor = (sampled & (sampled - 1)) != 0 || costs[0] == 0;
    return has_odd_factor ? 0 : (double)(ones & (0 - ones));
}

/* A unit, such as a cent, of which each cost is a multiple but for rounding; 0 if there is none. */
static double common_unit(run *owner, const double *costs, int32_t count, double smallest,
                          double largest) {
    double parts = 1, most_parts = MOST_UNITS * (smallest / largest);
    for (int32_t set = 0; set < count && parts > 0 && parts <= most_parts; set++) {
        parts *= sp_denominator(costs[set] / smallest * parts, most_parts / parts, ROUNDING_NOISE,
                                INFINITY);
        sp_spend(owner, 8);
    }
    return parts > 0 && parts <= most_parts && smallest > 1e-290 ? smallest / parts : 0;
}

static void find_extremes(const double *costs, int32_t count, double *smallest, double *largest) {
    double least = INFINITY, most = 0;
    for (int32_t set = 0; set < count; set++) {
        double magnitude = fabs(costs[set]);
        most = MAX(most, magnitude);
        least = magnitude > 0 && magnitude < least ? magnitude : least;
    }
    *smallest = least;
    *largest = most;
}

static bool has_divisible_cost(const model *of) {
    for (int32_t range = 0; range < of->ranges.count; range++)
        if (of->ranges.is_divisible[range] && of->costs[of->ranges.sets[range]] != 0)
            return true;
    return false;
}

/* If all costs are short decimals, makes them whole and returns the factor. Otherwise returns 0. */
static double make_decimals_whole(run *owner, arena *memory, model *target) {
    enum { BLOCK = 256 };
    decimal_scale scale = DECIMAL_SCALE_INIT;
    int32_t count = target->num_sets;
    for (int32_t first = 0; first < count && scale.factor > 0; first += BLOCK) {
        sp_admit_decimals(&scale, target->costs + first, MIN(BLOCK, count - first));
        sp_spend(owner, 2 * MIN(BLOCK, count - first));
    }
    if (scale.factor == 0)
        return 0;
    double *costs = NEW(memory, double, count);
    for (int32_t set = 0; set < count; set++)
        costs[set] = sp_nearest_integer(target->costs[set] * scale.factor);
    target->costs = costs;
    return scale.factor;
}

static cost_scale choose_unit(run *owner, const model *of, bool may_be_integral) {
    double smallest, largest;
    find_extremes(of->costs, of->num_sets, &smallest, &largest);
    sp_spend(owner, 2 * (int64_t)of->num_sets);
    double unit =
        may_be_integral ? common_unit(owner, of->costs, of->num_sets, smallest, largest) : 0;
    if (unit > 0)
        return (cost_scale){.unit = unit, .is_integral = true, .error = 2 * ROUNDING_NOISE};
    /* Tiny costs are scaled up by a power of two, which is exact, to keep clear of underflow. */
    unit = largest < 1e-30 ? ldexp(1, ilogb(largest)) : 1;
    return (cost_scale){.unit = unit, .smallest = smallest / unit};
}

static void divide_by(run *owner, arena *memory, model *target, double unit, bool rounds) {
    if (unit == 1 && !rounds)
        return;
    const double *given = target->costs;
    double *restrict costs = NEW(memory, double, target->num_sets);
    for (int32_t set = 0, count = target->num_sets; set < count; set++)
        costs[set] = given[set] / unit;
    for (int32_t set = 0; rounds && set < target->num_sets; set++)
        costs[set] = sp_nearest_integer(costs[set]);
    sp_spend(owner, 2 * (int64_t)target->num_sets);
    target->costs = costs;
}

cost_scale sp_divide_costs(run *owner, arena *memory, model *target, double sign) {
    int32_t count = target->num_sets;
    bool may_be_integral = !has_divisible_cost(target);
    double divisor = may_be_integral ? plain_divisor(target->costs, count) : 0, factor = 1;
    sp_spend(owner, count);
    if (divisor == 0 && may_be_integral &&
        (all_integers(target->costs, count) ||
         (factor = make_decimals_whole(owner, memory, target))))
        divisor = common_divisor(target->costs, count);
    if (divisor > 0) {
        divide_by(owner, memory, target, sign * divisor, false);
        return (cost_scale){.unit = sign * divisor / factor, .is_integral = true};
    }
    cost_scale scale = choose_unit(owner, target, may_be_integral);
    scale.unit *= sign;
    divide_by(owner, memory, target, scale.unit, scale.is_integral);
    return scale;
}

/* A whole price per item that nearly makes up every cost, or 0. */
static double shared_price(const model *source, int32_t unpriced_per_set) {
    double least = INFINITY, most = -INFINITY;
    for (int32_t set = 0; set < source->num_sets; set++) {
        int32_t size = sp_length(source->items_of, set) - unpriced_per_set;
        if (size == 0)
            continue;
        double price = source->costs[set] / size;
        least = MIN(least, price);
        most = MAX(most, price);
        if (most - least > SHARED_PRICE_SPREAD * fabs(least) ||
            fabs(source->costs[set]) >= EXACT_INTEGERS / 2)
            return 0;
    }
    return least <= most ? trunc(least) : 0;
}

/* Whether whole costs are exactly in proportion to the sets' sizes, as in a tiling. */
static bool has_even_price(const model *source, int32_t unpriced_per_set) {
    double cost = source->costs[0], size = sp_length(source->items_of, 0) - unpriced_per_set;
    for (int32_t set = 0; set < source->num_sets; set++) {
        double other = sp_length(source->items_of, set) - unpriced_per_set;
        if (source->costs[set] * size != cost * other || fabs(cost * other) >= EXACT_INTEGERS)
            return false;
    }
    return size > 0;
}

/* Returns what taking out the shared price removes from the value of every solution. */
static double remove_shared_price(arena *memory, model *target, bool has_count, bool is_integral) {
    int32_t num_priced = target->num_items - has_count;
    double coverings = 0;
    /* Taking a price out changes all solutions alike only if every coverage is fixed. */
    for (int32_t item = 0; item < num_priced; item++) {
        if (target->lower[item] != target->upper[item])
            return 0;
        coverings += target->lower[item];
    }
    if (is_integral && target->num_sets > 0 && has_even_price(target, has_count)) {
        double total = target->costs[0] * coverings / (sp_length(target->items_of, 0) - has_count);
        target->costs = NEW_ZEROS(memory, double, target->num_sets);
        return total;
    }
    double price = shared_price(target, has_count);
    if (price == 0)
        return 0;
    double *costs = NEW(memory, double, target->num_sets);
    for (int32_t set = 0; set < target->num_sets; set++)
        costs[set] = target->costs[set] - price * (sp_length(target->items_of, set) - has_count);
    target->costs = costs;
    return price * coverings;
}

cost_scale sp_remove_shared_price(run *owner, arena *memory, model *target, cost_scale scale,
                                  bool has_count) {
    sp_spend(owner, target->num_sets);
    double removed = remove_shared_price(memory, target, has_count, scale.is_integral);
    if (removed == 0)
        return scale;
    cost_scale rest = sp_divide_costs(owner, memory, target, 1);
    rest.shift = scale.shift + scale.unit * removed;
    rest.unit *= scale.unit;
    rest.error += scale.error;
    return rest;
}

double sp_typical_cost(run *owner, const double *costs, int32_t num_sets) {
    enum { COSTS_SAMPLED = 15 };
    ranked sample[COSTS_SAMPLED];
    int32_t count = 0, spacing = num_sets / COSTS_SAMPLED + 1;
    for (int32_t set = 0; set < num_sets && count < COSTS_SAMPLED;) {
        if (costs[set] != 0)
            sample[count++] = (ranked){fabs(costs[set]), set};
        set += costs[set] != 0 ? spacing : 1;
    }
    sp_sort(owner, sample, count);
    return count > 0 ? sample[(count - 1) / 2].key : 1;
}

bool sp_has_whole_costs(const model *of) {
    double total = fabs(of->offset);
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (!sp_is_integer(of->costs[set]))
            return false;
        total += fabs(of->costs[set]);
    }
    return sp_is_integer(of->offset) && total < EXACT_INTEGERS;
}
