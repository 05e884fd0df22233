#include "firmware/control/shaper.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

static const float HIGHEST_SWAY_HZ = 300.0f;
static const float HIGHEST_MODEL_PER_S = 2000.0f;
static const float NEGLIGIBLE = 1e-9f;

void svl_shaper_gains_derive(struct svl_shaper_gains *self,
                             const struct svl_axis_settings *settings)
{
    *self = (struct svl_shaper_gains){0};
    for (unsigned i = 0; i < SVL_SWAY_FILTER_COUNT; i++) {
        const struct svl_sway_settings *sway = &settings->filter.sway[i];
        if (sway->frequency_hz > 0.0f && !sway->off) {
            /* Critically damped poles make the notch wide, which forgives a frequency that is off.
             */
            const float rad_s = SVL_TWO_PI * svl_min(sway->frequency_hz, HIGHEST_SWAY_HZ);
            self->sway[i] =
                (struct svl_sway_gains){rad_s * rad_s * SVL_POSITION_PERIOD_S,
                                        2.0f * rad_s * SVL_POSITION_PERIOD_S, sway->depth};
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

/* Less the held angle, the command has gone through (s² + 2 depth w s + w²) / (s + w)². */
static float step_sway(struct svl_held_angle *held, const struct svl_sway_gains *gains,
                       float speed_rad_s)
{
    held->rad_s += gains->damping * ((1.0f - gains->passed) * speed_rad_s - held->rad_s) -
                   gains->stiffness * held->rad;
    held->rad += held->rad_s * SVL_POSITION_PERIOD_S;
    if (gains->stiffness == 0.0f || fabsf(held->rad) + fabsf(held->rad_s) < NEGLIGIBLE) {
        *held = (struct svl_held_angle){0};
    }
    return speed_rad_s - held->rad_s;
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
    for (unsigned i = 0; i < SVL_SWAY_FILTER_COUNT; i++) {
        shaped.speed_rad_s = step_sway(&self->sway[i], &gains->sway[i], shaped.speed_rad_s);
        shaped.held_rad += self->sway[i].rad;
    }
    if (gains->model_per_s > 0.0f) {
        step_model(self, gains, &shaped);
    } else {
        self->model_lag_rad = 0.0f;
        self->model_rad_s = 0.0f;
    }
    return shaped;
}
