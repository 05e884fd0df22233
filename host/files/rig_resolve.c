/* From the values as the files gave them to the absolute ones that the plant takes. */
#include "host/files/rig_draft.h"

#include <math.h>

/* The proportions of a small mains-fed drive, for a power stage that is sized to its motor. */
#define LINK_PER_RATED_VOLTAGE (310.0 / 220.0)
#define RATED_CURRENT_MARGIN 1.4
#define PEAK_CURRENT_MARGIN 1.2
#define LINK_STORAGE_S 0.0434 /* C times the link voltage, over the rated current */
#define SOURCE_SAG_SHARE 0.013
#define REGEN_CURRENT_SHARE 0.5 /* of the peak current */
#define REGEN_POWER_SHARE 0.032
#define REGEN_MINIMUM_SHARE 0.8
#define DYNAMIC_BRAKE_VOLTAGE_SHARE (1.0 / 3) /* at the peak current */

#define COGGING_PER_POLE_PAIR 12 /* 10 poles in 12 slots give 60 a turn */

static float given_or(const struct svl_rig_value *value, double otherwise)
{
    return (float)(value->field != NULL ? value->si : otherwise);
}

static float given(const struct svl_rig_value *value)
{
    return given_or(value, 0);
}

static bool is_relative(const struct svl_rig_value *value)
{
    return value->field != NULL && value->field->relative;
}

static float times_if_relative(const struct svl_rig_value *value, double basis)
{
    return (float)(is_relative(value) ? value->si * basis : value->si);
}

static struct svl_rig_friction friction_of(const struct svl_rig_draft_friction *draft,
                                           double rated_nm)
{
    const float coulomb_nm = times_if_relative(&draft->coulomb, rated_nm);
    return (struct svl_rig_friction){
        .coulomb_nm = coulomb_nm,
        .breakaway_nm = coulomb_nm * given(&draft->stiction_ratio),
        .viscous_nm_s_per_rad = times_if_relative(&draft->viscous, rated_nm),
    };
}

static struct svl_rig_motor motor_of(const struct svl_rig_draft_motor *draft)
{
    const double rated_nm = draft->rated_torque.si;
    return (struct svl_rig_motor){
        .rated_voltage_v = given(&draft->rated_voltage),
        .rated_current_a = given(&draft->rated_current),
        .peak_current_a =
            times_if_relative(&draft->peak_current, draft->rated_current.si / rated_nm),
        .rated_torque_nm = given(&draft->rated_torque),
        .rated_speed_rad_s = given(&draft->rated_speed),
        .max_speed_rad_s = given(&draft->max_speed),
        .inertia_kg_m2 = given(&draft->inertia),
        .resistance_ohm = given(&draft->resistance),
        .inductance_d_h = given(&draft->inductance[0]),
        .inductance_q_h = given(&draft->inductance[1]),
        .pole_pairs = (int32_t)draft->pole_pairs.si,
        .cogging_nm = times_if_relative(&draft->cogging, rated_nm),
        .cogging_per_turn = (int32_t)given_or(&draft->cogging_per_turn,
                                              COGGING_PER_POLE_PAIR * draft->pole_pairs.si),
        .friction = friction_of(&draft->friction, rated_nm),
        .rated_rise_k = given(&draft->rated_rise),
        .thermal_time_s = given(&draft->thermal_time),
    };
}

static struct svl_rig_encoder encoder_of(const struct svl_rig_draft_encoder *draft)
{
    const int32_t resolution = (int32_t)draft->resolution.si;
    return (struct svl_rig_encoder){
        .counts_per_turn = is_relative(&draft->resolution) ? 1 << resolution : resolution,
        .offset_rad = (float)fmod(draft->offset.si, 2 * M_PI),
        .multi_turn = draft->multi_turn.si != 0,
    };
}

static struct svl_rig_stage stage_of(const struct svl_rig_draft_stage *draft,
                                     const struct svl_rig_motor *motor)
{
    const float link_v = given_or(&draft->link, LINK_PER_RATED_VOLTAGE * motor->rated_voltage_v);
    const float rated_a =
        given_or(&draft->rated_current, fmin(RATED_CURRENT_MARGIN * motor->rated_current_a,
                                             given_or(&draft->peak_current, INFINITY)));
    const float peak_a =
        given_or(&draft->peak_current, fmax(PEAK_CURRENT_MARGIN * motor->peak_current_a, rated_a));
    const float regen_ohm =
        given_or(&draft->regen_resistance,
                 fmax(link_v / (REGEN_CURRENT_SHARE * peak_a), given(&draft->regen_minimum)));
    return (struct svl_rig_stage){
        .rated_current_a = rated_a,
        .peak_current_a = peak_a,
        .link_v = link_v,
        .capacitance_f = given_or(&draft->capacitance, LINK_STORAGE_S * rated_a / link_v),
        .source_resistance_ohm =
            given_or(&draft->source_resistance, SOURCE_SAG_SHARE * link_v / rated_a),
        .dead_time_s = given(&draft->dead_time),
        .dynamic_brake_ohm =
            given_or(&draft->dynamic_brake, DYNAMIC_BRAKE_VOLTAGE_SHARE * link_v / peak_a),
        .regen_resistance_ohm = regen_ohm,
        .regen_power_w = given_or(&draft->regen_power, REGEN_POWER_SHARE * link_v * rated_a),
        .regen_minimum_ohm = given_or(&draft->regen_minimum, REGEN_MINIMUM_SHARE * regen_ohm),
        .noise_counts = given(&draft->noise),
    };
}

/* carried_kg_m2 is joined rigidly behind the mass, and so swings on the same spring. */
static struct svl_rig_mass mass_of(const struct svl_rig_draft_mass *draft,
                                   const struct svl_rig_motor *motor, double carried_kg_m2)
{
    const float inertia_kg_m2 = times_if_relative(&draft->inertia, motor->inertia_kg_m2);
    const double swinging_kg_m2 = inertia_kg_m2 + carried_kg_m2;
    const float stiffness =
        times_if_relative(&draft->stiffness, draft->stiffness.si * swinging_kg_m2);
    return (struct svl_rig_mass){
        .inertia_kg_m2 = inertia_kg_m2,
        .stiffness_nm_per_rad = stiffness,
        .damping_nm_s_per_rad =
            times_if_relative(&draft->damping, 2 * sqrt(stiffness * swinging_kg_m2)),
        .backlash_rad = given(&draft->backlash),
        .friction = friction_of(&draft->friction, motor->rated_torque_nm),
    };
}

/* The two sides swing against each other, so the spring feels half of one side's inertia. */
static struct svl_rig_beam beam_of(const struct svl_rig_draft_beam *draft,
                                   const struct svl_rig *rig)
{
    const double reduced_kg_m2 =
        0.5 * (rig->motor.inertia_kg_m2 + rig->load.inertia_kg_m2 + rig->tip.inertia_kg_m2);
    const float stiffness =
        times_if_relative(&draft->stiffness, draft->stiffness.si * reduced_kg_m2);
    return (struct svl_rig_beam){
        .stiffness_nm_per_rad = stiffness,
        .damping_nm_s_per_rad =
            times_if_relative(&draft->damping, 2 * sqrt(stiffness * reduced_kg_m2)),
    };
}

static bool has_an_end(const struct svl_rig_draft_span *draft)
{
    return draft->from.field != NULL || draft->to.field != NULL;
}

static struct svl_rig_span span_of(const struct svl_rig_draft_span *draft)
{
    return (struct svl_rig_span){given_or(&draft->from, -INFINITY), given_or(&draft->to, INFINITY)};
}

struct svl_rig svl_rig_resolve(const struct svl_rig_draft *draft)
{
    const struct svl_rig_motor motor = motor_of(&draft->motor);
    const struct svl_rig_mass tip = mass_of(&draft->tip, &motor, 0);
    struct svl_rig rig = {
        .motor = motor,
        .encoder = encoder_of(&draft->encoder),
        .stage = stage_of(&draft->stage, &motor),
        .load = mass_of(&draft->load, &motor, tip.stiffness_nm_per_rad > 0 ? 0 : tip.inertia_kg_m2),
        .tip = tip,
        .gravity_nm = times_if_relative(&draft->load.gravity, motor.rated_torque_nm),
        .brake =
            {
                .torque_nm = times_if_relative(&draft->brake.torque, motor.rated_torque_nm),
                .engage_s = given(&draft->brake.engage),
                .release_s = given(&draft->brake.release),
            },
        .start_angle_rad = given(&draft->motor.start_angle),
        .has_stops = has_an_end(&draft->stops),
        .travel = span_of(&draft->stops),
    };
    rig.beam = beam_of(&draft->beam, &rig);
    for (unsigned n = 0; n < SVL_SWITCH_COUNT; n++) {
        const struct svl_rig_draft_switch *fitting = &draft->switches[n];
        rig.switches[n].fitted = has_an_end(&fitting->pressed);
        rig.switches[n].pressed = span_of(&fitting->pressed);
        rig.wiring[n].terminal = (uint8_t)fitting->terminal.si;
        rig.wiring[n].normally_closed = fitting->normally_closed.si != 0;
    }
    return rig;
}
