/* Numbers as people type them. 0.1 is not a double, but ten times it is, and sums of such multiples
 * are exact. */
#ifndef SETPART_BASE_DECIMALS_H
#define SETPART_BASE_DECIMALS_H

#include <stdbool.h>
#include <stdint.h>

/* The least power of ten that makes every number so far whole. */
typedef struct decimal_scale {
    double factor; /* 0 once there is none that keeps them below 2^53 */
    double largest;
} decimal_scale;

#define DECIMAL_SCALE_INIT ((decimal_scale){1, 0})

void sp_admit_decimal(decimal_scale *self, double value);

/* The same for each of some values, and faster where the scale already suits them all. */
void sp_admit_decimals(decimal_scale *self, const double *values, int32_t count);

/* The whole number that `value` stands for, if the scale with this factor has admitted it. */
double sp_in_decimal_units(double value, double factor);

/* Any value in those units. It is whole if it was typed so, or computed so but for rounding. */
double sp_meant_units(double value, double factor);

/* The most whole units that do not exceed `value` as it was typed, or computed but for rounding. */
double sp_decimal_floor(double value, double factor);

#endif
