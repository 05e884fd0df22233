/* An axis of a chart, with ticks at 1, 2 or 5 times a power of ten. */
#pragma once

#include <math.h>
#include <stdbool.h>

struct svl_scale {
    double low;
    double high;
    double step;
    int decimals;     /* enough to tell the ticks apart */
    bool logarithmic; /* then it has every such tick, and no step */
};

/* With at most so many steps between its ticks. One that would be empty is widened. */
struct svl_scale svl_scale_between(double low, double high, int steps);

/* Both ends are above zero. */
struct svl_scale svl_scale_logarithmic(double low, double high);

/* 0 at the low end and 1 at the high end. */
static inline double svl_scale_share(const struct svl_scale *self, double value)
{
    if (self->logarithmic) {
        return log(value / self->low) / log(self->high / self->low);
    }
    return (value - self->low) / (self->high - self->low);
}

/* The ticks that lie on the scale, from the low end. */
int svl_scale_tick_count(const struct svl_scale *self);
double svl_scale_tick(const struct svl_scale *self, int index);
