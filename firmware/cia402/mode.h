/* What the modes of operation share. Each is a function that runs in each position-loop period. */
#pragma once

#include "firmware/base/commands.h"
#include "firmware/base/timebase.h"
#include "firmware/cia402/units.h"
#include "firmware/cia402/words.h"

/* The bus's last word on its cycle. */
struct svl_cycle {
    uint32_t periods; /* 0: the bus has not said */
    bool began;       /* since the last period */
    bool missed;      /* it brought no new commands */
};

struct svl_mode_context {
    struct svl_axis *axis;
    const struct svl_commands *commands;
    struct svl_cycle cycle;
    uint16_t controlword;
    bool entered; /* in this period, the mode has taken the axis */
    bool started; /* the controlword's start bit has risen */
    bool halted;

    /* It comes with the master's rates filled in, and as a stop: the halt, or else to hold. */
    struct svl_order *order;
};

/* What a mode has to say for the statusword. */
struct svl_mode_report {
    bool on_target;
    float settle_s; /* for which that must last, to count as reached */
    uint16_t bits;  /* 12 and 13 */
};

static inline bool svl_is_near(const struct svl_axis *axis, int64_t target_counts)
{
    const int64_t off_by = target_counts - axis->feedback.position_counts;
    const int64_t window = axis->config->settings.position.window_counts;
    return off_by <= window && off_by >= -window;
}

static inline bool svl_has_stopped(const struct svl_axis *axis)
{
    return axis->pilot.phase == SVL_PILOT_RESTING && svl_axis_is_still(axis);
}

/* As svl_persists(), in periods of the position loop. */
static inline bool svl_lasts(uint32_t *periods, bool condition, float time_s)
{
    return svl_persists(periods, condition, time_s * (SVL_POSITION_HZ / (float)SVL_SEQUENCE_HZ));
}
