#include "firmware/control/current_loop.h"

#include "firmware/base/timebase.h"
#include "firmware/control/modulation.h"

/* The duties start one tick after the sample, and their middle is half a tick later. */
static const float OUTPUT_DELAY_S = 1.5f * SVL_TICK_S;
void svl_current_gains_derive(struct svl_current_gains *self,
                              const struct svl_axis_settings *settings, float dead_time_s)
{
    const struct svl_motor_data *motor = &settings->motor;
    const struct svl_dq inductance = {motor->inductance_d_h, motor->inductance_q_h};
    const struct svl_dq rise = {SVL_TICK_S / inductance.d, SVL_TICK_S / inductance.q};

    /* The share of the error to remove in a tick: 1 - exp(-wT), in its bilinear form. */
    const float turn = settings->gain.current_bandwidth_rad_s * SVL_TICK_S;
    const float share = svl_min(turn / (1.0f + 0.5f * turn), 1.0f);

    const float phase_peak_v_per_rad_s =
        motor->back_emf_v_per_krpm * (SVL_SQRT2 / SVL_SQRT3) / (1000.0f * SVL_RPM);
    *self = (struct svl_current_gains){
        .proportional_v_per_a = {share / rise.d, share / rise.q},
        .integral_share = {svl_min(motor->resistance_ohm * rise.d, 1.0f),
                           svl_min(motor->resistance_ohm * rise.q, 1.0f)},
        .rise_a_per_v = rise,
        .inductance_h = inductance,
        .flux_wb = phase_peak_v_per_rad_s / (float)motor->pole_pairs,
        .filter_gain = svl_lag_gain(settings->gain.current_filter_s, SVL_TICK_S),
        .dead_time_share = dead_time_s * (0.5f * SVL_TICK_HZ),
        .dead_time_per_a = 1.0f / (0.05f * motor->rated_current_a),
    };
}

/* The d axis is served first, so that the field stays in line and only the torque falls short. */
static bool limit_voltage(struct svl_dq *voltage, float limit_v)
{
    if (voltage->d * voltage->d + voltage->q * voltage->q <= limit_v * limit_v) {
        return false;
    }
    const float rest_v2 = limit_v * limit_v - voltage->d * voltage->d;
    if (rest_v2 < 0.0f) {
        *voltage = (struct svl_dq){copysignf(limit_v, voltage->d), 0.0f};
    } else {
        voltage->q = voltage->q < 0.0f ? -sqrtf(rest_v2) : sqrtf(rest_v2);
    }
    return true;
}

/* By the reference and not the measurement, whose noise would feed back near zero. */
static struct svl_phases make_up_for_dead_time(struct svl_phases voltage, struct svl_phases current,
                                               float lost_v, float per_a)
{
    voltage.u += lost_v * svl_clamp_to_unit(current.u * per_a);
    voltage.v += lost_v * svl_clamp_to_unit(current.v * per_a);
    voltage.w += lost_v * svl_clamp_to_unit(current.w * per_a);
    return voltage;
}

void svl_current_loop_step(struct svl_current_loop *self, const struct svl_current_gains *gains,
                           struct svl_sincos angle, float electrical_rad_s, float link_v,
                           float duty[3])
{
    /* The last output is only now starting to act, so control the current that it will leave. */
    const struct svl_dq current = {
        self->measured_a.d + gains->rise_a_per_v.d * self->pushing_v.d,
        self->measured_a.q + gains->rise_a_per_v.q * self->pushing_v.q,
    };
    const struct svl_dq holding_v = {
        self->integral_v.d - electrical_rad_s * gains->inductance_h.q * current.q,
        self->integral_v.q +
            electrical_rad_s * (gains->inductance_h.d * current.d + gains->flux_wb),
    };
    struct svl_dq voltage = {
        holding_v.d + gains->proportional_v_per_a.d * (self->reference_a.d - current.d),
        holding_v.q + gains->proportional_v_per_a.q * (self->reference_a.q - current.q),
    };
    self->voltage_limited = limit_voltage(&voltage, svl_voltage_limit_v(link_v));
    self->voltage_v = voltage;

    /* Integrating what was applied, and not what was asked for, leaves nothing to wind up. */
    self->pushing_v = (struct svl_dq){voltage.d - holding_v.d, voltage.q - holding_v.q};
    self->integral_v.d += gains->integral_share.d * self->pushing_v.d;
    self->integral_v.q += gains->integral_share.q * self->pushing_v.q;

    const struct svl_sincos later = svl_advance(angle, electrical_rad_s * OUTPUT_DELAY_S);
    svl_modulate(make_up_for_dead_time(svl_to_phases(voltage, later),
                                       svl_to_phases(self->reference_a, later),
                                       gains->dead_time_share * link_v, gains->dead_time_per_a),
                 link_v, duty);
}

void svl_current_loop_rest(struct svl_current_loop *self)
{
    const struct svl_dq zero = {0.0f, 0.0f};
    self->reference_a = self->integral_v = self->pushing_v = self->voltage_v = zero;
    self->voltage_limited = false;
    /* A filtered current that has died away must not linger as a slow denormal. */
    if (fabsf(self->measured_a.d) + fabsf(self->measured_a.q) < 1e-12f) {
        self->measured_a = zero;
    }
}

float svl_braking_current_a(const struct svl_current_gains *gains, float electrical_rad_s,
                            float link_v, float d_a, float peak_a)
{
    /* Past this, the d axis takes voltage that the q axis needs against the back-EMF, and the
     * current runs away. */
    const float limit_v = 0.95f * svl_voltage_limit_v(link_v);
    const float back_emf_v = electrical_rad_s * (gains->flux_wb + gains->inductance_h.d * d_a);
    const float spare_v2 = limit_v * limit_v - back_emf_v * back_emf_v;
    const float reactance_ohm = fabsf(electrical_rad_s) * gains->inductance_h.q;
    const float needed_v = reactance_ohm * peak_a;
    if (needed_v * needed_v <= spare_v2 || needed_v == 0.0f) {
        return peak_a;
    }
    return svl_max(sqrtf(svl_max(spare_v2, 0.0f)) / reactance_ohm, 0.1f * peak_a);
}
