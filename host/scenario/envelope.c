#include "host/scenario/envelope.h"

#include <math.h>

static struct svl_bucket join(struct svl_bucket earlier, struct svl_bucket later)
{
    return (struct svl_bucket){
        .low = later.low.value < earlier.low.value ? later.low : earlier.low,
        .high = later.high.value >= earlier.high.value ? later.high : earlier.high,
    };
}

static void halve(struct svl_envelope *self)
{
    self->count /= 2;
    self->halvings++;
    for (size_t i = 0; i < self->count; i++) {
        self->buckets[i] = join(self->buckets[2 * i], self->buckets[2 * i + 1]);
    }
}

void svl_envelope_add(struct svl_envelope *self, struct svl_point sample)
{
    if (!isfinite(sample.value)) {
        return;
    }
    if (self->samples >> self->halvings == SVL_ENVELOPE_BUCKETS) {
        halve(self);
    }
    const struct svl_bucket alone = {sample, sample};
    const size_t index = self->samples >> self->halvings;
    self->buckets[index] = index < self->count ? join(self->buckets[index], alone) : alone;
    self->count = index + 1;
    self->first = self->samples == 0 ? sample : self->first;
    self->last = sample;
    self->samples++;
}

struct svl_bucket svl_envelope_extremes(const struct svl_envelope *self)
{
    struct svl_bucket all = self->buckets[0];
    for (size_t i = 1; i < self->count; i++) {
        all = join(all, self->buckets[i]);
    }
    return all;
}
