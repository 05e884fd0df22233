/*
 * Runs a piece of the background's work again and again, with a timer's interrupt one instruction
 * later each time, until the work is done before it comes. So ticks cut in at every point.
 */
#pragma once

#include "boards/mps2-an386/stand/stand.h"

struct svl_sweep {
    const char *name;
    void (*prepare)(unsigned round);
    void (*work)(void);
    void (*interrupt)(void); /* it runs the ticks */
    bool (*is_whole)(
        void); /* afterwards: whether what either side saw was old or new, and no mix */
};

/* Prints the name, the number of points, and at how many of them something was not whole. */
void svl_sweep(const struct svl_sweep *self);

/* The straps ask for this, to show that a sweep finds a hand-over that is broken. */
bool svl_sweep_breaks_hand_over(void);

/* From an interrupt: one period of the position loop. */
void svl_sweep_run_period(void);

void svl_sweep_writes(void);
void svl_sweep_reads(void);
