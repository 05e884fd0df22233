/*
 * A rig while its files are being read: each value as it was last given, and where. Values that
 * are relative to the motor stay so until every layer is in, so that they follow the final motor.
 *
 * Private to the rig_*.c files; everyone else uses rig_file.h.
 */
#pragma once

#include <stddef.h>

#include "host/files/yaml.h"
#include "sim/plant/rig.h"

/* One key of a rig file. Keys with the same offset are other ways to give the same value. */
struct svl_rig_field {
    const char *key;
    size_t offset; /* of its struct svl_rig_value, within the section's struct */
    double scale;  /* from the key's unit to SI */
    double min;
    double max;
    double fallback;            /* in the key's unit; 0 for none */
    const char *const *choices; /* if set, the value is an index into these words */
    bool whole;
    bool relative;  /* what to is up to svl_rig_resolve() */
    bool sets_pair; /* also gives the value that follows */
    bool required;  /* of a file that brings its own motor */
};

/* A mapping of a rig file. Both lists end with a null key. */
struct svl_rig_section {
    const char *key;
    size_t offset; /* within its parent's struct */
    const struct svl_rig_field *fields;
    const struct svl_rig_section *sections;
};

/* A later layer overrides an earlier one. */
enum svl_rig_layer {
    SVL_RIG_DEFAULTS,
    SVL_RIG_MODEL,
    SVL_RIG_PICKED,
    SVL_RIG_BASE,
    SVL_RIG_FILE,
};

struct svl_rig_value {
    double si;
    const struct svl_rig_field *field; /* NULL: there is no value */
    struct svl_place place;
    enum svl_rig_layer layer;
};

struct svl_rig_draft_friction {
    struct svl_rig_value coulomb, stiction_ratio, viscous;
};

struct svl_rig_draft_motor {
    struct svl_rig_draft_friction friction;
    struct svl_rig_value rated_voltage, rated_current, peak_current, rated_torque;
    struct svl_rig_value rated_speed, max_speed, inertia, pole_pairs;
    struct svl_rig_value resistance, inductance[2]; /* d, q */
    struct svl_rig_value cogging, cogging_per_turn, rated_rise, thermal_time, start_angle;
};

struct svl_rig_draft_encoder {
    struct svl_rig_value resolution, multi_turn, offset;
};

struct svl_rig_draft_stage {
    struct svl_rig_value rated_current, peak_current, link, capacitance, source_resistance;
    struct svl_rig_value dead_time, dynamic_brake, noise;
    struct svl_rig_value regen_resistance, regen_power, regen_minimum;
};

struct svl_rig_draft_mass {
    struct svl_rig_draft_friction friction;
    struct svl_rig_value inertia, stiffness, damping, backlash;
    struct svl_rig_value gravity; /* only of the load */
};

struct svl_rig_draft_beam {
    struct svl_rig_value stiffness, damping;
};

struct svl_rig_draft_brake {
    struct svl_rig_value torque, engage, release;
};

struct svl_rig_draft_span {
    struct svl_rig_value from, to;
};

struct svl_rig_draft_switch {
    struct svl_rig_draft_span pressed;
    struct svl_rig_value terminal, normally_closed;
};

struct svl_rig_draft {
    struct svl_rig_draft_motor motor;
    struct svl_rig_draft_encoder encoder;
    struct svl_rig_draft_stage stage;
    struct svl_rig_draft_mass load;
    struct svl_rig_draft_mass tip;
    struct svl_rig_draft_beam beam;
    struct svl_rig_draft_brake brake;
    struct svl_rig_draft_span stops;
    struct svl_rig_draft_switch switches[SVL_SWITCH_COUNT];
};

/* The sections at the top of a rig file, over a struct svl_rig_draft. The motor is first. */
extern const struct svl_rig_section svl_rig_sections[];

/* Holds the defaults, and no motor yet. */
void svl_rig_draft_init(struct svl_rig_draft *self);

/* Lays a file's values over those so far. The draft keeps pointers to the file's name. */
bool svl_rig_draft_read(struct svl_rig_draft *self, const struct svl_yaml *file,
                        enum svl_rig_layer layer, struct svl_error *error);

/* Makes every value absolute, and sizes what the power stage leaves open to the motor. */
struct svl_rig svl_rig_resolve(const struct svl_rig_draft *draft);

/* Refuses values that contradict each other, or that are too fast for the plant's tick. */
bool svl_rig_check(const struct svl_rig_draft *draft, const struct svl_rig *rig,
                   struct svl_error *error);
