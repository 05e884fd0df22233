/*
 * The bridge of one axis and the cable to its motor, averaged over the carrier.
 *
 * A duty acts one tick after it was given. With the gates off the diodes still conduct, and the
 * dynamic brake may join the leads. A comparator opens the gates on overcurrent, and keeps them
 * open until the firmware has turned them off too.
 */
#pragma once

#include "firmware/base/board.h"
#include "sim/plant/motor.h"

struct svl_inverter {
    float duty[SVL_LEAD_COUNT]; /* the timer's shadow register */
    bool tripped;

    /* Faults. */
    bool gates_unpowered;
    bool leads_shorted;
    bool leads_swapped; /* V and W */
    enum svl_lead open_lead;

    float dead_duty; /* what dead time takes from a duty */
    float per_ripple_a;
    float trip_a;
    float brake_ohm;
};

void svl_inverter_init(struct svl_inverter *self, const struct svl_rig *rig);

/* As at power-on. Faults stay. */
void svl_inverter_reset(struct svl_inverter *self);

/* Ends the motor's tick. Returns the mean current that was drawn from the link. */
float svl_inverter_step(struct svl_inverter *self, const struct svl_axis_actuation *actuation,
                        float link_v, struct svl_motor *motor);

/* What is U, V and W at one end of the cable, as it is at the other. */
static inline struct svl_stator svl_inverter_across_cable(const struct svl_inverter *self,
                                                          struct svl_stator vector)
{
    return (struct svl_stator){vector.alpha, self->leads_swapped ? -vector.beta : vector.beta};
}
