/* How an axis stops, holds its load and guards itself. See settings.h for the units. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What an axis does when the one that it is tied to has a fault. */
enum svl_linked_stop_mode {
    SVL_LINKED_STOP_NONE,
    SVL_LINKED_STOP_FOLLOWS, /* that axis to rest, and then goes off */
    SVL_LINKED_STOP_DISABLES,
};

enum svl_brake_control {
    SVL_BRAKE_IF_FITTED, /* the motor has one, or an output has the brake function */
    SVL_BRAKE_ALWAYS,
    SVL_BRAKE_NEVER,
};

enum svl_mains_loss {
    SVL_MAINS_LOSS_RUNS_ON, /* for as long as the DC link lasts */
    SVL_MAINS_LOSS_DISABLES,
    SVL_MAINS_LOSS_STOPS_AT_ONCE, /* at zero speed, whatever the stop on a disable is */
    /* As the options of CiA 402's object 6007h. */
    SVL_MAINS_LOSS_FAULTS,
    SVL_MAINS_LOSS_DISABLES_VOLTAGE,
    SVL_MAINS_LOSS_QUICK_STOPS,
};

/* Each way to stop is an enum svl_stop. */
struct svl_stop_settings {
    int32_t disable;
    int32_t disable_sequel; /* joined to it, where a vendor has a parameter for each half */
    int32_t fault;          /* SVL_REACTION_STOP */
    int32_t power_cut;      /* SVL_REACTION_CUT: coast or dynamic brake */
    int32_t emergency;
    int32_t overtravel;
    int32_t mains_loss;    /* enum svl_mains_loss */
    int32_t without_mains; /* for SVL_MAINS_LOSS_DISABLES; SVL_STOP_USUAL: as on a disable */
    float ramp_s_per_krpm; /* the quick ramp, where no master gives one */
    float torque_pu;
    float standstill_rad_s;
    float fault_limit_s; /* a fault's stop with no ramp becomes a power cut after this; 0: never */
    float fault_hold_s;  /* the power stays on for this long after a fault's stop */
};

/* For two axes of a drive that carry one load. */
struct svl_linked_stop_settings {
    int32_t mode; /* enum svl_linked_stop_mode */
    int32_t axes; /* a mask of this axis and the other */
    float end_rad_s;
    float speed_feedforward;
};

struct svl_brake_settings {
    int32_t control;        /* enum svl_brake_control */
    float lead_s;           /* the release comes this long before the power */
    float release_s;        /* from the release until commands are followed */
    float engage_s;         /* from the engagement, at rest, until the power goes off */
    float engage_rad_s;     /* a turning motor is braked below this speed... */
    float engage_latest_s;  /* ...or after this time */
    float engage_turning_s; /* engage_s after a disable that found it turning; 0: the same */
    /* Where a stop without power is chosen, it is at zero speed. So is a fault's stop, in which the
     * brake waits for the standstill, whatever engage_rad_s and engage_latest_s are. */
    bool needs_powered_stop;
};

struct svl_protection_settings {
    int32_t following_error_counts; /* 0: not watched */
    bool following_error_in_units;
    float following_error_s;
    float overspeed_rad_s; /* 0: 120% of the motor's maximum */
    float overload_s;      /* the time to the trip, from cold, at 300% of rated current */
    float overload_pu;     /* the current that can be carried for ever, if below 1.15; 0: that */
    bool overload_derates; /* to the rated torque, in place of the trip */
    bool watch_overload;
    bool watch_stall;
    float stall_s;
    float speed_error_rad_s; /* from the command's own speed; 0: not watched, as for the next two */
    float saturation_s;      /* at the torque limit */
    float excursion_turns;   /* beyond every place that the position command has been to */
    float vibration_pu;      /* the amplitude of the torque; 0: not watched */
    float vibration_s;
    float overcurrent_share; /* of the stage's own trip level; 0: all of it */
    float reset_input_s;     /* for which it must be on */
    bool watch_runaway;
    float runaway_torque_pu;
    float runaway_speed_rad_s;
    float runaway_filter_s;
    float runaway_s;
    bool ignore_encoder_battery;
    bool ignore_turns_overflow;
    bool history_has_warnings;
    int32_t history_repeats; /* an alarm that is among this many last ones is not noted again */
    int32_t history_index;   /* which fault the history's signals show: 0 is the present one */
};
