#include "host/tuning/design.h"

#include "host/tuning/controller.h"

static const double TORQUE_FILTERS_S[] = {5e-5, 1e-4, 2e-4, 4e-4, 8e-4, 1.6e-3, 3.2e-3, 6.4e-3};
static const float NOTCH_WIDTHS[] = {0.5f, 1, 2, 3.5f};
static const float NOTCH_DEPTHS[] = {0, 0.1f, 0.3f};
static const float NOTCH_SHIFTS[] = {1, 0.85f}; /* below the peak, a notch leads the phase there */

static const double HIGHEST_SPEED_RAD_S = 2 * M_PI * 800;
static const double LOWEST_SPEED_RAD_S = 2 * M_PI * 0.5;
static const double STEP = 0.93;
static const double INTEGRAL_RATIO = 6; /* of the crossover to the corner of the PI */
static const double MOST_NOISE_PU = 0.04;
static const double WORTH_A_NOTCH = 1.1;
static const double LOWEST_NOTCH_HZ = 50; /* a slower mode needs the loop to damp it */

/* What counts as a well damped position loop. */
static const struct svl_goal POSITION_GOAL = {50, 8};
static const double POSITION_PEAK_DB = 1.5;

bool svl_goal_is_met(struct svl_goal goal, const struct svl_margins *margins)
{
    return margins->stable && margins->phase_deg >= goal.phase_margin_deg &&
           margins->gain_db >= goal.gain_margin_db;
}

/* A loop can have both margins and still pass close by -1 between them. */
static bool is_robust(struct svl_goal goal, const struct svl_curve *loop)
{
    const struct svl_margins margins = svl_curve_margins(loop);
    const double distance =
        fmin(1 - pow(10, -goal.gain_margin_db / 20), 2 * sin(goal.phase_margin_deg * M_PI / 360));
    return svl_goal_is_met(goal, &margins) && margins.distance >= 0.9 * distance;
}

static void amplify(struct svl_curve *curve, double factor)
{
    for (size_t i = 0; i < curve->count; i++) {
        curve->value[i] *= factor;
    }
}

static struct svl_cascade_gains coefficients(const struct svl_design *self,
                                             const struct svl_gains *gains)
{
    svl_gains_apply(self->session, gains);
    return svl_session_config(self->session)->gains;
}

static double most_noise_nm(const struct svl_design *self)
{
    return MOST_NOISE_PU * svl_session_config(self->session)->settings.motor.rated_torque_nm;
}

static double crossover_rad_s(const struct svl_curve *loop)
{
    size_t i = 0;
    while (i + 1 < loop->count && svl_squared(loop->value[i]) > 1) {
        i++;
    }
    return 2 * M_PI * loop->hz[i];
}

double svl_design_crossover_rad_s(const struct svl_design *self, const struct svl_gains *gains)
{
    struct svl_cascade_gains proportional = coefficients(self, gains);
    struct svl_curve loop;
    proportional.speed.first.integral_nm_s = 0;
    svl_speed_loop_curve(&proportional, &self->survey->plant, &loop);
    return crossover_rad_s(&loop);
}

/* With these filters, the highest speed gain that meets the goal; 0 if it is not above `least`. */
static double highest_speed_rad_s(const struct svl_design *self, struct svl_gains gains,
                                  double least_rad_s)
{
    gains.speed_rad_s = 2 * M_PI * 100;
    struct svl_cascade_gains proportional = coefficients(self, &gains);
    struct svl_curve bare;
    struct svl_curve loop;
    proportional.speed.first.integral_nm_s = 0;
    svl_speed_loop_curve(&proportional, &self->survey->strong_plant, &bare);
    const double quiet_rad_s =
        gains.speed_rad_s * most_noise_nm(self) / svl_torque_noise_nm(&proportional);
    double rad_s = fmin(HIGHEST_SPEED_RAD_S, 0.98 * quiet_rad_s);
    amplify(&bare, rad_s / gains.speed_rad_s);
    while (rad_s > least_rad_s) {
        const double corner_hz = crossover_rad_s(&bare) / (2 * M_PI * INTEGRAL_RATIO);
        loop.count = bare.count;
        for (size_t i = 0; i < bare.count; i++) {
            loop.hz[i] = bare.hz[i];
            loop.value[i] = bare.value[i] * (1 - I * (corner_hz / bare.hz[i]));
        }
        if (is_robust(self->goal, &loop)) {
            return rad_s;
        }
        rad_s *= STEP;
        amplify(&bare, STEP);
    }
    return 0;
}

static void try_torque_filters(const struct svl_design *self, struct svl_gains gains,
                               double least_rad_s, struct svl_gains *best)
{
    for (size_t i = 0; i < SVL_COUNT_OF(TORQUE_FILTERS_S); i++) {
        gains.torque_filter_s = TORQUE_FILTERS_S[i];
        gains.speed_rad_s = highest_speed_rad_s(self, gains, fmax(least_rad_s, best->speed_rad_s));
        if (gains.speed_rad_s > 0) {
            *best = gains;
        }
    }
}

static void try_notches(const struct svl_design *self, size_t number, struct svl_gains *best)
{
    const struct svl_modes *resonances = &self->survey->resonances;
    const double least_rad_s = fmax(WORTH_A_NOTCH * best->speed_rad_s, LOWEST_SPEED_RAD_S);
    struct svl_gains gains = *best;
    for (size_t mode = 0; mode < resonances->count; mode++) {
        if (resonances->list[mode].hz < LOWEST_NOTCH_HZ) {
            continue;
        }
        for (size_t shift = 0; shift < SVL_COUNT_OF(NOTCH_SHIFTS); shift++) {
            for (size_t width = 0; width < SVL_COUNT_OF(NOTCH_WIDTHS); width++) {
                for (size_t depth = 0; depth < SVL_COUNT_OF(NOTCH_DEPTHS); depth++) {
                    const float hz = roundf(NOTCH_SHIFTS[shift] * (float)resonances->list[mode].hz);
                    gains.notch[number] = (struct svl_notch_settings){
                        fminf(hz, SVL_NOTCH_OFF_HZ - 1), NOTCH_WIDTHS[width], NOTCH_DEPTHS[depth]};
                    try_torque_filters(self, gains, least_rad_s, best);
                }
            }
        }
    }
}

bool svl_design_filters(const struct svl_design *self, size_t notches, struct svl_gains *gains)
{
    *gains = svl_gains_safe(round(100 * self->survey->inertia_ratio) / 100);
    gains->speed_rad_s = 0;
    try_torque_filters(self, *gains, LOWEST_SPEED_RAD_S, gains);
    for (size_t i = 0; i < notches && i < self->survey->resonances.count; i++) {
        try_notches(self, i, gains);
    }
    return gains->speed_rad_s > 0;
}

double svl_design_position_per_s(const struct svl_design *self, const struct svl_gains *gains)
{
    const struct svl_cascade_gains applied = coefficients(self, gains);
    struct svl_curve speed_loop;
    struct svl_curve loop;
    struct svl_curve closed;
    svl_speed_loop_curve(&applied, &self->survey->plant, &speed_loop);
    svl_speed_loop_curve(&applied, &self->survey->strong_plant, &loop);
    if (!is_robust(self->goal, &speed_loop) || !is_robust(self->goal, &loop)) {
        return 0;
    }
    svl_position_loop_curve(&applied, &speed_loop, &loop);
    double per_s = 2 * crossover_rad_s(&speed_loop);
    amplify(&loop, per_s);
    while (per_s > 1) {
        svl_curve_close(&loop, &closed);
        if (svl_curve_peak_db(&closed) <= POSITION_PEAK_DB && is_robust(POSITION_GOAL, &loop)) {
            return per_s;
        }
        per_s *= STEP;
        amplify(&loop, STEP);
    }
    return 0;
}

struct svl_margins svl_position_margins(const struct svl_session *session,
                                        const struct svl_curve *speed_loop)
{
    const struct svl_axis_config *config = svl_session_config(session);
    struct svl_curve loop;
    svl_position_loop_curve(&config->gains, speed_loop, &loop);
    amplify(&loop, config->settings.gain.position_per_s);
    return svl_curve_margins(&loop);
}

bool svl_position_loop_is_damped(const struct svl_margins *margins)
{
    return svl_goal_is_met(POSITION_GOAL, margins);
}
