/*
 * The three loops, one inside the other. The owner sets the reference and calls each step at its
 * rate. Positions, speeds and torques have the user's sign; only the current loop has the motor's.
 */
#pragma once

#include "firmware/control/compensation.h"
#include "firmware/control/current_loop.h"
#include "firmware/control/position_loop.h"
#include "firmware/control/shaper.h"
#include "firmware/control/speed_loop.h"
#include "firmware/control/switching.h"
#include "firmware/control/weakening.h"

/* The outermost loop that is closed. */
enum svl_loop {
    SVL_LOOP_NONE,
    SVL_LOOP_TORQUE,
    SVL_LOOP_SPEED,
    SVL_LOOP_POSITION
};

struct svl_reference {
    enum svl_loop loop;
    int64_t position_counts;
    float speed_rad_s; /* in the position loop, the speed of that position */
    float speed_offset_rad_s;
    float torque_nm; /* in the outer loops, an offset */
    struct svl_range speed_limit_rad_s;
    struct svl_range torque_limit_nm;
};

/* Test signals, which a measurement adds inside the loops. They stay until it takes them away. */
struct svl_injection {
    float speed_rad_s; /* to the speed loop's command */
    float torque_nm;   /* to the speed loop's output, past its filters and limits; in any tick */

    /* These take the place of what the loops ask for, and of the encoder's electrical angle. */
    bool sets_current;
    bool sets_phase;
    struct svl_dq current_a;
    uint32_t phase;
};

struct svl_cascade_gains {
    struct svl_shaper_gains shaper;
    struct svl_compensation_gains compensation;
    float counts_per_rad;
    struct svl_position_gains position;
    struct svl_speed_gains speed;
    struct svl_switching_gains switching;
    struct svl_current_gains current;
    struct svl_weakening_gains weakening;
    float electrical_per_mechanical; /* pole pairs, signed by the direction */
    float current_a_per_nm;          /* likewise signed */
    float max_speed_rad_s;
    float peak_current_a;
};

struct svl_cascade {
    struct svl_reference reference;
    struct svl_injection injection;
    bool gain_input; /* the owner keeps these two up to date, for gain switching */
    bool in_position;
    struct svl_switching switching;
    struct svl_shaper shaper;
    struct svl_compensation compensation;
    float known_load_nm;
    float model_torque_nm;
    struct svl_position_loop position;
    struct svl_speed_loop speed;
    struct svl_current_loop current;
    float field_rad_s; /* the electrical speed, bounded for the current loop */
    int64_t following_error_counts;
    float speed_command_rad_s;
    struct svl_range torque_limit_nm;
};

void svl_cascade_gains_derive(struct svl_cascade_gains *self,
                              const struct svl_axis_settings *settings,
                              const struct svl_stage_data *stage);

void svl_cascade_position_step(struct svl_cascade *self, const struct svl_cascade_gains *gains,
                               int64_t position_counts, uint32_t turn_phase, float link_v);

void svl_cascade_speed_step(struct svl_cascade *self, const struct svl_cascade_gains *gains,
                            float moved_counts);

/* Each tick with the power on, ahead of the current loop. */
static inline void svl_cascade_ask_for_current(struct svl_cascade *self,
                                               const struct svl_cascade_gains *gains)
{
    self->current.reference_a.q =
        (self->speed.torque_nm + self->injection.torque_nm) * gains->current_a_per_nm;
    if (self->injection.sets_current) {
        self->current.reference_a = self->injection.current_a;
    }
}

/* Opens every loop, and forgets what they had built up. */
void svl_cascade_rest(struct svl_cascade *self);

static inline float svl_cascade_electrical_rad_s(const struct svl_cascade *self,
                                                 const struct svl_cascade_gains *gains)
{
    return self->speed.speed_rad_s * gains->electrical_per_mechanical;
}
