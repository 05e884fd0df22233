/* The parts that several answers about a drive have in common. */
#pragma once

#include <cjson/cJSON.h>

#include "host/setup/assembly.h"

/* Why the axis is not moving, as a list of texts. */
cJSON *svl_reasons_json(const struct svl_node *node, unsigned axis);

/* Its model, alias, alarm and bus state. */
cJSON *svl_drive_summary_json(const struct svl_assembly *assembly, size_t drive);

/* Its state and its shaft. */
cJSON *svl_axis_summary_json(const struct svl_node *node, unsigned axis);
