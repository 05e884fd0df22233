/* The events of EtherCAT, SDOs and PDOs, as lines for the log. */
#pragma once

#include "host/words/words.h"

bool svl_is_bus_event(const struct svl_event *event);
struct svl_words svl_bus_event_words(const struct svl_drive *drive, const struct svl_event *event);

/* For an SVL_EVENT_AL_ERROR. */
struct svl_words svl_objection_words(const struct svl_model *model, const struct svl_event *event);

const char *svl_al_state_name(int state);

/* The cause and the cure, for the refusals that concern the bus; NULL for the others. */
const char *svl_bus_refusal_text(enum svl_refusal refusal);
