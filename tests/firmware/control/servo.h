/* An axis's fast path on the plant's ideal rig, with no sequences or protections around it. */
#pragma once

#include "firmware/axis/axis.h"
#include "tests/sim/plant/stand.h"

#define COUNTS_PER_TURN (1 << 23)
#define COUNTS_PER_RAD (COUNTS_PER_TURN / TURN_RAD)
#define RATED_PEAK_A (RATED_A * sqrt(2))

struct servo {
    struct stand stand;
    struct svl_nameplate nameplate;
    struct svl_axis_settings settings;
    struct svl_axis axis;
    uint32_t ticks;
};

static inline struct svl_rig servo_rig(void)
{
    struct svl_rig rig = ideal_rig();
    rig.motor.peak_current_a = (float)(3 * RATED_A);
    rig.motor.max_speed_rad_s = 700;
    rig.encoder.counts_per_turn = COUNTS_PER_TURN;
    return rig;
}

static inline void servo_ticks(struct servo *self, long count)
{
    for (; count > 0; count--) {
        tick(&self->stand);
        const float link_v =
            (float)self->stand.sample.link_adc * self->nameplate.stage.link_v_per_count;
        svl_axis_tick(&self->axis, self->ticks++, &self->stand.sample.axis[0], link_v,
                      &self->stand.actuation.axis[0]);
    }
}

/* With the filters off, so that the loops are those of the textbook. Gains may follow. */
static inline void servo_init(struct servo *self, struct stand stand)
{
    *self = (struct servo){.stand = stand};
    svl_rig_nameplate(&stand.plant.rig, &self->nameplate);
    svl_axis_settings_init(&self->settings, &self->nameplate.motor[0]);
    self->settings.gain.torque_filter_s = 0;
    self->settings.gain.speed_feedforward_filter_s = 0;
    self->settings.gain.torque_feedforward_filter_s = 0;
}

/* Ends with no torque, just before a tick in which every loop runs. */
static inline void servo_enable(struct servo *self)
{
    svl_axis_configure(&self->axis, &self->settings, &self->nameplate.stage,
                       &self->nameplate.motor[0]);
    servo_ticks(self, ticks_in(0.01));
    self->axis.demand.bounds = SVL_NO_BOUNDS;
    self->axis.demand.order = (struct svl_order){.kind = SVL_ORDER_TORQUE};
    self->axis.power.state = SVL_AXIS_RUNNING;
    servo_ticks(self, ticks_in(0.02));
}
