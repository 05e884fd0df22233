#include "firmware/motion/gear.h"

#include "firmware/base/maths.h"

static int64_t scale(int64_t value, int32_t multiplier, int32_t divisor)
{
    if (multiplier == divisor) {
        return value;
    }
    if (value == (int32_t)value) {
        return svl_floor_divide((int64_t)(int32_t)value * multiplier + divisor / 2, divisor);
    }
    /* In two parts, since the plain product can pass 64 bits long before the result does. */
    const int64_t wholes = svl_floor_divide(value, divisor);
    const int64_t rest = value - wholes * divisor;
    return (int64_t)((uint64_t)wholes * (uint64_t)multiplier +
                     (uint64_t)((rest * multiplier + divisor / 2) / divisor));
}

bool svl_gear_multiply(struct svl_gear *self, int32_t numerator, int32_t denominator)
{
    if (numerator <= 0 || denominator <= 0) {
        return false;
    }
    const int64_t above = (int64_t)self->numerator * numerator;
    const int64_t below = (int64_t)self->denominator * denominator;
    int64_t common = above;
    for (int64_t rest = below; rest != 0;) {
        const int64_t next = common % rest;
        common = rest;
        rest = next;
    }
    if (above / common > INT32_MAX || below / common > INT32_MAX) {
        return false;
    }
    *self = (struct svl_gear){(int32_t)(above / common), (int32_t)(below / common)};
    return true;
}

int64_t svl_gear_counts(struct svl_gear self, int64_t units)
{
    return scale(units, self.numerator, self.denominator);
}

int64_t svl_gear_units(struct svl_gear self, int64_t counts)
{
    return scale(counts, self.denominator, self.numerator);
}

int64_t svl_gear_step(struct svl_gear self, int32_t units, int32_t *remainder)
{
    const int64_t total = (int64_t)units * self.numerator + *remainder % self.denominator;
    const int64_t counts = svl_floor_divide(total, self.denominator);
    *remainder = (int32_t)(total - counts * self.denominator);
    return counts;
}
