/* The SyncManagers that a model wants. The stack, the SII and the ESI all take them from here. */
#pragma once

#include "firmware/base/esc.h"
#include "firmware/base/model.h"

struct svl_sm_layout {
    uint16_t address;
    uint16_t bytes; /* for process data, with the factory's mapping */
    uint8_t control;
};

struct svl_sm_layout svl_sm_layout(const struct svl_model *model, enum svl_sync_manager number);
