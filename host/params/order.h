/* The order in which a drive accepts its parameters, as far as their rows tell it. */
#pragma once

#include "host/params/twin.h"

/* Within a stage, the order is that of the table. */
enum svl_write_stage {
    SVL_STAGE_MODES,  /* automatic tuning, which overwrites gains and filters */
    SVL_STAGE_PLAIN,  /* with the code of the motor... */
    SVL_STAGE_FITTED, /* ...ahead of the data that follow it */
    SVL_STAGE_TERMINALS,
    SVL_STAGE_INPUT_FUNCTIONS, /* once their polarity is right */
    SVL_STAGE_PDO_COUNTS,
    SVL_STAGE_SERVICES, /* what switches a PDO or another service of the bus on */
    SVL_STAGE_STORING,  /* which may end the storing of each write */
    SVL_STAGE_LINK,     /* the station and the rate */
    SVL_STAGE_COUNT,
};

enum svl_write_stage svl_write_stage_of(const struct svl_parameter *row);

struct svl_write {
    struct svl_entry entry;
    int64_t raw;
};

/* Writes that must come before a change, in their order. Each of their rows has a later stage. */
struct svl_gates {
    struct svl_write list[2];
    size_t count;
};

/* A PDO is switched off and emptied; a terminal gives up its function, lest two have the same. */
struct svl_gates svl_gates_of(const struct svl_twin *twin, struct svl_entry entry);
