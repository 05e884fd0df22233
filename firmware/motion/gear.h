/* The electronic gear between the user's units and encoder counts. It is exact at any distance. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Counts = units * numerator / denominator. Both are positive, and below 2^31. */
struct svl_gear {
    int32_t numerator;
    int32_t denominator;
};

/* Multiplies by a fraction. False if that is not positive, or if the result does not fit. */
bool svl_gear_multiply(struct svl_gear *self, int32_t numerator, int32_t denominator);

/* Both round to the nearest, so with a unit of at least one count a position comes back as it was.
 */
int64_t svl_gear_counts(struct svl_gear self, int64_t units);
int64_t svl_gear_units(struct svl_gear self, int64_t counts);

/* For a chain of steps: what does not make a whole count is carried over to the next. */
int64_t svl_gear_step(struct svl_gear self, int32_t units, int32_t *remainder);
