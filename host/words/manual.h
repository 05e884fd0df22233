/* Manual control in words. */
#pragma once

#include "host/words/words.h"

/* With the cure, for the axis as it is now. */
struct svl_words svl_manual_refusal_words(const struct svl_drive *drive, unsigned axis,
                                          enum svl_manual_refusal refusal);

struct svl_words svl_manual_event_words(const struct svl_drive *drive,
                                        const struct svl_event *event);

/* Why an axis that an operator holds follows nobody else, and what it does for the operator. */
struct svl_words svl_manual_reason(const struct svl_manual *manual);
