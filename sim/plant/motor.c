#include "sim/plant/motor.h"

#define COPPER_PER_K 0.00393f
#define HOTTEST_RISE_K 400.0f /* a real winding has burnt by then; ours stops running away */

struct rotor_vector {
    float d;
    float q;
};

static struct rotor_vector to_rotor(struct svl_stator vector, struct svl_sincos angle)
{
    return (struct rotor_vector){vector.alpha * angle.cos + vector.beta * angle.sin,
                                 vector.beta * angle.cos - vector.alpha * angle.sin};
}

static struct svl_stator to_stator(struct rotor_vector vector, struct svl_sincos angle)
{
    return (struct svl_stator){vector.d * angle.cos - vector.q * angle.sin,
                               vector.d * angle.sin + vector.q * angle.cos};
}

static float resistance_factor(float rise_k)
{
    return 1.0f + COPPER_PER_K * rise_k;
}

static void derive_winding(struct svl_motor *self, const struct svl_rig_motor *data)
{
    self->half_drop_h = data->resistance_ohm * resistance_factor(self->rise_k) * (SVL_TICK_S / 2);
    self->d_wb_per_a = data->inductance_d_h + self->half_drop_h;
    self->q_wb_per_a = data->inductance_q_h + self->half_drop_h;
    self->d_a_per_wb = 1.0f / self->d_wb_per_a;
    self->q_a_per_wb = 1.0f / self->q_wb_per_a;
}

float svl_motor_magnet_wb(const struct svl_rig_motor *data)
{
    return data->rated_torque_nm /
           (1.5f * (float)data->pole_pairs * SVL_SQRT2 * data->rated_current_a);
}

void svl_motor_init(struct svl_motor *self, const struct svl_rig_motor *data)
{
    const float torque_factor = 1.5f * (float)data->pole_pairs;
    *self = (struct svl_motor){
        .pole_pairs = (uint32_t)data->pole_pairs,
        .cogging_per_turn = (uint32_t)data->cogging_per_turn,
        .cogging_amplitude_nm = data->cogging_nm,
        .magnet_wb = svl_motor_magnet_wb(data),
        .torque_nm_per_a = torque_factor * svl_motor_magnet_wb(data),
        .reluctance_nm_per_a2 = torque_factor * (data->inductance_d_h - data->inductance_q_h),
    };
    derive_winding(self, data);
    svl_motor_place(self, 0);
}

void svl_motor_place(struct svl_motor *self, int64_t shaft_position)
{
    const uint32_t within_turn = (uint32_t)shaft_position;
    self->angle = svl_sincos(within_turn * self->pole_pairs);
    self->cogging_nm =
        -self->cogging_amplitude_nm * svl_sincos(within_turn * self->cogging_per_turn).sin;
}

void svl_motor_turn(struct svl_motor *self, int64_t shaft_position)
{
    const struct svl_sincos before = self->angle;
    svl_motor_place(self, shaft_position);
    self->flux_wb.alpha -= self->half_drop_h * self->current_a.alpha +
                           self->magnet_wb * (self->angle.cos - before.cos);
    self->flux_wb.beta -=
        self->half_drop_h * self->current_a.beta + self->magnet_wb * (self->angle.sin - before.sin);
}

/* With a lead open, current has one path, and only the flux along that path is imposed. */
static struct svl_stator single_phase_a(const struct svl_motor *self, struct svl_stator flux_wb,
                                        float series_h, enum svl_lead open_lead)
{
    static const struct svl_stator paths[SVL_LEAD_COUNT] = {
        [SVL_LEAD_U] = {0.0f, 1.0f},
        [SVL_LEAD_V] = {SVL_SQRT3 / 2, 0.5f},
        [SVL_LEAD_W] = {SVL_SQRT3 / 2, -0.5f},
    };
    const struct svl_stator path = paths[open_lead];
    const struct rotor_vector seen = to_rotor(path, self->angle);
    const float inductance_h =
        seen.d * seen.d * self->d_wb_per_a + seen.q * seen.q * self->q_wb_per_a + series_h;
    return svl_stator_scaled(path, svl_stator_dot(flux_wb, path) / inductance_h);
}

struct svl_stator svl_motor_loaded_v(const struct svl_motor *self, float load_ohm,
                                     enum svl_lead open_lead)
{
    const float half_drop_h = load_ohm * (SVL_TICK_S / 2);
    const struct svl_stator flux_wb =
        svl_stator_sum(self->flux_wb, svl_stator_scaled(self->current_a, -half_drop_h));
    struct svl_stator end_a;
    if (open_lead == SVL_LEAD_NONE) {
        const struct rotor_vector flux = to_rotor(flux_wb, self->angle);
        const struct rotor_vector current = {flux.d / (self->d_wb_per_a + half_drop_h),
                                             flux.q / (self->q_wb_per_a + half_drop_h)};
        end_a = to_stator(current, self->angle);
    } else {
        end_a = single_phase_a(self, flux_wb, half_drop_h, open_lead);
    }
    return svl_stator_scaled(svl_stator_sum(self->current_a, end_a), -load_ohm / 2);
}

void svl_motor_apply(struct svl_motor *self, struct svl_stator voltage_v, enum svl_lead open_lead)
{
    struct svl_stator flux_wb = {
        svl_without_dust(self->flux_wb.alpha + voltage_v.alpha * SVL_TICK_S),
        svl_without_dust(self->flux_wb.beta + voltage_v.beta * SVL_TICK_S),
    };
    struct rotor_vector current;
    if (open_lead == SVL_LEAD_NONE) {
        const struct rotor_vector flux = to_rotor(flux_wb, self->angle);
        current = (struct rotor_vector){flux.d * self->d_a_per_wb, flux.q * self->q_a_per_wb};
        self->current_a = to_stator(current, self->angle);
    } else {
        self->current_a = single_phase_a(self, flux_wb, 0.0f, open_lead);
        current = to_rotor(self->current_a, self->angle);
        const struct rotor_vector flux = {current.d * self->d_wb_per_a,
                                          current.q * self->q_wb_per_a};
        flux_wb = to_stator(flux, self->angle);
    }
    self->flux_wb = svl_stator_sum(flux_wb, svl_stator_scaled(self->current_a, -self->half_drop_h));
    self->current_d_a = current.d;
    self->current_q_a = current.q;
    self->torque_nm = (self->torque_nm_per_a + self->reluctance_nm_per_a2 * current.d) * current.q;
    self->square_sum_a2 += svl_stator_dot(self->current_a, self->current_a);
}

void svl_motor_block(struct svl_motor *self)
{
    self->flux_wb = (struct svl_stator){0.0f, 0.0f};
    self->current_a = (struct svl_stator){0.0f, 0.0f};
    self->current_d_a = 0.0f;
    self->current_q_a = 0.0f;
    self->torque_nm = 0.0f;
}

float svl_motor_heat(struct svl_motor *self, const struct svl_rig_motor *data)
{
    const float mean_square_a2 = svl_without_dust(self->square_sum_a2 * (0.5f / SVL_THERMAL_TICKS));
    const float rated_loss =
        data->rated_current_a * data->rated_current_a * resistance_factor(data->rated_rise_k);
    const float loss_share = mean_square_a2 * resistance_factor(self->rise_k) / rated_loss;
    const float gain = svl_lag_gain(data->thermal_time_s, SVL_THERMAL_PERIOD_S);
    const float rise_k = self->rise_k + gain * (loss_share * data->rated_rise_k - self->rise_k);
    self->rise_k = svl_min(svl_without_dust(rise_k), HOTTEST_RISE_K);
    self->square_sum_a2 = 0.0f;
    derive_winding(self, data);
    return mean_square_a2;
}
