/* The choices that CiA 402 leaves to the vendor. See settings.h for the units. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "firmware/base/commands.h"

/* When a running axis takes a new mode of operation. */
enum svl_mode_change {
    SVL_CHANGE_AT_ONCE,
    SVL_CHANGE_UNLESS_HOMING,
    SVL_CHANGE_AT_REST,
    SVL_CHANGE_AFTER_RAMP, /* a mode of velocity or torque stops first; and never during homing */
    SVL_CHANGE_OR_DROP,    /* at rest; a request at another time is forgotten, and does not wait */
};

/* The upper half of 60FDh. */
enum svl_inputs_layout {
    SVL_INPUTS_PLAIN,      /* six inputs, a gap, and the two probes */
    SVL_INPUTS_WITH_INDEX, /* the index, the probes, a gap, three inputs, both limits of torque */
};

enum svl_probe_source {
    SVL_PROBE_INPUT_1,
    SVL_PROBE_INPUT_2,
    SVL_PROBE_INDEX,
    SVL_PROBE_HOME_SWITCH
};

/* CiA 402. Each way to stop is an enum svl_stop; unless it holds, stop.disable says what follows.
 */
struct svl_profile_settings {
    int32_t quick_stop;
    int32_t shutdown_stop;
    int32_t voltage_stop; /* on the command to disable the voltage */
    int32_t disable_stop;
    int32_t halt_stop;
    int32_t fault_stop;
    /* Unless SVL_STOP_USUAL, these replace the method of a quick stop or a halt in some modes. */
    int32_t cyclic_quick_stop; /* in csp */
    int32_t cyclic_halt_stop;
    int32_t torque_quick_stop; /* in pt and cst */
    int32_t torque_halt_stop;

    bool buffers_target;   /* csp follows the target of the cycle before */
    int32_t jumps_allowed; /* cycles in a row in which csp may ask for more than the top speed */
    int32_t inputs_layout; /* enum svl_inputs_layout */
    int32_t mode_change;   /* enum svl_mode_change */
    float mode_interval_s; /* the least time between two changes of mode */
    bool keeps_mode;       /* mode 0 changes nothing */
    bool halts_cyclic_modes;
    bool zero_is_no_limit;          /* in 607Fh, 60C5h and 60C6h */
    bool homes_unpowered;           /* on the present position, where nothing has to move */
    bool cyclic_modes_omit_reached; /* bit 10 of the statusword stays off in them */
    bool cyclic_modes_unbounded;    /* 607Fh does not limit them */
    bool bounds_only_torque_modes;  /* 607Fh limits no others */
    bool reports_torque_limit;      /* bit 11 is on at it, and bit 12 of the cyclic modes off */
    bool shows_every_limit;         /* bit 11 is on at a limit of torque or speed, in every mode */
    bool adds_home_offset;          /* 607Ch moves the units' zero, and not that of the counts */
    uint32_t lag_window_units;      /* for bit 13 alone, with no alarm; the largest is none */
    float lag_s;
    bool invert_position;
    bool invert_velocity;
    bool invert_torque;
    bool offsets_have_own_polarity; /* that of velocity or torque; else that of the mode's target */
    float velocity_window_units_s;  /* the wider of these two counts */
    float velocity_window_rad_s;
    float velocity_window_s;
    float velocity_threshold_units_s;
    float velocity_threshold_s;
    bool torque_reached_by_threshold; /* the target is reached with the torque-reached output */
    int32_t period_value; /* of interpolation, where the bus has no cycle: value * 10^exponent s */
    int32_t period_exponent;
    int32_t homed_bits;                    /* of the statusword, set once the axis has an origin */
    int32_t probe_source[SVL_PROBE_COUNT]; /* enum svl_probe_source, where 60B8h leaves it open */
};
