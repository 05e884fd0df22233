/* What the CANopen slave tells, in words. */
#pragma once

#include "host/words/words.h"

/* For SVL_EVENT_CANOPEN. */
struct svl_words svl_canopen_event_words(const struct svl_drive *drive,
                                         const struct svl_event *event);

/* "pre-operational" */
const char *svl_nmt_state_name(enum svl_nmt_state state);
