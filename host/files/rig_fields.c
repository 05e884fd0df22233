/* Every key of a rig file: its unit, its range and its default. docs/rigs.md lists the same. */
#include "host/files/rig_draft.h"

#include <math.h>

#define TURN (2 * M_PI)
#define DEGREE (TURN / 360)
#define RPM (TURN / 60)
#define PER_KRPM (1 / (1000 * RPM))
#define KG_CM2 1e-4
#define PERCENT 0.01
#define MILLI 1e-3
#define MICRO 1e-6
#define LINE_TO_PHASE 0.5
#define FARTHEST_TURNS 1e5

#define AT(section, member) .offset = offsetof(struct svl_rig_draft_##section, member)
#define IN(unit, low, high) .scale = (unit), .min = (low), .max = (high)
#define WHOLE(low, high) IN(1, low, high), .whole = true

// clang-format off

#define FRICTION_FIELDS(section, coulomb_pct, viscous_pct)                                         \
    {"friction_pct", AT(section, friction.coulomb), IN(PERCENT, 0, 1000), .relative = true,        \
     .fallback = (coulomb_pct)},                                                                   \
    {"friction_nm", AT(section, friction.coulomb), IN(1, 0, 1e4)},                                 \
    {"stiction_ratio", AT(section, friction.stiction_ratio), IN(1, 1, 10), .fallback = 1},         \
    {"viscous_pct_per_krpm", AT(section, friction.viscous), IN(PERCENT * PER_KRPM, 0, 1000),       \
     .relative = true, .fallback = (viscous_pct)},                                                 \
    {"viscous_nm_per_krpm", AT(section, friction.viscous), IN(PER_KRPM, 0, 1e4)}

#define MASS_FIELDS                                                                                \
    {"inertia_ratio", AT(mass, inertia), IN(1, 0, 1e4), .relative = true},                         \
    {"inertia_kg_cm2", AT(mass, inertia), IN(KG_CM2, 0, 1e7)},                                     \
    {"antiresonance_hz", AT(mass, stiffness), IN(TURN, 0.1, 5000), .relative = true},              \
    {"stiffness_nm_per_rad", AT(mass, stiffness), IN(1, 1e-4, 1e9)},                               \
    {"damping_ratio", AT(mass, damping), IN(1, 0, 2), .relative = true, .fallback = 0.02},         \
    {"damping_nm_s_per_rad", AT(mass, damping), IN(1, 0, 1e5)},                                    \
    {"backlash_deg", AT(mass, backlash), IN(DEGREE, 0, 360)},                                      \
    FRICTION_FIELDS(mass, 0, 0)

#define WIRING_FIELDS                                                                              \
    {"terminal", AT(switch, terminal), .choices = terminals},                                      \
    {"contact", AT(switch, normally_closed), .choices = contacts}

static const char *const encoder_kinds[] = {"single-turn", "multi-turn", NULL};
static const char *const contacts[] = {"normally-open", "normally-closed", NULL};
static const char *const terminals[] = {
    "assigned", "DI1", "DI2", "DI3", "DI4", "DI5", "DI6", "DI7", "DI8", "DI9", "DI10", "DI11",
    "DI12", NULL,
};

static const struct svl_rig_field motor_fields[] = {
    {"rated_torque_nm", AT(motor, rated_torque), IN(1, 0.001, 5000), .required = true},
    {"rated_current_a", AT(motor, rated_current), IN(1, 0.01, 1000), .required = true},
    {"peak_current_a", AT(motor, peak_current), IN(1, 0.01, 5000), .required = true},
    {"peak_torque_nm", AT(motor, peak_current), IN(1, 0.001, 25000), .relative = true},
    {"rated_voltage_v", AT(motor, rated_voltage), IN(1, 6, 700), .fallback = 220},
    {"rated_speed_rpm", AT(motor, rated_speed), IN(RPM, 10, 30000), .required = true},
    {"max_speed_rpm", AT(motor, max_speed), IN(RPM, 10, 30000), .required = true},
    {"pole_pairs", AT(motor, pole_pairs), WHOLE(1, 100), .required = true},
    {"inertia_kg_cm2", AT(motor, inertia), IN(KG_CM2, 0.001, 1e5), .required = true},
    {"resistance_ohm", AT(motor, resistance), IN(1, 0.001, 500), .required = true},
    {"line_resistance_ohm", AT(motor, resistance), IN(LINE_TO_PHASE, 0.002, 1000)},
    {"inductance_mh", AT(motor, inductance[0]), IN(MILLI, 0.01, 1000), .sets_pair = true},
    {"line_inductance_mh", AT(motor, inductance[0]), IN(LINE_TO_PHASE * MILLI, 0.02, 2000),
     .sets_pair = true},
    {"inductance_d_mh", AT(motor, inductance[0]), IN(MILLI, 0.01, 1000), .required = true},
    {"inductance_q_mh", AT(motor, inductance[1]), IN(MILLI, 0.01, 1000), .required = true},
    {"cogging_pct", AT(motor, cogging), IN(PERCENT, 0, 50), .relative = true, .fallback = 0.5},
    {"cogging_nm", AT(motor, cogging), IN(1, 0, 1000)},
    {"cogging_per_turn", AT(motor, cogging_per_turn), WHOLE(1, 2000)},
    FRICTION_FIELDS(motor, 1, 0.5),
    {"rated_rise_k", AT(motor, rated_rise), IN(1, 0, 200), .fallback = 70},
    {"thermal_time_s", AT(motor, thermal_time), IN(1, 0.1, 7200), .fallback = 600},
    {"start_angle_deg", AT(motor, start_angle), IN(DEGREE, -360, 360), .fallback = 25},
    {0},
};

static const struct svl_rig_field encoder_fields[] = {
    {"bits", AT(encoder, resolution), WHOLE(8, 26), .relative = true, .fallback = 17},
    {"counts_per_turn", AT(encoder, resolution), WHOLE(256, 67108864)},
    {"kind", AT(encoder, multi_turn), .choices = encoder_kinds},
    {"offset_deg", AT(encoder, offset), IN(DEGREE, 0, 360), .fallback = 89},
    {0},
};

static const struct svl_rig_field stage_fields[] = {
    {"rated_current_a", AT(stage, rated_current), IN(1, 0.01, 2000)},
    {"peak_current_a", AT(stage, peak_current), IN(1, 0.01, 6000)},
    {"link_v", AT(stage, link), IN(1, 8, 1000)},
    {"capacitance_uf", AT(stage, capacitance), IN(MICRO, 10, 1e6)},
    {"source_resistance_ohm", AT(stage, source_resistance), IN(1, 0, 100)},
    {"dead_time_us", AT(stage, dead_time), IN(MICRO, 0, 4), .fallback = 1},
    {"dynamic_brake_ohm", AT(stage, dynamic_brake), IN(1, 0.01, 1000)},
    {"regen_resistance_ohm", AT(stage, regen_resistance), IN(1, 0.1, 1e4)},
    {"regen_power_w", AT(stage, regen_power), IN(1, 1, 1e5)},
    {"regen_minimum_ohm", AT(stage, regen_minimum), IN(1, 0.1, 1e4)},
    {"noise_counts", AT(stage, noise), IN(1, 0, 200), .fallback = 1.5},
    {0},
};

static const struct svl_rig_field load_fields[] = {
    MASS_FIELDS,
    {"gravity_pct", AT(mass, gravity), IN(PERCENT, -1000, 1000), .relative = true},
    {"gravity_nm", AT(mass, gravity), IN(1, -1e4, 1e4)},
    {0},
};

static const struct svl_rig_field tip_fields[] = {MASS_FIELDS, {0}};

static const struct svl_rig_field beam_fields[] = {
    {"racking_hz", AT(beam, stiffness), IN(TURN, 0.1, 5000), .relative = true},
    {"stiffness_nm_per_rad", AT(beam, stiffness), IN(1, 1e-4, 1e9)},
    {"damping_ratio", AT(beam, damping), IN(1, 0, 2), .relative = true, .fallback = 0.02},
    {"damping_nm_s_per_rad", AT(beam, damping), IN(1, 0, 1e5)},
    {0},
};

static const struct svl_rig_field brake_fields[] = {
    {"torque_pct", AT(brake, torque), IN(PERCENT, 0, 1e4), .relative = true},
    {"torque_nm", AT(brake, torque), IN(1, 0, 1e5)},
    {"engage_ms", AT(brake, engage), IN(MILLI, 0, 5000), .fallback = 35},
    {"release_ms", AT(brake, release), IN(MILLI, 0, 5000), .fallback = 20},
    {0},
};

static const struct svl_rig_field stop_fields[] = {
    {"positive_turns", AT(span, to), IN(TURN, 0, FARTHEST_TURNS)},
    {"negative_turns", AT(span, from), IN(TURN, -FARTHEST_TURNS, 0)},
    {0},
};

static const struct svl_rig_field home_fields[] = {
    {"from_turns", AT(switch, pressed.from), IN(TURN, -FARTHEST_TURNS, FARTHEST_TURNS)},
    {"to_turns", AT(switch, pressed.to), IN(TURN, -FARTHEST_TURNS, FARTHEST_TURNS)},
    WIRING_FIELDS,
    {0},
};

static const struct svl_rig_field positive_limit_fields[] = {
    {"at_turns", AT(switch, pressed.from), IN(TURN, -FARTHEST_TURNS, FARTHEST_TURNS)},
    WIRING_FIELDS,
    {0},
};

static const struct svl_rig_field negative_limit_fields[] = {
    {"at_turns", AT(switch, pressed.to), IN(TURN, -FARTHEST_TURNS, FARTHEST_TURNS)},
    WIRING_FIELDS,
    {0},
};

// clang-format on

#define SWITCH(index) ((index) * sizeof(struct svl_rig_draft_switch))
#define PART(member) offsetof(struct svl_rig_draft, member)

static const struct svl_rig_section switch_sections[] = {
    {"home", SWITCH(SVL_SWITCH_HOME), home_fields, NULL},
    {"positive_limit", SWITCH(SVL_SWITCH_POSITIVE_LIMIT), positive_limit_fields, NULL},
    {"negative_limit", SWITCH(SVL_SWITCH_NEGATIVE_LIMIT), negative_limit_fields, NULL},
    {0},
};

const struct svl_rig_section svl_rig_sections[] = {
    {"motor", PART(motor), motor_fields, NULL},
    {"stage", PART(stage), stage_fields, NULL},
    {"encoder", PART(encoder), encoder_fields, NULL},
    {"load", PART(load), load_fields, NULL},
    {"tip", PART(tip), tip_fields, NULL},
    {"beam", PART(beam), beam_fields, NULL},
    {"brake", PART(brake), brake_fields, NULL},
    {"stops", PART(stops), stop_fields, NULL},
    {"switches", PART(switches), NULL, switch_sections},
    {0},
};
