/* The panel in words: where it stands, and what a key would do. */
#pragma once

#include "host/words/words.h"

/* "H06_03: Speed command (rpm)", "Parameters", or the alarm's text. */
struct svl_words svl_panel_subject_words(const struct svl_drive *drive);

/* Empty if the rule would do nothing now. */
struct svl_words svl_key_rule_words(const struct svl_panel *panel, const struct svl_key_rule *rule);
