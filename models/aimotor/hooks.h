/* The AIMotor's own settings, monitors and causes, as its tables name them. */
#pragma once

#include "firmware/base/causes.h"
#include "firmware/base/hooks.h"

enum {
    SVL_OWN_MINIMUM_UNITS, /* these two are 607Dh, which is kept apart from H0A_41 and H0A_43 */
    SVL_OWN_MAXIMUM_UNITS,
    SVL_OWN_MEAN_SPEED_MS,
};

enum {
    SVL_SHOWN_PDI_ERRORS,
    SVL_SHOWN_FEATURES,
};

enum {
    SVL_CAUSE_SAME_NODE_ID = SVL_FIRST_OWN_CAUSE,
};

extern const struct svl_hooks svl_model_aimotor_hooks;
