/* The B1E's own settings and causes, as its tables name them. */
#pragma once

#include "firmware/base/causes.h"
#include "firmware/base/hooks.h"

enum {
    SVL_OWN_MAINS_OFF_MS,
};

enum {
    SVL_CAUSE_BUS_FELL_UNDER_POWER = SVL_FIRST_OWN_CAUSE,
    SVL_CAUSE_WRAPPED_WITHIN_LIMITS,
};

/* What all of its homing methods that move have in common. */
enum {
    SVL_HOME_AS_B1E = SVL_HOME_NO_OVERRUN | SVL_HOME_RUNS_ON,
};

extern const struct svl_hooks svl_model_b1e_hooks;
