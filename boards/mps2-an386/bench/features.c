#include "boards/mps2-an386/bench/features.h"

#include "boards/mps2-an386/stand/stand.h"

#define AT(path) offsetof(struct svl_axis_settings, path)

/* Mild values, with which the bare motor stays stable. */
static const struct {
    size_t offset;
    float value;
} SETTINGS[] = {
    {AT(gear.numerator), 7},
    {AT(gear.denominator), 3},
    {AT(gain.current_filter_s), 1e-5f},
    {AT(gain.speed_filter_hz), 3000},
    {AT(gain.speed_feedforward), 0.5f},
    {AT(gain.torque_feedforward), 0.5f},
    {AT(gain.bias_rad_s), 0.1f},
    {AT(second_gain.position_per_s), 60},
    {AT(second_gain.speed_rad_s), 350},
    {AT(second_gain.speed_integral_s), 0.02f},
    {AT(second_gain.speed_filter_hz), 3000},
    {AT(second_gain.torque_filter_s), 2e-4f},
    {AT(switching.enabled), 1},
    {AT(switching.rule[0].condition), SVL_SWITCH_ON_COMMAND_AND_SPEED},
    {AT(switching.rule[0].level), 50},
    {AT(switching.rule[1].condition), SVL_SWITCH_ACROSS_SPEEDS},
    {AT(switching.rule[1].level), 100},
    {AT(switching.rule[1].hysteresis), 50},
    {AT(switching.position_time_s), 0.005f},
    {AT(weakening.enable), 1},
    {AT(filter.damping.frequency_hz), 800},
    {AT(filter.damping.gain), 0.1f},
    {AT(filter.damping.enabled), 1},
    {AT(filter.second_damping.frequency_hz), 1200},
    {AT(filter.second_damping.gain), 0.1f},
    {AT(filter.second_damping.enabled), 1},
    {AT(filter.low_pass_damping), 0.7f},
    {AT(filter.low_pass_s), 1e-4f},
    {AT(model.gain_per_s), 300},
    {AT(model.enabled), 1},
    {AT(observer.share), 0.3f},
    {AT(compensation.gravity_pu), 0.01f},
    {AT(compensation.positive_friction_pu), 0.01f},
    {AT(compensation.negative_friction_pu), -0.01f},
    {AT(compensation.friction_filter_s), 0.001f},
    {AT(compensation.viscous_pu_s), 1e-5f},
    {AT(compensation.cogging_per_turn), 60},
    {AT(compensation.cogging_sine_pu), 0.005f},
    {AT(adaptation.inertia), 1},
    {AT(adaptation.listens), 1},
    {AT(adaptation.sway), 1},
    {AT(position.smoothing_s), 0.001f},
    {AT(position.averaging_s), 0.002f},
    {AT(position.backlash_units), 5},
    {AT(position.backlash_filter_s), 0.001f},
    {AT(speed.smoothing_s), 0.001f},
};

void svl_switch_everything_on(void)
{
    for (size_t i = 0; i < SVL_COUNT_OF(SETTINGS); i++) {
        svl_stand_set(svl_stand_setting(SETTINGS[i].offset), SETTINGS[i].value);
    }
    for (size_t i = 0; i < SVL_NOTCH_COUNT; i++) {
        const size_t offset =
            AT(filter.notch[0].frequency_hz) + i * sizeof(struct svl_notch_settings);
        svl_stand_set(svl_stand_setting(offset), 1500.0f + 500.0f * (float)i);
    }
    for (size_t i = 0; i < SVL_SWAY_FILTER_COUNT; i++) {
        const size_t offset =
            AT(filter.sway[0].frequency_hz) + i * sizeof(struct svl_sway_settings);
        svl_stand_set(svl_stand_setting(offset), 150.0f + 10.0f * (float)i);
    }
}
