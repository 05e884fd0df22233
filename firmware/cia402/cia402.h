/* The CiA 402 drive profile: the source that commands an axis for a master, on whatever bus. */
#pragma once

#include "firmware/cia402/cyclic_position.h"
#include "firmware/cia402/homing_mode.h"
#include "firmware/cia402/profile_position.h"
#include "firmware/cia402/states.h"
#include "firmware/cia402/velocity_torque.h"

struct svl_cia402 {
    struct svl_states states;
    struct svl_cycle cycle;
    enum svl_profile_mode mode; /* in force */
    uint32_t periods_in_mode;
    int32_t refused_mode;
    bool mode_has_axis;
    bool sidelined;        /* an operator holds the axis; the owner says so after each step */
    bool offset_mentioned; /* once for each time that a mode takes the axis */
    bool start_waits;      /* the start bit rose while the power was still coming on */

    struct svl_profile_position profile_position;
    struct svl_cyclic_position cyclic_position;
    struct svl_profile_velocity profile_velocity;
    struct svl_cyclic_velocity cyclic_velocity;
    struct svl_homing_mode homing;

    uint32_t lagging_periods;
    bool lags; /* by more than the profile's own window, for its time */
    uint32_t on_target_periods;
    uint16_t mode_bits; /* 10, 12 and 13 of the statusword */
};

/*
 * From a tick, ahead of the step: a bus cycle of this many position-loop periods has begun, with
 * new commands, or else `missed`. Where the bus gives no length, pass 0, and 60C2h counts.
 */
static inline void svl_cia402_sync(struct svl_cia402 *self, uint32_t periods, bool missed)
{
    self->cycle = (struct svl_cycle){.periods = periods, .began = true, .missed = missed};
}

/* Each period of the position loop, ahead of the axis: fills in its demand. */
void svl_cia402_step(struct svl_cia402 *self, struct svl_axis *axis,
                     const struct svl_commands *commands);

/*
 * After the axis has taken its position afresh: forget the homing, and take the home offset, which
 * counts counter-clockwise here.
 */
void svl_cia402_restart_position(struct svl_cia402 *self, struct svl_axis *axis,
                                 const struct svl_commands *commands);

int32_t svl_cia402_statusword(const struct svl_cia402 *self, const struct svl_axis *axis,
                              bool link_charged);

/* Fills in the profile's part of the signals, from the axis's part. */
void svl_cia402_observe(const struct svl_cia402 *self, const struct svl_axis *axis,
                        bool link_charged, struct svl_signals *signals);
