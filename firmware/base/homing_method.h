/*
 * A homing method as a few choices, joined with `|`: which mark to look for, which way to set out,
 * and how to make the last, slow approach. Each vendor's numbered list is a table of these.
 */
#pragma once

enum svl_homing_method {
    SVL_HOME_NO_METHOD = 0,
    SVL_HOME_HERE = 1, /* with SVL_HOME_THEN_INDEX: on the next index */
    SVL_HOME_ON_SWITCH = 2,
    SVL_HOME_ON_POSITIVE_LIMIT = 3,
    SVL_HOME_ON_NEGATIVE_LIMIT = 4,
    SVL_HOME_ON_INDEX = 5,
    SVL_HOME_ON_HARD_STOP = 6,
    SVL_HOME_WITHIN_TURN = 7, /* return to the origin's angle, whatever the turn */
    SVL_HOME_NEAREST_TURN = 8,
    SVL_HOME_MARK_MASK = 0x0F,

    /* Without these, the search and the approach go the positive way, to the mark's lower edge. */
    SVL_HOME_SEARCH_NEGATIVE = 0x10,
    SVL_HOME_APPROACH_NEGATIVE = 0x20,
    SVL_HOME_UPPER_EDGE = 0x40,

    SVL_HOME_THEN_INDEX = 0x80,     /* go on from the mark to the encoder's next index */
    SVL_HOME_TURN_AT_LIMIT = 0x100, /* a limit switch turns the search round, and is no failure */
    SVL_HOME_PRESS_FAST = 0x200,    /* run into the hard stop at the search speed */
    SVL_HOME_SWAPS_SPEEDS = 0x400,  /* set out slowly when off the switch, and fast when on it */
    SVL_HOME_NO_OVERRUN = 0x800,    /* it fails if a stop carries the axis right across a switch */
    SVL_HOME_RUNS_ON = 0x1000,      /* when a master takes its start bit back */
};
