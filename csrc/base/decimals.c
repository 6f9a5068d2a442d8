/* A double is a short decimal if dividing the whole number by the power of ten gives it back. */
#include "base/decimals.h"

#include "base/numbers.h"

/* Any double is a decimal of 17 digits, so a computed one must not pass for a typed one. Money may
 * have 15 digits, and finer fractions 12. */
#define MOST_FACTOR 1e9
#define MONEY_FACTOR 1e4
#define MOST_MONEY_UNITS 1e15
#define MOST_FINE_UNITS 1e12

double sp_in_decimal_units(double value, double factor) {
    return sp_nearest_integer(value * factor);
}

static bool is_multiple(double magnitude, double factor) {
    double units = sp_in_decimal_units(magnitude, factor);
    return units / factor == magnitude &&
           units < (factor <= MONEY_FACTOR ? MOST_MONEY_UNITS : MOST_FINE_UNITS);
}

void sp_admit_decimal(decimal_scale *self, double value) {
    double magnitude = fabs(value), own = 1;
    if (self->factor > 0 && !sp_is_integer(magnitude) && !is_multiple(magnitude, self->factor)) {
        do
            own *= 10;
        while (own <= MOST_FACTOR && !is_multiple(magnitude, own));
        self->factor = own <= MOST_FACTOR ? MAX(self->factor, own) : 0;
    }
    self->largest = MAX(self->largest, magnitude);
    /* Beyond this, a product of a fraction and the factor may round to the wrong integer. */
    double most = self->factor > 1 ? EXACT_INTEGERS / 4 : EXACT_INTEGERS;
    if (self->largest * self->factor >= most)
        self->factor = 0;
}

/* One pass that vectorises. It also says no if a value is larger than any so far. */
static bool suits_all(const decimal_scale *self, const double *values, int32_t count) {
    const double factor = self->factor, largest = self->largest, rounder = EXACT_INTEGERS / 2;
    uint64_t differences = 0, signs = 0;
    for (int32_t place = 0; place < count; place++) {
        double magnitude = fabs(values[place]), units = (magnitude * factor + rounder) - rounder;
        differences |= sp_bits_of(units / factor) ^ sp_bits_of(magnitude);
        signs |= sp_bits_of(largest - magnitude);
    }
    return differences == 0 && signs >> 63 == 0 && largest * factor < MOST_FINE_UNITS - 1;
}

void sp_admit_decimals(decimal_scale *self, const double *values, int32_t count) {
    if (self->factor > 0 && suits_all(self, values, count))
        return;
    for (int32_t place = 0; place < count && self->factor > 0; place++)
        sp_admit_decimal(self, values[place]);
}

double sp_meant_units(double value, double factor) {
    double units = value * factor, nearest = sp_nearest_integer(units);
    bool is_meant = fabs(units - nearest) <= MIN(8 * DBL_EPSILON * fabs(units), 1e-3) ||
                    nearest / factor == value;
    return is_meant ? nearest : units;
}

double sp_decimal_floor(double value, double factor) {
    return floor(sp_meant_units(value, factor));
}
