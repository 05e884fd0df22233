/* What an operator sees of an axis: who holds it, what it does, and what the drive offers. */
#pragma once

#include <cjson/cJSON.h>

#include "sim/node.h"

/* Whether any parameter sets the position segments. */
bool svl_has_segment_table(const struct svl_model *model);

cJSON *svl_manual_json(const struct svl_node *node, unsigned axis);
