/*
 * Ties recorders to a drive: what they can record, and where each value is found. A drive has no
 * scope until its board hands one in.
 */
#pragma once

#include "firmware/drive.h"
#include "firmware/scope/recorder.h"

/* In SI units, and positions in counts from the origin. */
enum svl_trace_source {
    SVL_TRACE_POSITION,
    SVL_TRACE_POSITION_COMMAND,
    SVL_TRACE_FOLLOWING_ERROR,
    SVL_TRACE_POSITION_UNITS, /* these two are the profile's 6064h and 607Ah */
    SVL_TRACE_TARGET_UNITS,
    SVL_TRACE_ENCODER_COUNTS,
    SVL_TRACE_SPEED,
    SVL_TRACE_SPEED_COMMAND,
    SVL_TRACE_SPEED_REFERENCE,
    SVL_TRACE_SPEED_ERROR,
    SVL_TRACE_TORQUE,
    SVL_TRACE_TORQUE_COMMAND,
    SVL_TRACE_TORQUE_FEEDFORWARD,
    SVL_TRACE_OBSERVED_LOAD,
    SVL_TRACE_OVERLOAD,
    SVL_TRACE_CURRENT_U,
    SVL_TRACE_CURRENT_V,
    SVL_TRACE_CURRENT_W,
    SVL_TRACE_CURRENT_D,
    SVL_TRACE_CURRENT_Q,
    SVL_TRACE_CURRENT_D_COMMAND,
    SVL_TRACE_CURRENT_Q_COMMAND,
    SVL_TRACE_VOLTAGE_D,
    SVL_TRACE_VOLTAGE_Q,
    SVL_TRACE_DUTY_U,
    SVL_TRACE_DUTY_V,
    SVL_TRACE_DUTY_W,
    SVL_TRACE_ELECTRICAL_ANGLE,
    SVL_TRACE_CONTROLWORD,
    SVL_TRACE_STATUSWORD,
    SVL_TRACE_MODE,
    SVL_TRACE_STATE, /* enum svl_axis_state */
    SVL_TRACE_ALARM, /* the number of the one that is shown, or 0 */
    SVL_TRACE_FAULT, /* the same, but 0 for a warning */
    SVL_TRACE_GATES,
    SVL_TRACE_BRAKE_RELEASED,

    /* The rest belong to the drive, and ignore the axis. */
    SVL_TRACE_INPUTS,
    SVL_TRACE_OUTPUTS,
    SVL_TRACE_LINK_VOLTAGE,
    SVL_TRACE_REGEN,
    SVL_TRACE_HEATSINK,

    SVL_TRACE_COUNT,
    SVL_FIRST_TRACE_OF_DRIVE = SVL_TRACE_INPUTS,
};

struct svl_pick {
    enum svl_trace_source source;
    unsigned axis;
};

struct svl_scope_plan {
    struct svl_pick channels[SVL_SCOPE_CHANNELS];
    unsigned channel_count;
    struct svl_pick trigger; /* it need not be one of the channels */
    struct svl_sweep sweep;
};

/* A value that the drive keeps nowhere as a word. It is worked out only for a sample. */
struct svl_tap {
    union svl_word (*derive)(const struct svl_drive *drive, unsigned axis,
                             const struct svl_actuation *actuation);
    unsigned axis;
    union svl_word value;
};

struct svl_scope {
    struct svl_scope *next; /* of the same drive, or NULL */
    struct svl_recorder recorder;
    unsigned tap_count;
    struct svl_tap taps[SVL_SCOPE_CHANNELS + 1];
};

/* After each svl_drive_init(). The scopes must last, and have their recorders set up. */
static inline void svl_drive_attach_scopes(struct svl_drive *drive, struct svl_scope *first)
{
    atomic_signal_fence(memory_order_release);
    drive->scopes = first;
}

enum svl_word_kind svl_trace_kind(enum svl_trace_source source);

/* From the background. False, and stopped, if the plan does not suit the drive or the ring. */
bool svl_scope_arm(struct svl_scope *self, const struct svl_drive *drive,
                   const struct svl_scope_plan *plan);

void svl_scope_sample(struct svl_scope *self, const struct svl_drive *drive,
                      const struct svl_actuation *actuation);

/* At the end of each tick. */
static inline void svl_drive_tick_scopes(const struct svl_drive *drive,
                                         const struct svl_actuation *actuation)
{
    for (struct svl_scope *scope = drive->scopes; scope != NULL; scope = scope->next) {
        if (svl_recorder_is_due(&scope->recorder)) {
            svl_scope_sample(scope, drive, actuation);
        }
    }
}
