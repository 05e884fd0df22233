/* Settings of the filters and compensations around the loops. All start switched off. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_NOTCH_COUNT = 4,
    SVL_SWAY_FILTER_COUNT = 6,
    SVL_NOTCH_OFF_HZ = 5000, /* from here up, as with a frequency of zero */
};

/* As gain.automatic: the groups are those of gain.custom_groups. */
enum {
    SVL_CUSTOM_GROUPS = -1
};

/* Each is as its namesake among the first gains. */
struct svl_second_gain_settings {
    float position_per_s;
    float position_share; /* of the first position gain, on top of that */
    float speed_rad_s;
    float speed_integral_s;
    bool without_integral;
    float speed_filter_hz;
    float torque_filter_s;
};

/* When the second gains hold. The unit of a level is the one that vendors agree on. */
enum svl_switch_condition {
    SVL_SWITCH_NEVER,
    SVL_SWITCH_ALWAYS,
    SVL_SWITCH_ON_INPUT,
    SVL_SWITCH_ON_TORQUE,        /* percent of the rated one */
    SVL_SWITCH_ON_ACCELERATION,  /* of the command, 10 rpm/s */
    SVL_SWITCH_ON_SPEED_COMMAND, /* rpm, as for the other speeds */
    SVL_SWITCH_ACROSS_SPEEDS,    /* the sets blend as that command crosses the hysteresis */

    /* These need the position loop. */
    SVL_SWITCH_ON_ERROR, /* counts */
    SVL_SWITCH_ON_COMMAND,
    SVL_SWITCH_OUT_OF_POSITION,
    SVL_SWITCH_ON_SPEED,
    SVL_SWITCH_ON_COMMAND_AND_SPEED, /* from the command's start until the shaft is slow too */
    SVL_FIRST_POSITION_SWITCH = SVL_SWITCH_ON_ERROR,
};

/* By the outermost loop that is closed. */
enum svl_switch_rule_number {
    SVL_RULE_OF_POSITION,
    SVL_RULE_OF_SPEED,
    SVL_RULE_OF_TORQUE,
    SVL_SWITCH_RULE_COUNT,
};

struct svl_switch_rule_settings {
    int32_t condition; /* enum svl_switch_condition */
    float level;
    float hysteresis; /* to each side of it */
    float delay_s;    /* of the return to the first gains */
};

struct svl_switching_settings {
    bool enabled; /* else the gain input takes the integral action away */
    struct svl_switch_rule_settings rule[SVL_SWITCH_RULE_COUNT];
    float position_time_s; /* in which the position gain goes to the higher of its two values */
};

/* On the torque command. */
struct svl_notch_settings {
    float frequency_hz;
    float width; /* between its half-power points, over its frequency */
    float depth; /* the gain left at its frequency: 0 is the deepest */
};

/* Takes a frequency out of the position command, so that a slender load is not set swaying. */
struct svl_sway_settings {
    bool off; /* whatever its frequency */
    float frequency_hz;
    float depth;       /* the damping ratio of the sway that it cancels */
    float haste_hz;    /* its poles lie this much higher: less delay, and harder acceleration */
    int32_t direction; /* +1 or -1: only moves that way go through it */
};

/* Active damping: the speed feedback gets more weight around one frequency. */
struct svl_damping_settings {
    bool enabled;
    float frequency_hz;
    float gain;
};

/* The loops follow a model that follows the command, and get its speed and torque fed forward. */
struct svl_model_following_settings {
    bool enabled;
    float gain_per_s; /* the model lags by the speed over this */
    float inertia_share;
    float speed_feedforward;
    float positive_torque_feedforward;
    float negative_torque_feedforward;
};

/* Estimates the torque that the inertia does not explain, and adds a share of it to the command. */
struct svl_observer_settings {
    float share;
    float bandwidth_rad_s;
    float filter_s; /* adds to the time constant of that bandwidth */
    float inertia_share;
};

/* Torques that are known in advance. */
struct svl_compensation_settings {
    float gravity_pu;
    float positive_friction_pu;
    float negative_friction_pu; /* signed: usually below zero */
    float positive_rad_s;       /* friction counts beyond these two speeds */
    float negative_rad_s;       /* a magnitude */
    bool friction_by_shaft;     /* by its speed, and not by the command's */
    float friction_filter_s;
    float viscous_pu_s;       /* for each rad/s */
    int32_t cogging_per_turn; /* of the encoder's own angle */
    float cogging_sine_pu;
    float cogging_cosine_pu;
};

struct svl_filter_settings {
    struct svl_notch_settings notch[SVL_NOTCH_COUNT];
    struct svl_sway_settings sway[SVL_SWAY_FILTER_COUNT];
    struct svl_damping_settings damping;
    struct svl_damping_settings second_damping;
    float notch_off_hz; /* where a vendor's notches go off below SVL_NOTCH_OFF_HZ; 0: they do not */
    float low_pass_s;   /* of second order, on the torque command: one over its corner; 0 is off */
    float low_pass_damping;
};

/* The test moves of an identification: triangles of speed, there and back. */
struct svl_identification_settings {
    float speed_rad_s;
    float ramp_s;
    float wait_s;
    float most_turns; /* the speed is lowered to stay within this travel; 0: no limit */
};

/* What the drive adjusts by itself while it works. */
struct svl_adaptation_settings {
    bool inertia;
    float inertia_share;  /* of each new estimate that is taken over */
    bool gravity;         /* it takes that over too... */
    float friction_share; /* ...and compensates this much of the friction; 0 leaves it alone */
    bool sway; /* the first sway filter gets the frequency that is left ringing after a move */
    int32_t notches;     /* how many it may place, up to two... */
    int32_t first_notch; /* ...from this one on, counted from 0 */
    bool listens;        /* it finds the resonance even with no notch to place */
    float ringing_pu;    /* the swing of the torque that counts as ringing */
};
