/* The parts that several answers about a drive have in common. */
#pragma once

#include <cjson/cJSON.h>
#include <math.h>

#include "host/setup/assembly.h"

static inline double svl_turns(int64_t plant_position)
{
    return (double)plant_position / (double)SVL_PLANT_UNITS_PER_TURN;
}

static inline double svl_rpm(float speed_rad_s)
{
    return speed_rad_s * 60.0 / (2.0 * M_PI);
}

/* Why the axis is not moving, as a list of texts. */
cJSON *svl_reasons_json(const struct svl_node *node, unsigned axis);

/* Its model, alias, alarm and bus state. */
cJSON *svl_drive_summary_json(const struct svl_assembly *assembly, size_t drive);

/* Its state and its shaft. */
cJSON *svl_axis_summary_json(const struct svl_node *node, unsigned axis);
