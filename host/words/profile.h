/* The CiA 402 profile in words. */
#pragma once

#include "host/words/words.h"

/* As the standard names them. */
const char *svl_device_state_name(enum svl_device_state state);

struct svl_words svl_profile_event_words(const struct svl_drive *drive,
                                         const struct svl_event *event);

/* Adds what the master's commands lack for the axis to move. */
void svl_profile_reasons(const struct svl_drive *drive, unsigned axis, struct svl_reasons *reasons);
