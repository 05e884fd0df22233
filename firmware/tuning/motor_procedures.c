#include "firmware/tuning/motor_procedures.h"

#include "firmware/base/timebase.h"
#include "firmware/tuning/load_procedures.h"

enum {
    GRIP_MS = 600,  /* the current rises slowly, so the rotor comes into line with little swing */
    TURN_MS = 1000, /* for one electrical turn */
    LEG_MS = 2 * TURN_MS,

    STAGE_MS = 100,
    TONE_HZ = 1000,
};

enum stage {
    LOW_CURRENT,
    HIGH_CURRENT,
    TONE_ON_D,
    TONE_ON_Q,
    TEST_MOVE
};

static void add_angle(struct svl_sincos *sum, uint32_t phase, float weight)
{
    const struct svl_sincos angle = svl_sincos(phase);
    sum->sin += weight * angle.sin;
    sum->cos += weight * angle.cos;
}

static enum svl_verdict conclude_angle(const struct svl_angle_procedure *self,
                                       struct svl_procedure_step *step)
{
    const struct svl_motor_data *motor = &step->settings->motor;
    const float steady = 0.7f * (float)self->samples;
    if (hypotf(self->same_way.sin, self->same_way.cos) < steady) {
        return hypotf(self->other_way.sin, self->other_way.cos) < steady
                   ? SVL_PROCEDURE_TOO_LITTLE_MOTION
                   : SVL_PROCEDURE_PHASES_SWAPPED;
    }
    const float pitch_counts = (float)motor->counts_per_turn / (float)motor->pole_pairs;
    const float ahead = atan2f(self->same_way.sin, self->same_way.cos) / SVL_TWO_PI;
    const float sense = step->settings->operation.swapped_phases ? -1.0f : 1.0f;
    const float offset_counts = (float)motor->encoder_offset_counts + sense * ahead * pitch_counts;
    SVL_FOUND(step->findings, motor.encoder_offset_counts,
              offset_counts < 0.0f ? offset_counts + pitch_counts : offset_counts);
    return SVL_PROCEDURE_DONE;
}

enum svl_verdict svl_angle_procedure_step(struct svl_angle_procedure *self,
                                          struct svl_procedure_step *step)
{
    struct svl_injection *injection = &step->cascade->injection;
    if (step->elapsed_ms >= GRIP_MS + 2 * LEG_MS) {
        return conclude_angle(self, step);
    }
    const float grip = svl_min((float)step->elapsed_ms / GRIP_MS, 1.0f);
    injection->sets_current = true;
    injection->sets_phase = true;
    injection->current_a =
        (struct svl_dq){grip * grip * step->settings->motor.rated_current_a, 0.0f};
    if (step->elapsed_ms < GRIP_MS) {
        return SVL_PROCEDURE_RUNS;
    }
    /* The first turn of each leg lets the rotor fall into step. */
    const uint32_t turning_ms = step->elapsed_ms - GRIP_MS;
    if (turning_ms % LEG_MS >= TURN_MS) {
        add_angle(&self->same_way, step->phase - injection->phase, 1.0f);
        add_angle(&self->other_way, step->phase + injection->phase, 1.0f);
        self->samples++;
    }
    injection->phase += turning_ms < LEG_MS ? UINT32_MAX / TURN_MS : -(UINT32_MAX / TURN_MS);
    return SVL_PROCEDURE_RUNS;
}

void svl_winding_procedure_tick(struct svl_winding_procedure *self, struct svl_cascade *cascade,
                                const struct svl_cascade_gains *gains,
                                const struct svl_motor_data *motor)
{
    if (self->stage == TEST_MOVE) {
        /* With a large current on d, the dead time's voltage lies on d too, and spares the EMF. */
        cascade->injection.current_a = (struct svl_dq){
            -0.6f * motor->rated_current_a, cascade->speed.torque_nm * gains->current_a_per_nm};
        return;
    }
    const struct svl_current_loop *loop = &cascade->current;
    const bool on_q = self->stage == TONE_ON_Q;
    const bool has_tone = self->stage >= TONE_ON_D;
    if (self->measuring) {
        /* A voltage acts a tick and a half after the current that was measured with it. */
        const uint32_t step = (uint32_t)(((uint64_t)TONE_HZ << 32) / SVL_TICK_HZ);
        struct svl_impedance *sums = &self->stages[self->stage];
        add_angle(&sums->voltage, has_tone ? self->tone_phase + step + step / 2 : 0,
                  on_q ? loop->voltage_v.q : loop->voltage_v.d);
        add_angle(&sums->current, has_tone ? self->tone_phase : 0,
                  on_q ? loop->measured_a.q : loop->measured_a.d);
    }
    self->tone_phase += (uint32_t)(((uint64_t)TONE_HZ << 32) / SVL_TICK_HZ);
    const float tone_a =
        has_tone ? 0.25f * motor->rated_current_a * svl_sincos(self->tone_phase).sin : 0.0f;
    const float steady_a = (self->stage == LOW_CURRENT ? 0.6f : 1.2f) * motor->rated_current_a;
    cascade->injection.current_a =
        (struct svl_dq){steady_a + (on_q ? 0.0f : tone_a), on_q ? tone_a : 0.0f};
}

static float resistance_ohm(const struct svl_winding_procedure *self)
{
    const struct svl_impedance *low = &self->stages[LOW_CURRENT];
    const struct svl_impedance *high = &self->stages[HIGH_CURRENT];
    return (high->voltage.cos - low->voltage.cos) /
           svl_max(high->current.cos - low->current.cos, 1e-6f);
}

static float inductance_h(const struct svl_impedance *sums)
{
    const struct svl_sincos v = sums->voltage;
    const struct svl_sincos i = sums->current;
    const float reactance_ohm =
        (v.cos * i.sin - v.sin * i.cos) / svl_max(i.sin * i.sin + i.cos * i.cos, 1e-6f);
    return reactance_ohm / (SVL_TWO_PI * TONE_HZ);
}

static enum svl_verdict conclude_winding(const struct svl_winding_procedure *self,
                                         struct svl_procedure_step *step)
{
    const float peak_v_per_rad_s = self->emf_sum / svl_max(self->speed_sum, 1.0f);
    if (self->speed_sum < 1e3f || resistance_ohm(self) <= 0.0f) {
        return SVL_PROCEDURE_TOO_LITTLE_MOTION;
    }
    SVL_FOUND(step->findings, motor.resistance_ohm, resistance_ohm(self));
    SVL_FOUND(step->findings, motor.inductance_d_h, inductance_h(&self->stages[TONE_ON_D]));
    SVL_FOUND(step->findings, motor.inductance_q_h, inductance_h(&self->stages[TONE_ON_Q]));
    SVL_FOUND(step->findings, motor.back_emf_v_per_krpm,
              peak_v_per_rad_s * (SVL_SQRT3 / SVL_SQRT2) * 1000.0f * SVL_RPM);
    return SVL_PROCEDURE_DONE;
}

enum svl_verdict svl_winding_procedure_step(struct svl_winding_procedure *self,
                                            struct svl_procedure_step *step)
{
    const struct svl_identification_settings *settings = &step->settings->identification;
    struct svl_cascade *cascade = step->cascade;
    if (step->elapsed_ms < TEST_MOVE * STAGE_MS) {
        self->stage = step->elapsed_ms / STAGE_MS;
        self->measuring = step->elapsed_ms % STAGE_MS >= STAGE_MS / 2;
        cascade->injection.sets_current = true;
        return SVL_PROCEDURE_RUNS;
    }
    self->stage = TEST_MOVE;
    const uint32_t moving_ms = step->elapsed_ms - TEST_MOVE * STAGE_MS;
    const struct svl_current_loop *loop = &cascade->current;
    const struct svl_operation_settings *operation = &step->settings->operation;
    const float rad_s =
        operation->reverse != operation->swapped_phases ? -step->speed_rad_s : step->speed_rad_s;
    const float own_flux_wb = inductance_h(&self->stages[TONE_ON_D]) * loop->measured_a.d;
    self->emf_sum += rad_s * (loop->voltage_v.q - resistance_ohm(self) * loop->measured_a.q -
                              rad_s * (float)step->settings->motor.pole_pairs * own_flux_wb);
    self->speed_sum += step->speed_rad_s * step->speed_rad_s;
    step->wants_speed = true;
    step->wanted_rad_s = svl_test_move_rad_s(settings, moving_ms);
    return moving_ms < svl_test_cycle_ms(settings) ? SVL_PROCEDURE_RUNS
                                                   : conclude_winding(self, step);
}
