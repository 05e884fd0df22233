#include "firmware/tuning/response_procedure.h"

#include "firmware/base/timebase.h"

enum {
    MOST_WINDOWS = 8,
    WINDOWS_PER_LEG = 5,
    TURNING_MS = 300,
    MOST_LIMITED_MS = 200,
    COGGING_PER_POLE_PAIR = 12, /* the usual order */
};

static const float TINY = 1e-9f;
static const float PHASE_PER_TURN = 4294967296.0f;
static const float CREEP_RAD_S = 120.0f * SVL_RPM;
static const float RAMP_RAD_S_PER_MS = 0.25f;
static const float SHORTEST_WINDOW_S = 0.05f;
static const float AGREEMENT = 0.015f;

/* What bounds the sine. Torques are shares of the rated one. */
static const float FIRST_SINE_PU = 0.002f;
static const float MOST_SINE_PU = 0.5f;
static const float MOST_COMMAND_PU = 0.25f;
static const float LEAST_COUPLING_PU = 0.012f;
static const float SWING_SHARE = 0.3f;              /* of the creeping speed */
static const float MOST_COMMAND_UP_TO_HZ = 2000.0f; /* beyond it, the voltage would run out */
static const float CURRENT_NOISE_PU = 0.004f;       /* of one sample */
static const float CLEAR_OF_NOISE = 100.0f;

static float size_of(struct svl_phasor phasor)
{
    return sqrtf(phasor.real * phasor.real + phasor.imaginary * phasor.imaginary);
}

static struct svl_phasor scaled(struct svl_phasor phasor, float factor)
{
    return (struct svl_phasor){factor * phasor.real, factor * phasor.imaginary};
}

static struct svl_phasor quotient(struct svl_phasor a, struct svl_phasor b)
{
    const struct svl_phasor product = {a.real * b.real + a.imaginary * b.imaginary,
                                       a.imaginary * b.real - a.real * b.imaginary};
    return scaled(product, 1.0f / svl_max(size_of(b) * size_of(b), 1e-20f));
}

static void correlate(struct svl_phasor *sum, float value, struct svl_sincos angle)
{
    sum->real += value * angle.cos;
    sum->imaginary -= value * angle.sin;
}

void svl_response_procedure_tick(struct svl_response_procedure *self, struct svl_cascade *cascade,
                                 const struct svl_cascade_gains *gains)
{
    const struct svl_sincos angle = svl_sincos(self->phase);
    if (self->period < self->periods) {
        const float hann = 1.0f - svl_sincos(self->period++ * (UINT32_MAX / self->periods)).cos;
        const struct svl_sincos weight = {hann * angle.sin, hann * angle.cos};
        const float loop_nm = cascade->speed.torque_nm;
        struct svl_response_point *sums = &self->sums;
        correlate(&sums->speed_rad_s, cascade->speed.speed_rad_s - self->wanted_rad_s, weight);
        correlate(&sums->loop_nm, loop_nm, weight);
        correlate(&sums->command_nm, loop_nm + cascade->injection.torque_nm, weight);
        correlate(&sums->current_nm, cascade->current.measured_a.q / gains->current_a_per_nm,
                  weight);
        self->torque_sum_nm += hann * loop_nm;
    }
    cascade->injection.torque_nm = self->amplitude_nm * angle.sin;
    self->phase += self->phase_step;
}

/* Whole cycles: few where they are long. */
static float window_s(float hz)
{
    const float cycles = svl_max(svl_clamp(hz / 3.0f, 3.0f, 8.0f), hz * SHORTEST_WINDOW_S);
    return (float)svl_round(cycles) / hz;
}

/* Slow enough for some windows to fit the stroke, and with the cogging well off the sine. */
static float creep_rad_s(const struct svl_response_plan *plan, float hz,
                         const struct svl_motor_data *motor)
{
    const float rad_s =
        svl_min(CREEP_RAD_S,
                2.0f * plan->stroke_rad / (WINDOWS_PER_LEG * window_s(hz) + 0.001f * TURNING_MS));
    const float cogging_hz =
        rad_s * (float)(COGGING_PER_POLE_PAIR * motor->pole_pairs) / SVL_TWO_PI;
    const bool clashes = cogging_hz > 0.55f * hz && cogging_hz < 1.6f * hz;
    return clashes ? rad_s * 0.5f * hz / cogging_hz : rad_s;
}

static struct svl_response_point close_window(const struct svl_response_procedure *self, float hz)
{
    const float share = 2.0f / (float)self->periods;
    return (struct svl_response_point){
        .frequency_hz = hz,
        .speed_rad_s = scaled(self->sums.speed_rad_s, share),
        .loop_nm = scaled(self->sums.loop_nm, share),
        .command_nm = scaled(self->sums.command_nm, share),
        .current_nm = scaled(self->sums.current_nm, share),
    };
}

/* What the window leaves of white noise, as a share of this amplitude. */
static float noise_share(const struct svl_response_procedure *self, float rms,
                         struct svl_phasor amplitude)
{
    return rms * sqrtf(6.0f / (float)self->periods) / (size_of(amplitude) + TINY);
}

static float encoder_noise_share(const struct svl_response_procedure *self,
                                 const struct svl_response_point *point,
                                 const struct svl_motor_data *motor)
{
    const float rounding_rad = SVL_TWO_PI / ((float)motor->counts_per_turn * sqrtf(12.0f));
    return noise_share(self, SVL_TWO_PI * point->frequency_hz * rounding_rad, point->speed_rad_s);
}

/*
 * By how much the sine should grow. The torque through the coupling should stay below the friction,
 * which keeps any play closed, unless the encoder would then see too little.
 */
static float growth(const struct svl_response_procedure *self,
                    const struct svl_response_point *point,
                    const struct svl_axis_settings *settings)
{
    const float rated_nm = settings->motor.rated_torque_nm;
    const float rad_s = SVL_TWO_PI * point->frequency_hz;
    const float rotor_nm_s = settings->motor.inertia_kg_m2 * rad_s;
    const struct svl_phasor coupling_nm = {
        point->current_nm.real + rotor_nm_s * point->speed_rad_s.imaginary,
        point->current_nm.imaginary - rotor_nm_s * point->speed_rad_s.real};
    const float friction_nm = fabsf(self->torque_sum_nm) / (float)self->periods;
    const float speed_rad_s = size_of(point->speed_rad_s) + TINY;
    const float wanted = svl_max(
        svl_max(0.4f * friction_nm, LEAST_COUPLING_PU * rated_nm) / (size_of(coupling_nm) + TINY),
        CLEAR_OF_NOISE * encoder_noise_share(self, point, &settings->motor));

    /* At an antiresonance the shaft is calm and the load swings, which only the torque shows. */
    const float swing_rad_s = SWING_SHARE * fabsf(self->wanted_rad_s);
    const float most_nm = svl_min(MOST_COMMAND_PU * rated_nm *
                                      svl_min(MOST_COMMAND_UP_TO_HZ / point->frequency_hz, 1.0f),
                                  swing_rad_s * rad_s * svl_total_inertia_kg_m2(settings));
    const float allowed =
        svl_min(svl_min(swing_rad_s / speed_rad_s, most_nm / (size_of(point->command_nm) + TINY)),
                MOST_SINE_PU * rated_nm / self->amplitude_nm);
    return svl_clamp(svl_min(wanted, allowed), 0.1f, 4.0f);
}

static void judge_window(struct svl_response_procedure *self, const struct svl_response_plan *plan,
                         const struct svl_axis_settings *settings)
{
    struct svl_response_point *point = &plan->points[self->done];
    *point = close_window(self, point->frequency_hz);
    const struct svl_phasor ratio = quotient(point->speed_rad_s, point->command_nm);
    const struct svl_phasor change = {ratio.real - self->last_ratio.real,
                                      ratio.imaginary - self->last_ratio.imaginary};
    const float noise =
        encoder_noise_share(self, point, &settings->motor) +
        noise_share(self, CURRENT_NOISE_PU * settings->motor.rated_torque_nm, point->command_nm);
    const float unsettled = size_of(change) / (size_of(ratio) + TINY);
    const bool agrees = self->windows > 0 && unsettled < AGREEMENT + noise;
    point->doubt = svl_max(noise, unsettled);
    const float factor = growth(self, point, settings);
    const bool suits = factor > 0.75f && factor < 1.8f;

    self->last_ratio = ratio;
    self->periods = 0;
    if (++self->windows == MOST_WINDOWS || (suits && agrees)) {
        self->done++;
        self->windows = 0;
        self->amplitude_nm *= svl_min(factor, 1.0f);
    } else if (!suits) {
        self->amplitude_nm *= factor;
    }
}

static void ramp_to(struct svl_response_procedure *self, float rad_s)
{
    self->wanted_rad_s = svl_clamp(rad_s, self->wanted_rad_s - RAMP_RAD_S_PER_MS,
                                   self->wanted_rad_s + RAMP_RAD_S_PER_MS);
}

/* A holding brake closes only on a slow shaft, so a load would drop if the power went earlier. */
static bool has_come_to_rest(struct svl_response_procedure *self)
{
    self->amplitude_nm = 0.0f;
    ramp_to(self, 0.0f);
    return ++self->resting_ms > TURNING_MS;
}

/* Comes to the creeping speed, turns round if the next window has no room, and then opens it. */
static void prepare_window(struct svl_response_procedure *self,
                           const struct svl_response_plan *plan,
                           const struct svl_procedure_step *step)
{
    const struct svl_motor_data *motor = &step->settings->motor;
    const float hz = plan->points[self->done].frequency_hz;
    const float rad_s = creep_rad_s(plan, hz, motor);
    const float place_rad = svl_counts_to_float(step->position_counts - plan->centre_counts) *
                            SVL_TWO_PI / (float)motor->counts_per_turn;
    if (self->direction * place_rad + rad_s * window_s(hz) > plan->stroke_rad) {
        self->direction = -self->direction;
        self->wait_ms = TURNING_MS;
    }
    const float wanted_rad_s = self->direction * rad_s;
    ramp_to(self, wanted_rad_s);
    self->phase_step = (uint32_t)(hz * SVL_SPEED_PERIOD_S * PHASE_PER_TURN);
    if (self->wait_ms > 0) {
        self->wait_ms--;
    } else if (self->wanted_rad_s == wanted_rad_s) {
        self->sums = (struct svl_response_point){0};
        self->torque_sum_nm = 0.0f;
        self->period = 0;
        self->periods = (uint32_t)svl_round(window_s(hz) * SVL_SPEED_HZ);
    }
}

enum svl_verdict svl_response_procedure_step(struct svl_response_procedure *self,
                                             const struct svl_response_plan *plan,
                                             struct svl_procedure_step *step)
{
    if (step->elapsed_ms == 0) {
        self->direction = step->position_counts > plan->centre_counts ? -1.0f : 1.0f;
        self->wait_ms = TURNING_MS;
        self->amplitude_nm = FIRST_SINE_PU * step->settings->motor.rated_torque_nm;
    }
    if (self->periods != 0 && self->period == self->periods) {
        judge_window(self, plan, step->settings);
    }
    if (self->periods == 0 && self->done < plan->count) {
        prepare_window(self, plan, step);
    }
    const bool ended = self->done == plan->count && has_come_to_rest(self);
    step->wants_speed = true;
    step->wanted_rad_s = self->wanted_rad_s;
    self->limited_ms += step->cascade->speed.torque_limited ? 1 : 0;
    if (self->limited_ms > MOST_LIMITED_MS) {
        return SVL_PROCEDURE_AT_TORQUE_LIMIT;
    }
    return ended ? SVL_PROCEDURE_DONE : SVL_PROCEDURE_RUNS;
}
