/*
 * Measures the frequency response with a stepped sine on the torque, inside the closed speed loop.
 *
 * The axis runs to and fro meanwhile, faster than the sine swings it, so friction stays a constant
 * and a coupling with play stays on one flank. Each frequency is correlated in Hann windows, until
 * the amplitude suits the machine and two windows agree.
 */
#pragma once

#include "firmware/tuning/procedure.h"

struct svl_phasor {
    float real;
    float imaginary;
};

/* The amplitudes at one frequency, all with the same zero of phase. */
struct svl_response_point {
    float frequency_hz;
    struct svl_phasor speed_rad_s; /* as the speed loop sees it */
    struct svl_phasor loop_nm;     /* the speed loop's output */
    struct svl_phasor command_nm;  /* that and the sine */
    struct svl_phasor current_nm;  /* by the measured current; one period newer than the speed */
    float doubt; /* of the speed over the torque, as a share: noise, and what has not settled */
};

/* Whoever asks for the procedure fills this in, and leaves it alone until the end. */
struct svl_response_plan {
    struct svl_response_point *points; /* with their frequencies, rising */
    unsigned count;
    int64_t centre_counts;
    float stroke_rad; /* to each side */
};

struct svl_response_procedure {
    unsigned done;    /* points */
    unsigned windows; /* at this point */
    float direction;
    float wanted_rad_s;
    uint32_t wait_ms;
    uint32_t resting_ms;
    uint32_t limited_ms;
    float amplitude_nm;
    struct svl_phasor last_ratio;

    /* The window; there is none while `periods` is 0. */
    uint32_t periods;
    uint32_t period;
    uint32_t phase;
    uint32_t phase_step;
    struct svl_response_point sums;
    float torque_sum_nm;
};

/* Ahead of each period of the speed loop. */
void svl_response_procedure_tick(struct svl_response_procedure *self, struct svl_cascade *cascade,
                                 const struct svl_cascade_gains *gains);

enum svl_verdict svl_response_procedure_step(struct svl_response_procedure *self,
                                             const struct svl_response_plan *plan,
                                             struct svl_procedure_step *step);
