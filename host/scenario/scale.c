#include "host/scenario/scale.h"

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

/* In steps from zero. */
static double first_tick(const struct svl_scale *self)
{
    return ceil(self->low / self->step - SLACK);
}

int svl_scale_tick_count(const struct svl_scale *self)
{
    return (int)(floor(self->high / self->step + SLACK) - first_tick(self)) + 1;
}

double svl_scale_tick(const struct svl_scale *self, int index)
{
    /* A whole number of steps, so that zero is exact and has no sign. */
    return self->step * (first_tick(self) + index);
}
