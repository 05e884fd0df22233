/* The single trials of the control benchmark. Each runs on a fresh stand, and may keep its trace.
 */
#pragma once

#include <complex.h>
#include <stdio.h>

#include "host/bench/stand.h"

/* Where a trial puts its signal in, and what it watches. */
enum svl_path {
    SVL_PATH_CURRENT,   /* shares of the rated current, and the true current */
    SVL_PATH_SPEED,     /* rpm, and the true speed */
    SVL_PATH_OPEN_LOOP, /* shares of the rated torque behind the speed loop, and what comes round */
};

struct svl_trial {
    const struct svl_stand_setup *setup;
    enum svl_path path;
    double amplitude;
    FILE *trace; /* may be NULL */
};

struct svl_step_response {
    double time_us; /* until the signal stays within 5%; infinite if it does not */
    double overshoot_pct;
};

bool svl_try_step(const struct svl_trial *trial, struct svl_step_response *response,
                  struct svl_error *error);

/* The fundamental of the output over that of the input. The frequency is a multiple of 20 Hz. */
bool svl_try_sine(const struct svl_trial *trial, double frequency_hz, double complex *ratio,
                  struct svl_error *error);

/* How far the speed dips, from the trial's amplitude, under a step of rated load. */
bool svl_try_load(const struct svl_trial *trial, double *dip_rpm, struct svl_error *error);

/* The steady true torque for a command of the trial's amplitude, both in shares of the rated. */
bool svl_try_torque(const struct svl_trial *trial, double *torque_pu, struct svl_error *error);
