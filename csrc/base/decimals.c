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

double sp_meant_units(double value, double factor) {
    double units = value * factor, nearest = sp_nearest_integer(units);
    bool is_meant = fabs(units - nearest) <= MIN(8 * DBL_EPSILON * fabs(units), 1e-3) ||
                    nearest / factor == value;
    return is_meant ? nearest : units;
}

double sp_decimal_floor(double value, double factor) {
    return floor(sp_meant_units(value, factor));
}
