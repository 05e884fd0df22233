#include "firmware/tuning/load_procedures.h"

#include "firmware/base/timebase.h"

enum {
    INERTIA_CYCLES = 2,
    COGGING_LEAD_MS = 500,
    COGGING_TURN_MS = 4000,
    COGGING_LEG_MS = COGGING_LEAD_MS + COGGING_TURN_MS,
};

static uint32_t ramp_ms(const struct svl_identification_settings *settings)
{
    return (uint32_t)svl_round(svl_max(1000.0f * settings->ramp_s, 1.0f));
}

float svl_test_top_rad_s(const struct svl_identification_settings *settings)
{
    const float fitting_rad_s =
        SVL_TWO_PI * settings->most_turns * 1000.0f / (float)ramp_ms(settings);
    return fitting_rad_s > 0.0f ? svl_min(settings->speed_rad_s, fitting_rad_s)
                                : settings->speed_rad_s;
}

uint32_t svl_test_cycle_ms(const struct svl_identification_settings *settings)
{
    return 2 * (2 * ramp_ms(settings) + (uint32_t)svl_round(1000.0f * settings->wait_s));
}

float svl_test_move_rad_s(const struct svl_identification_settings *settings, uint32_t elapsed_ms)
{
    const uint32_t leg_ms = svl_test_cycle_ms(settings) / 2;
    const float ramps = (float)(elapsed_ms % leg_ms) / (float)ramp_ms(settings);
    const float share = svl_max(1.0f - fabsf(ramps - 1.0f), 0.0f);
    return (elapsed_ms / leg_ms % 2 == 0 ? share : -share) * svl_test_top_rad_s(settings);
}

enum svl_verdict svl_inertia_procedure_step(struct svl_inertia_procedure *self,
                                            struct svl_procedure_step *step, struct svl_load *load)
{
    const struct svl_identification_settings *settings = &step->settings->identification;
    step->wants_speed = true;
    step->wanted_rad_s = svl_test_move_rad_s(settings, step->elapsed_ms);

    /* A weight that rises smoothly lets the swinging of a compliant load average out. */
    const float share = fabsf(step->wanted_rad_s) / svl_max(svl_test_top_rad_s(settings), 1.0f);
    svl_load_fit_step(&self->fit, step->speed_rad_s, step->torque_nm, svl_max(share - 0.25f, 0.0f));
    if (step->elapsed_ms < INERTIA_CYCLES * svl_test_cycle_ms(settings)) {
        return SVL_PROCEDURE_RUNS;
    }
    if (self->fit.fastest_rad_s < 0.2f * svl_test_top_rad_s(settings) ||
        !svl_load_fit_solve(&self->fit, load)) {
        return SVL_PROCEDURE_TOO_LITTLE_MOTION;
    }
    SVL_FOUND(step->findings, gain.inertia_ratio, svl_inertia_ratio(load, step->settings));
    return SVL_PROCEDURE_DONE;
}

/* Cogging repeats a whole number of times for each pole. */
static uint32_t cogging_order(const struct svl_axis_settings *settings, unsigned number)
{
    return 2 * (number + 1) * (uint32_t)settings->motor.pole_pairs;
}

static enum svl_verdict conclude_cogging(const struct svl_cogging_procedure *self,
                                         struct svl_procedure_step *step)
{
    const struct svl_axis_settings *settings = step->settings;
    if (self->travel_rad < 1.5f * SVL_TWO_PI) {
        return SVL_PROCEDURE_TOO_LITTLE_MOTION;
    }
    unsigned strongest = 0;
    for (unsigned i = 1; i < SVL_COGGING_ORDERS; i++) {
        const struct svl_sincos *best = &self->sums[strongest];
        if (hypotf(self->sums[i].sin, self->sums[i].cos) > hypotf(best->sin, best->cos)) {
            strongest = i;
        }
    }
    const float scale = (settings->operation.reverse ? -2.0f : 2.0f) /
                        (self->travel_rad * settings->motor.rated_torque_nm);
    SVL_FOUND(step->findings, compensation.cogging_per_turn,
              (float)cogging_order(settings, strongest));
    SVL_FOUND(step->findings, compensation.cogging_sine_pu, scale * self->sums[strongest].sin);
    SVL_FOUND(step->findings, compensation.cogging_cosine_pu, scale * self->sums[strongest].cos);
    return SVL_PROCEDURE_DONE;
}

enum svl_verdict svl_cogging_procedure_step(struct svl_cogging_procedure *self,
                                            struct svl_procedure_step *step)
{
    if (step->elapsed_ms >= 2 * COGGING_LEG_MS) {
        return conclude_cogging(self, step);
    }
    const float turn_rad_s = SVL_TWO_PI * 1000.0f / COGGING_TURN_MS;
    step->wants_speed = true;
    step->wanted_rad_s = step->elapsed_ms < COGGING_LEG_MS ? turn_rad_s : -turn_rad_s;

    /* The load at the moment between the last two milliseconds, for which all three are known. */
    const float load_nm = 0.5f * (step->torque_nm + self->last_torque_nm) -
                          svl_total_inertia_kg_m2(step->settings) * SVL_SEQUENCE_HZ *
                              (step->speed_rad_s - self->last_speed_rad_s);
    const uint32_t leg_ms = step->elapsed_ms % COGGING_LEG_MS;
    if (leg_ms < COGGING_LEAD_MS) {
        self->mean_nm = svl_lag(self->mean_nm, load_nm, 0.01f);
    } else {
        /* Summed over the angle and not the time, since the shaft lingers in each detent. */
        const float moved_rad = 0.5f * (step->speed_rad_s + self->last_speed_rad_s) *
                                SVL_SEQUENCE_PERIOD_S * copysignf(1.0f, step->wanted_rad_s);
        for (unsigned i = 0; i < SVL_COGGING_ORDERS; i++) {
            const struct svl_sincos angle =
                svl_sincos(self->last_turn_phase * cogging_order(step->settings, i));
            self->sums[i].sin += (load_nm - self->mean_nm) * moved_rad * angle.sin;
            self->sums[i].cos += (load_nm - self->mean_nm) * moved_rad * angle.cos;
        }
        self->travel_rad += moved_rad;
    }
    self->last_speed_rad_s = step->speed_rad_s;
    self->last_torque_nm = step->torque_nm;
    self->last_turn_phase = step->turn_phase;
    return SVL_PROCEDURE_RUNS;
}
