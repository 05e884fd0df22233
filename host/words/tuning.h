/* What the tuning functions report, in words. */
#pragma once

#include "host/words/words.h"

struct svl_words svl_verdict_words(enum svl_action procedure, enum svl_verdict verdict);

struct svl_words svl_tuning_event_words(const struct svl_model *model,
                                        const struct svl_event *event);
