/* All that the firmware is told about a rig. The mechanics are not part of it. */
#include "sim/plant/plant.h"

static struct svl_stage_data stage_data(const struct svl_rig_stage *stage)
{
    return (struct svl_stage_data){
        .rated_current_a = stage->rated_current_a,
        .peak_current_a = stage->peak_current_a,
        .current_a_per_count = svl_converter_a_per_count(stage),
        .link_v_per_count = svl_converter_v_per_count(stage),
        .link_nominal_v = stage->link_v,
        .dead_time_s = stage->dead_time_s,
        .regen_resistance_ohm = stage->regen_resistance_ohm,
        .regen_power_w = stage->regen_power_w,
        .regen_minimum_ohm = stage->regen_minimum_ohm,
    };
}

static struct svl_motor_data motor_data(const struct svl_rig *rig)
{
    const struct svl_rig_motor *motor = &rig->motor;
    const float phase_peak_v_per_krpm =
        svl_motor_magnet_wb(motor) * (float)motor->pole_pairs * (1000.0f * SVL_RPM);
    return (struct svl_motor_data){
        .rated_voltage_v = motor->rated_voltage_v,
        .rated_current_a = motor->rated_current_a,
        .peak_current_a = motor->peak_current_a,
        .rated_torque_nm = motor->rated_torque_nm,
        .rated_speed_rad_s = motor->rated_speed_rad_s,
        .max_speed_rad_s = motor->max_speed_rad_s,
        .inertia_kg_m2 = motor->inertia_kg_m2,
        .resistance_ohm = motor->resistance_ohm,
        .inductance_d_h = motor->inductance_d_h,
        .inductance_q_h = motor->inductance_q_h,
        .back_emf_v_per_krpm = phase_peak_v_per_krpm * (SVL_SQRT3 / SVL_SQRT2),
        .pole_pairs = motor->pole_pairs,
        .counts_per_turn = rig->encoder.counts_per_turn,
        .encoder_offset_counts = svl_shaft_encoder_offset_counts(&rig->encoder),
        .encoder_kind = rig->encoder.multi_turn ? SVL_ENCODER_MULTI_TURN : SVL_ENCODER_SINGLE_TURN,
        .has_brake = rig->brake.torque_nm > 0.0f,
    };
}

void svl_rig_nameplate(const struct svl_rig *rig, struct svl_nameplate *nameplate)
{
    nameplate->stage = stage_data(&rig->stage);
    for (unsigned n = 0; n < SVL_MAX_AXES; n++) {
        nameplate->motor[n] = motor_data(rig);
    }
}
