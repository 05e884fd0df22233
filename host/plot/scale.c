#include "host/plot/scale.h"

#include <math.h>

/* Of a step: what rounding may add to a value that lies on a tick. */
static const double SLACK = 1e-6;

/* Of the values' size: a narrower range shows nothing but rounding. */
static const double FINEST = 1e-9;

static double round_step(double rough)
{
    const double power = pow(10, floor(log10(rough)));
    const double lead = rough / power - SLACK;
    if (lead <= 2) {
        return lead <= 1 ? power : 2 * power;
    }
    return lead <= 5 ? 5 * power : 10 * power;
}

struct svl_scale svl_scale_between(double low, double high, int steps)
{
    if (high - low <= FINEST * fmax(1, fabs(high))) {
        const double margin = fmax(1, 1000 * FINEST * fabs(high));
        low -= margin;
        high += margin;
    }
    const double step = round_step((high - low) / steps);
    return (struct svl_scale){
        .low = low,
        .high = high,
        .step = step,
        .decimals = (int)fmax(0, -floor(log10(step) + SLACK)),
    };
}

struct svl_scale svl_scale_logarithmic(double low, double high)
{
    return (struct svl_scale){.low = low,
                              .high = high,
                              .decimals = (int)fmax(0, -floor(log10(low) + SLACK)),
                              .logarithmic = true};
}

/* The ticks of a logarithmic scale, counted from the one at 1. */
static double logarithmic_tick(double number)
{
    static const double leads[] = {1, 2, 5};
    const double decade = floor(number / 3);
    return leads[(int)(number - 3 * decade)] * pow(10, decade);
}

/* The number of the first tick that is not below the value. */
static double tick_from(const struct svl_scale *self, double value)
{
    if (!self->logarithmic) {
        return ceil(value / self->step - SLACK);
    }
    double number = 3 * floor(log10(value));
    while (logarithmic_tick(number) < value * (1 - SLACK)) {
        number++;
    }
    return number;
}

static double first_tick(const struct svl_scale *self)
{
    return tick_from(self, self->low);
}

int svl_scale_tick_count(const struct svl_scale *self)
{
    if (self->logarithmic) {
        return (int)(tick_from(self, self->high * (1 + 2 * SLACK)) - first_tick(self));
    }
    return (int)(floor(self->high / self->step + SLACK) - first_tick(self)) + 1;
}

double svl_scale_tick(const struct svl_scale *self, int index)
{
    if (self->logarithmic) {
        return logarithmic_tick(first_tick(self) + index);
    }
    /* A whole number of steps, so that zero is exact and has no sign. */
    return self->step * (first_tick(self) + index);
}
