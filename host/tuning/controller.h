/* The firmware's loops in the frequency domain, from the very coefficients that its ticks use. */
#pragma once

#include "firmware/control/cascade.h"
#include "host/tuning/curve.h"

/* The filter between the encoder and the speed that the loop sees. */
double complex svl_speed_filter_at(const struct svl_cascade_gains *gains, double hz);

/* From the torque command to the current that is measured a tick later. */
double complex svl_current_loop_at(const struct svl_cascade_gains *gains, double hz);

/* `plant` goes from the torque command to the encoder's speed. */
void svl_speed_loop_curve(const struct svl_cascade_gains *gains, const struct svl_curve *plant,
                          struct svl_curve *loop);

/* The open position loop for a gain of 1/s, around the open speed loop. */
void svl_position_loop_curve(const struct svl_cascade_gains *gains,
                             const struct svl_curve *speed_loop, struct svl_curve *loop);

/* The rms torque that the encoder's steps cause. */
double svl_torque_noise_nm(const struct svl_cascade_gains *gains);
