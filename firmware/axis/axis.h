/*
 * One axis: its measurements, loops, power sequence, protections and alarms, in step.
 *
 * A source of commands (the terminals, or a drive profile) fills in the demand and reads the rest.
 * Everything here runs in ticks, but for svl_axis_configure() and what only reads.
 */
#pragma once

#include "firmware/axis/alarms.h"
#include "firmware/axis/deviation.h"
#include "firmware/axis/pilot.h"
#include "firmware/axis/power.h"
#include "firmware/axis/protection.h"
#include "firmware/axis/supply.h"
#include "firmware/motion/averager.h"
#include "firmware/motion/backlash.h"
#include "firmware/motion/homing.h"

struct svl_demand {
    bool enable;
    int32_t disable_stop; /* enum svl_stop */
    int32_t fault_stop;
    struct svl_bounds bounds;
    struct svl_order order;
};

/* What the drive tells an axis, each millisecond. */
struct svl_surroundings {
    const struct svl_supply *supply;
    uint64_t causes; /* those that the drive has found */
    uint32_t inputs;
    uint32_t outputs;
    uint32_t uptime_ms;
    int32_t bus_state; /* these two are only for the record of a fault */
    int32_t state_bits;
};

/* The user's zero, among the axis's own positions. */
struct svl_origin {
    int64_t counts;
    bool is_set;
    uint32_t changes;
    int32_t offset_units; /* what a drive profile calls this place */
};

/* Filtered values, and the outputs that follow from them. */
struct svl_gauges {
    float display_speed_rad_s;
    float reached_speed_rad_s;
    float load_pu2;
    bool torque_reached;
    uint32_t matched_ms;
    uint32_t in_position_ms;
    uint32_t outputs; /* a set of enum svl_output_function */
};

struct svl_axis {
    const struct svl_axis_config *config; /* one of the two below; the other is free to fill */
    struct svl_feedback feedback;
    struct svl_cascade cascade;
    struct svl_pilot pilot;
    struct svl_travel travel;
    struct svl_order order; /* in force while the demand's is overruled */
    struct svl_demand demand;
    struct svl_power power;
    struct svl_protection protection;
    struct svl_deviation deviation;
    struct svl_backlash backlash;
    struct svl_gauges gauges;
    struct svl_homing homing;
    struct svl_origin origin;

    float speed_rad_s; /* over the last millisecond */
    float moved_counts;
    uint64_t passing_causes; /* found since the last step, and perhaps gone by the next */
    bool tripped;            /* within a tick, ahead of the power sequence */
    bool ready;              /* would take the power, if it were enabled */
    bool overruled;
    bool led;          /* by another axis, which gives the orders while this one runs */
    bool held_off;     /* by another axis's fault */
    bool stop_overdue; /* a fault's stop has run out of time */
    bool enable_held;
    bool homed_output;
    bool returned_output;
    enum svl_encoder_request encoder_request;
    uint32_t functions; /* of the input terminals; the drive keeps these two up to date */
    uint32_t assigned_functions;

    struct svl_reporter reporter;
    struct svl_alarms alarms;
    struct svl_averager averager;
    struct svl_axis_config configs[2];
};

void svl_axis_init(struct svl_axis *self, const struct svl_model *model,
                   struct svl_reporter reporter);

/* From the background. Ticks see the old settings or the new, never a mixture. */
void svl_axis_configure(struct svl_axis *self, const struct svl_axis_settings *settings,
                        const struct svl_stage_data *stage, const struct svl_motor_data *nameplate);

/* Each tick: `tick` counts them, and so picks the loops that are due. */
void svl_axis_tick(struct svl_axis *self, uint32_t tick, const struct svl_axis_sample *sample,
                   float link_v, struct svl_axis_actuation *actuation);

/* A period ahead of each step, which has enough to do: watches the currents. */
void svl_axis_prepare(struct svl_axis *self, const struct svl_supply *supply);

/* Each millisecond, after the source has had its say. */
void svl_axis_step(struct svl_axis *self, const struct svl_surroundings *surroundings);

/* A period after each step: its outputs follow, and without power its loops come to rest. */
void svl_axis_settle(struct svl_axis *self);

/* Whether that input function is on. */
static inline bool svl_axis_input(const struct svl_axis *self, enum svl_input_function function)
{
    return (self->functions & SVL_BIT(function)) != 0;
}

/* The mode of local control, as the settings and the mode inputs have it. */
enum svl_mode svl_axis_mode(const struct svl_axis *self);

/* Clears the faults whose causes have gone. */
static inline void svl_axis_reset_alarms(struct svl_axis *self)
{
    svl_alarms_reset(&self->alarms, UINT64_MAX);
}

bool svl_axis_emergency_stop(const struct svl_axis *self);

static inline bool svl_axis_follows_within(const struct svl_axis *self, int64_t window_counts)
{
    const int64_t error_counts = self->cascade.following_error_counts;
    return error_counts < window_counts && error_counts > -window_counts;
}

bool svl_axis_in_position(const struct svl_axis *self);

static inline bool svl_axis_is_still(const struct svl_axis *self)
{
    return fabsf(self->speed_rad_s) < self->config->settings.stop.standstill_rad_s;
}
