/* Settings of the filters and compensations around the loops. All start switched off. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_NOTCH_COUNT = 4,
    SVL_SWAY_FILTER_COUNT = 2,
    SVL_NOTCH_OFF_HZ = 5000, /* from here up, as with a frequency of zero */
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
    float depth;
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
    float inertia_share;
};

/* Torques that are known in advance. Friction goes by the command's speed, not the shaft's. */
struct svl_compensation_settings {
    float gravity_pu;
    float positive_friction_pu;
    float negative_friction_pu; /* signed: usually below zero */
    float positive_rad_s;       /* friction counts beyond these two speeds */
    float negative_rad_s;       /* a magnitude */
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
};

/* The test moves of an identification: triangles of speed, there and back. */
struct svl_identification_settings {
    float speed_rad_s;
    float ramp_s;
    float wait_s;
};

/* What the drive adjusts by itself while it works. */
struct svl_adaptation_settings {
    bool inertia;
    float inertia_share; /* of each new estimate that is taken over */
    int32_t notches;     /* how many it may place, up to two... */
    int32_t first_notch; /* ...from this one on, counted from 0 */
    bool listens;        /* it finds the resonance even with no notch to place */
    float ringing_pu;    /* the swing of the torque that counts as ringing */
};
