/* What RPDOs and TPDOs have in common: the transmission types, and a mapping that is kept ready. */
#pragma once

#include "firmware/bus/canopen/node.h"
#include "firmware/bus/pdo_plan.h"

/* Those from 1 to 240 go at every so many SYNCs. */
enum svl_transmission_type {
    SVL_AT_SYNC_IF_CHANGED = 0,
    SVL_LAST_SYNCHRONOUS_TYPE = 240,
    SVL_ON_REQUEST_AS_AT_SYNC = 252,
    SVL_ON_REQUEST = 253,
    SVL_ON_MAKERS_EVENT = 254,
    SVL_ON_PROFILE_EVENT = 255,
};

enum {
    SVL_FIRST_RPDO_PARAMETER = 0x1400,
    SVL_FIRST_TPDO_PARAMETER = 0x1800,
    SVL_MOST_MAPPED = 8,
};

struct svl_can_mapping {
    struct svl_pdo_plan plan;
    struct svl_pdo_slot slots[SVL_MOST_MAPPED];
    uint32_t changes; /* of the dictionary, when the plan was made */
    bool is_made;
    bool is_broken;
};

/* Brings the plan up to date with this mapping object. Returns its size; 0 if it maps nothing. */
uint8_t svl_can_mapping_follow(struct svl_can_mapping *self, const struct svl_can_node *node,
                               unsigned index);
