#include "sim/edges.h"

#include <stddef.h>

#include "firmware/base/timebase.h"

static unsigned axis_of(const struct svl_drive *drive, unsigned terminal)
{
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        const struct svl_axis_settings *settings = &drive->channels[axis].axis.config->settings;
        if (settings->terminals.output[terminal].function != SVL_OUTPUT_NONE) {
            return axis;
        }
    }
    return 0;
}

static void flip(struct svl_edges *self, unsigned terminal, struct svl_truth truth, int64_t time_ns,
                 int32_t age_ns)
{
    const float since_rad = truth.shaft_speed_rad_s * 1e-9f * (float)age_ns;
    self->levels ^= SVL_BIT(terminal);
    if (terminal >= self->terminal_count) {
        return;
    }
    self->rings[terminal][self->counts[terminal]++ % SVL_KEPT_EDGES] = (struct svl_edge){
        .time_ns = time_ns - age_ns,
        .shaft_position = truth.shaft_position - svl_round(since_rad * SVL_PLANT_UNITS_PER_RAD),
        .on = (self->levels & SVL_BIT(terminal)) != 0,
    };
}

void svl_edges_note_timed(struct svl_edges *self, const struct svl_actuation *actuation,
                          const struct svl_drive *drive, const struct svl_plant *plant,
                          int64_t time_ns)
{
    const unsigned flipping = actuation->flipping_outputs;
    for (unsigned i = 0; flipping >> i != 0; i++) {
        if ((flipping & SVL_BIT(i)) != 0) {
            flip(self, i, svl_plant_truth(plant, axis_of(drive, i)), time_ns,
                 SVL_TICK_NS + actuation->period_trim_ns - actuation->flip_delay_ns[i]);
        }
    }
}

void svl_edges_note_levels(struct svl_edges *self, uint16_t levels, const struct svl_drive *drive,
                           const struct svl_plant *plant, int64_t time_ns)
{
    const unsigned changed = levels ^ self->levels;
    for (unsigned i = 0; changed >> i != 0; i++) {
        if ((changed & SVL_BIT(i)) != 0) {
            flip(self, i, svl_plant_truth(plant, axis_of(drive, i)), time_ns, 0);
        }
    }
}

const struct svl_edge *svl_edges_recall(const struct svl_edges *self, unsigned terminal,
                                        unsigned age)
{
    const uint32_t count = self->counts[terminal];
    return age < count && age < SVL_KEPT_EDGES
               ? &self->rings[terminal][(count - 1 - age) % SVL_KEPT_EDGES]
               : NULL;
}
