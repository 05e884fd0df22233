/*
 * Field weakening: where the motor needs more voltage than the link has, a negative d current takes
 * from the magnets' flux. The speed then ends on the voltage ellipse, and not at the back-EMF.
 */
#pragma once

#include "firmware/control/current_loop.h"

struct svl_weakening_gains {
    float voltage_share;
    float step_a; /* in one period, for each whole limit that the voltage is too high by */
    float most_a; /* 0: there is no weakening */
};

void svl_weakening_gains_derive(struct svl_weakening_gains *self,
                                const struct svl_axis_settings *settings,
                                const struct svl_current_gains *current, float peak_a);

/* Each period of the position loop: moves the d reference of the current loop. */
void svl_weakening_step(struct svl_current_loop *loop, const struct svl_weakening_gains *gains,
                        float link_v);
