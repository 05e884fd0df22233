#include "firmware/control/shaper.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

static const float LOWEST_SWAY_HZ = 0.05f;
static const float HIGHEST_SWAY_HZ = 300.0f;
static const float SLOWEST_POLES = 0.1f; /* over the frequency of their filter */
static const float FASTEST_POLES = 3.0f;
static const float HIGHEST_MODEL_PER_S = 2000.0f;
static const float NEGLIGIBLE = 1e-9f;

/*
 * Less the held angle, the command has gone through (s² + 2 depth w s + w²) / (s + p)² * p² / w².
 * Critically damped poles make the notch wide, which forgives a frequency that is off.
 */
static struct svl_sway_gains sway_gains(const struct svl_sway_settings *sway)
{
    const float zero_hz = svl_min(sway->frequency_hz, HIGHEST_SWAY_HZ);
    const float pole_hz = svl_clamp(zero_hz + sway->haste_hz, SLOWEST_POLES * zero_hz,
                                    svl_min(FASTEST_POLES * zero_hz, HIGHEST_SWAY_HZ));
    const float ratio = pole_hz / zero_hz;
    const float pole_rad_s = SVL_TWO_PI * pole_hz;
    return (struct svl_sway_gains){
        .stiffness = pole_rad_s * pole_rad_s * SVL_POSITION_PERIOD_S,
        .damping = 2.0f * pole_rad_s * SVL_POSITION_PERIOD_S,
        .angle_weight = 1.0f - sway->depth * ratio,
        .speed_weight_s = (1.0f - ratio * ratio) / (2.0f * pole_rad_s),
        .direction = (float)sway->direction,
    };
}

void svl_shaper_gains_derive(struct svl_shaper_gains *self,
                             const struct svl_axis_settings *settings)
{
    *self = (struct svl_shaper_gains){0};
    for (unsigned i = 0; i < SVL_SWAY_FILTER_COUNT; i++) {
        const struct svl_sway_settings *sway = &settings->filter.sway[i];
        if (sway->frequency_hz >= LOWEST_SWAY_HZ && !sway->off) {
            self->sway[i] = sway_gains(sway);
            self->active = true;
        }
    }
    const struct svl_model_following_settings *model = &settings->model;
    if (model->enabled && model->gain_per_s > 0.0f) {
        const float inertia = svl_total_inertia_kg_m2(settings) * model->inertia_share;
        self->model_per_s = svl_min(model->gain_per_s, HIGHEST_MODEL_PER_S);
        self->model_lag_gain = 4.0f * self->model_per_s * SVL_POSITION_PERIOD_S;
        self->speed_feedforward = model->speed_feedforward;
        self->positive_inertia_kg_m2 = inertia * model->positive_torque_feedforward;
        self->negative_inertia_kg_m2 = inertia * model->negative_torque_feedforward;
        self->active = true;
    }
}

static void step_sway(struct svl_sway_filter *self, const struct svl_sway_gains *gains,
                      struct svl_shaped *shaped)
{
    const float input_rad_s =
        gains->direction * shaped->speed_rad_s < 0.0f ? 0.0f : shaped->speed_rad_s;
    const float change_rad_s =
        gains->damping * (input_rad_s - self->rad_s) - gains->stiffness * self->rad;
    self->rad_s += change_rad_s;
    self->rad += self->rad_s * SVL_POSITION_PERIOD_S;
    if (fabsf(self->rad) + fabsf(self->rad_s) < NEGLIGIBLE) {
        *self = (struct svl_sway_filter){0};
        return;
    }
    shaped->held_rad += gains->angle_weight * self->rad + gains->speed_weight_s * self->rad_s;
    shaped->speed_rad_s -=
        gains->angle_weight * self->rad_s + gains->speed_weight_s * change_rad_s * SVL_POSITION_HZ;
}

/* The model is a position loop around a speed loop four times as fast: critically damped. */
static void step_model(struct svl_shaper *self, const struct svl_shaper_gains *gains,
                       struct svl_shaped *shaped)
{
    const float change_rad_s =
        gains->model_lag_gain * (gains->model_per_s * self->model_lag_rad - self->model_rad_s);
    self->model_rad_s += change_rad_s;
    self->model_lag_rad += (shaped->speed_rad_s - self->model_rad_s) * SVL_POSITION_PERIOD_S;
    if (fabsf(self->model_lag_rad) + fabsf(self->model_rad_s) < NEGLIGIBLE) {
        self->model_lag_rad = 0.0f;
        self->model_rad_s = 0.0f;
    }
    const float inertia =
        self->model_rad_s >= 0.0f ? gains->positive_inertia_kg_m2 : gains->negative_inertia_kg_m2;
    shaped->held_rad += self->model_lag_rad;
    shaped->speed_rad_s = self->model_rad_s;
    shaped->speed_feedforward_rad_s = gains->speed_feedforward * self->model_rad_s;
    shaped->torque_feedforward_nm = inertia * change_rad_s * SVL_POSITION_HZ;
}

struct svl_shaped svl_shaper_step(struct svl_shaper *self, const struct svl_shaper_gains *gains,
                                  float speed_rad_s)
{
    struct svl_shaped shaped = {.speed_rad_s = speed_rad_s};
#pragma GCC unroll 6
    for (unsigned i = 0; i < SVL_SWAY_FILTER_COUNT; i++) {
        if (gains->sway[i].stiffness > 0.0f) {
            step_sway(&self->sway[i], &gains->sway[i], &shaped);
        } else {
            self->sway[i] = (struct svl_sway_filter){0};
        }
    }
    if (gains->model_per_s > 0.0f) {
        step_model(self, gains, &shaped);
    } else {
        self->model_lag_rad = 0.0f;
        self->model_rad_s = 0.0f;
    }
    return shaped;
}
