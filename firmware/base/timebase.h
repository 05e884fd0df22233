/* The rates of the loops. Each divides the tick rate, so one counter schedules them all. */
#pragma once

#include <stdint.h>

#define SVL_NS_PER_MS INT64_C(1000000)
#define SVL_NS_PER_S INT64_C(1000000000)

/* A time that does not come. */
#define SVL_NEVER INT64_MAX

enum {
    SVL_TICK_HZ = 32000, /* current loop: a 16 kHz carrier, updated at both of its peaks */
    SVL_SPEED_HZ = 16000,
    SVL_POSITION_HZ = 8000,
    SVL_SEQUENCE_HZ = 1000,

    SVL_NS_PER_US = 1000,
    SVL_TICK_NS = 1000000000 / SVL_TICK_HZ,
    SVL_TICKS_PER_MS = SVL_TICK_HZ / 1000,
};

/* The ticks of a position period share its work, so that none has all. Each runs the current loop.
 */
enum svl_phase {
    SVL_ORDERS_PHASE,   /* the bus's outputs, pulses, and the drive profile */
    SVL_POSITION_PHASE, /* the position and speed loops */
    SVL_SLOW_PHASE,     /* a share of the millisecond's work */
    SVL_REPORT_PHASE,   /* the speed loop, and the bus's inputs */
    SVL_PHASES,
};

_Static_assert(SVL_PHASES == SVL_TICK_HZ / SVL_POSITION_HZ, "a phase is a tick");

#define SVL_TICK_S (1.0f / SVL_TICK_HZ)
#define SVL_SPEED_PERIOD_S (1.0f / SVL_SPEED_HZ)
#define SVL_POSITION_PERIOD_S (1.0f / SVL_POSITION_HZ)
#define SVL_SEQUENCE_PERIOD_S (1.0f / SVL_SEQUENCE_HZ)
