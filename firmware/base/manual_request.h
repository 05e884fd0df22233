/* What an operator may ask of an axis under manual control, and why the drive may refuse. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum svl_operator {
    SVL_OPERATOR_NONE,
    SVL_OPERATOR_PANEL,
    SVL_OPERATOR_PARAMETER,  /* whoever writes `panel.jog` */
    SVL_FIRST_HOST_OPERATOR, /* a host numbers its own from here */
};

enum svl_manual_verb {
    SVL_MANUAL_TAKE,  /* until the operator has been silent for `lease_ms` */
    SVL_MANUAL_RENEW, /* only a sign of life, which every other request is too */
    SVL_MANUAL_ENABLE,
    SVL_MANUAL_DISABLE,
    SVL_MANUAL_JOG, /* for `lease_ms` */
    SVL_MANUAL_RUN_LEGS,
    SVL_MANUAL_RUN_TABLE, /* the position segments of the settings */
    SVL_MANUAL_HOME,
    SVL_MANUAL_TEACH, /* the present position becomes `position_units` */
    SVL_MANUAL_STOP,  /* anybody may ask for this one */
    SVL_MANUAL_RELEASE,
};

enum {
    SVL_MAX_LEGS = 16
};

/* One move of a list, and the wait after it. */
struct svl_leg {
    int64_t counts; /* from the origin, or from the end of the last one */
    float speed_rad_s;
    float wait_s;
};

struct svl_manual_request {
    enum svl_manual_verb verb;
    uint32_t who; /* enum svl_operator */
    uint32_t lease_ms;
    float speed_rad_s;         /* of a jog, with its sign */
    float acceleration_rad_s2; /* 0: the ramps of the speed settings */
    bool passes_limits;        /* a jog, where a manual says so */
    bool relative;
    const struct svl_leg *legs;
    uint8_t leg_count;
    uint16_t cycles; /* through the legs or the table; 0: until a stop */
    int64_t position_units;
};

enum svl_manual_refusal {
    SVL_MANUAL_ACCEPTED,
    SVL_MANUAL_HELD_BY_ANOTHER,
    SVL_MANUAL_ENABLED_BY_ANOTHER,
    SVL_MANUAL_IDENTIFYING,
    SVL_MANUAL_NOT_HELD,
    SVL_MANUAL_NOT_READY,
    SVL_MANUAL_NOT_ENABLED,
    SVL_MANUAL_EMERGENCY_STOP,
    SVL_MANUAL_NO_LEGS,
    SVL_MANUAL_CANNOT_HOME,
};

/* The first argument of SVL_EVENT_MANUAL. The second is the operator, and the third as noted. */
enum svl_manual_notice {
    SVL_MANUAL_TAKEN,
    SVL_MANUAL_GIVEN_BACK,
    SVL_MANUAL_FELL_SILENT,
    SVL_MANUAL_REFUSED,         /* enum svl_manual_refusal */
    SVL_MANUAL_MASTER_UNHEEDED, /* the controlword, or -1 for the enable input */
};
