#include "host/tuning/search.h"

#include <string.h>

#include "host/tuning/modes.h"
#include "host/tuning/settling.h"

enum knob {
    KNOB_SPEED,
    KNOB_NOTCHES,
    KNOB_FEEDFORWARD,
    KNOB_SWAY,
    KNOB_INTEGRAL,
    KNOB_POSITION,
    KNOB_COUNT,
};

enum {
    MOST_STEPS = 10,
    MOST_ROUNDS = 3,
    MOST_TRIALS = (MOST_ROUNDS + 1) * KNOB_COUNT * MOST_STEPS,
};

/* The steps of each knob. The search starts from the first. */
static const double SPEED_SHARES[MOST_STEPS] = {1,    0.87, 0.7,  0.5,   0.35,
                                                0.22, 0.13, 0.07, 0.035, 0.017};
static const double INTEGRAL_RATIOS[] = {6, 4, 2.5, 1.5, 10}; /* of the crossover to the corner */
static const double POSITION_SHARES[] = {1, 0.8, 0.6, 0.4};
static const struct {
    double speed;
    double torque;
} FEEDFORWARDS[] = {{0, 0}, {0.4, 0}, {0.7, 0}, {0.9, 0}, {1, 0}, {1, 1}};

static const uint8_t STEP_COUNTS[KNOB_COUNT] = {
    [KNOB_SPEED] = SVL_COUNT_OF(SPEED_SHARES),
    [KNOB_FEEDFORWARD] = SVL_COUNT_OF(FEEDFORWARDS),
    [KNOB_NOTCHES] = 2,
    [KNOB_SWAY] = 2,
    [KNOB_INTEGRAL] = SVL_COUNT_OF(INTEGRAL_RATIOS),
    [KNOB_POSITION] = SVL_COUNT_OF(POSITION_SHARES),
};

static const double HIGHEST_SWAY_HZ = 100;
static const double TRIAL_BAND_SHARE = 0.75; /* so that no ringing passes by a hair */
static const double WORTH_A_CHANGE = 0.97;
static const double FIRST_PATIENCE_S = 6;

struct choice {
    uint8_t step[KNOB_COUNT];
};

struct search {
    const struct svl_design *design;
    struct svl_gains highest[2]; /* without notches, and with them */
    struct svl_mover mover;
    struct choice tried[MOST_TRIALS];
    unsigned tried_count;
    unsigned trials;
    struct choice best;
    struct svl_gains best_gains;
    double best_cost_s;
};

/* Three digits, rounded down, are enough for a person to type. */
static double tidy(double value)
{
    const double unit = pow(10, floor(log10(value)) - 2);
    return unit * floor(value / unit);
}

/* False if the choice would not keep the margins. */
static bool gains_of(const struct search *self, struct choice choice, struct svl_gains *gains)
{
    *gains = self->highest[choice.step[KNOB_NOTCHES]];
    if (choice.step[KNOB_NOTCHES] != 0 && gains->speed_rad_s == self->highest[0].speed_rad_s) {
        return false;
    }
    if (choice.step[KNOB_SWAY] != 0) {
        const struct svl_spring spring = svl_modes_spring(self->design->survey);
        if (spring.hz == 0 || spring.hz > HIGHEST_SWAY_HZ) {
            return false;
        }
        gains->sway_hz = round(100 * spring.hz) / 100;
        gains->sway_depth = round(1000 * spring.damping_ratio) / 1000;
    }
    gains->speed_rad_s = tidy(gains->speed_rad_s * SPEED_SHARES[choice.step[KNOB_SPEED]]);
    gains->integral_s = tidy(INTEGRAL_RATIOS[choice.step[KNOB_INTEGRAL]] /
                             svl_design_crossover_rad_s(self->design, gains));
    gains->speed_feedforward = FEEDFORWARDS[choice.step[KNOB_FEEDFORWARD]].speed;
    gains->torque_feedforward = FEEDFORWARDS[choice.step[KNOB_FEEDFORWARD]].torque;
    const double most_per_s = svl_design_position_per_s(self->design, gains);
    gains->position_per_s =
        most_per_s > 0 ? tidy(most_per_s * POSITION_SHARES[choice.step[KNOB_POSITION]]) : 0;
    return most_per_s > 0;
}

static bool is_new(struct search *self, struct choice choice)
{
    for (unsigned i = 0; i < self->tried_count; i++) {
        if (memcmp(&self->tried[i], &choice, sizeof choice) == 0) {
            return false;
        }
    }
    self->tried[self->tried_count++] = choice;
    return true;
}

static bool try_choice(struct search *self, struct choice choice)
{
    struct svl_session *session = self->design->session;
    struct svl_gains gains;
    if (!is_new(self, choice) || !gains_of(self, choice, &gains)) {
        return true;
    }
    svl_session_progress(session, ++self->trials, 0);
    svl_gains_apply(session, &gains);
    struct svl_settling settling;
    if (!svl_mover_go_and_return(&self->mover, fmin(self->best_cost_s, FIRST_PATIENCE_S), &settling,
                                 NULL)) {
        return false;
    }
    if (settling.cost_s < WORTH_A_CHANGE * self->best_cost_s) {
        self->best = choice;
        self->best_gains = gains;
        self->best_cost_s = settling.cost_s;
    }
    return settling.settled || svl_mover_recover(&self->mover, &self->best_gains);
}

/*
 * A stiff axis behind a sway filter and a soft one that damps the load lie far apart, and a notch
 * that allows a high gain may spoil the lower ones. So these three knobs are tried together.
 */
static bool try_stiff_and_soft(struct search *self)
{
    for (uint8_t speed = 0; speed < STEP_COUNTS[KNOB_SPEED]; speed++) {
        for (uint8_t filters = 0; filters < 4; filters++) {
            const struct choice choice = {
                {[KNOB_SPEED] = speed, [KNOB_NOTCHES] = filters % 2, [KNOB_SWAY] = filters / 2}};
            if (!try_choice(self, choice)) {
                return false;
            }
        }
    }
    return true;
}

/* One knob at a time, with the others at their best so far. */
static bool try_each_knob(struct search *self)
{
    for (int knob = 0; knob < KNOB_COUNT; knob++) {
        for (uint8_t step = 0; step < STEP_COUNTS[knob]; step++) {
            struct choice choice = self->best;
            choice.step[knob] = step;
            if (!try_choice(self, choice)) {
                return false;
            }
        }
    }
    return true;
}

bool svl_search_gains(const struct svl_design *design, struct svl_gains *gains)
{
    struct svl_session *session = design->session;
    struct search self = {.design = design, .highest = {[1] = *gains}, .best_cost_s = INFINITY};
    if (!svl_design_filters(design, 0, &self.highest[0])) {
        self.highest[0] = *gains;
    }
    while (!gains_of(&self, self.best, &self.best_gains)) {
        if (++self.best.step[KNOB_SPEED] == STEP_COUNTS[KNOB_SPEED]) {
            return svl_fail(&session->error, "no position gain is well damped");
        }
    }
    svl_session_stage(session, "trial moves");
    svl_gains_apply(session, &self.best_gains);
    bool ok = svl_mover_start(&self.mover, session, design->survey);
    self.mover.band_rad *= TRIAL_BAND_SHARE;
    ok = ok && try_stiff_and_soft(&self);
    for (int round = 0; ok && round < MOST_ROUNDS; round++) {
        ok = try_each_knob(&self);
    }
    *gains = self.best_gains;
    svl_gains_apply(session, gains);
    if (!ok || !svl_mover_stop(&self.mover)) {
        return false;
    }
    svl_session_result(session, "%u sets of gains tried", self.trials);
    return true;
}
