#include "firmware/control/compensation.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

/* Above this, the inertia smooths the cogging out, and the compensation would come too late. */
static const float HIGHEST_COGGING_RAD_S = 500.0f * SVL_TWO_PI;

void svl_compensation_gains_derive(struct svl_compensation_gains *self,
                                   const struct svl_axis_settings *settings)
{
    const struct svl_observer_settings *observer = &settings->observer;
    const float rated_nm = settings->motor.rated_torque_nm;
    const float turn = svl_max(observer->bandwidth_rad_s, 0.0f) * SVL_SPEED_PERIOD_S;
    *self = (struct svl_compensation_gains){
        .settings = settings->compensation,
        .rated_nm = rated_nm,
        .friction_filter_gain =
            svl_lag_gain(settings->compensation.friction_filter_s, SVL_POSITION_PERIOD_S),
        .cogging_nm = settings->operation.reverse ? -rated_nm : rated_nm,
        .observer_share = observer->share,
        .observer_gain = turn / (1.0f + turn + turn * observer->filter_s * SVL_SPEED_HZ),
        .observer_nm_s = svl_total_inertia_kg_m2(settings) * observer->inertia_share * SVL_SPEED_HZ,
    };
}

static float cogging_pu(const struct svl_compensation_settings *settings, float speed_rad_s,
                        uint32_t turn_phase)
{
    if (settings->cogging_per_turn == 0 ||
        fabsf(speed_rad_s) * (float)settings->cogging_per_turn > HIGHEST_COGGING_RAD_S) {
        return 0.0f;
    }
    const struct svl_sincos angle = svl_sincos(turn_phase * (uint32_t)settings->cogging_per_turn);
    return settings->cogging_sine_pu * angle.sin + settings->cogging_cosine_pu * angle.cos;
}

float svl_known_load_nm(struct svl_compensation *self, const struct svl_compensation_gains *gains,
                        float command_rad_s, float shaft_rad_s, uint32_t turn_phase)
{
    const struct svl_compensation_settings *settings = &gains->settings;
    const float speed_rad_s = settings->friction_by_shaft ? shaft_rad_s : command_rad_s;
    const float friction_pu =
        speed_rad_s > settings->positive_rad_s    ? settings->positive_friction_pu
        : speed_rad_s < -settings->negative_rad_s ? settings->negative_friction_pu
                                                  : 0.0f;
    self->friction_nm =
        svl_lag(self->friction_nm, gains->rated_nm * friction_pu, gains->friction_filter_gain);
    return self->friction_nm +
           gains->rated_nm * (settings->gravity_pu + settings->viscous_pu_s * command_rad_s) +
           gains->cogging_nm * cogging_pu(settings, command_rad_s, turn_phase);
}

float svl_observed_load_nm(struct svl_compensation *self,
                           const struct svl_compensation_gains *gains, float torque_nm,
                           float speed_rad_s)
{
    const float accelerating_nm = gains->observer_nm_s * (speed_rad_s - self->last_speed_rad_s);
    self->last_speed_rad_s = speed_rad_s;
    self->disturbance_nm =
        svl_lag(self->disturbance_nm, torque_nm - accelerating_nm, gains->observer_gain);
    return gains->observer_share * self->disturbance_nm;
}
