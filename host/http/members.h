/* The members that answers are made of, in the units that users see. */
#pragma once

#include <cjson/cJSON.h>
#include <math.h>

#include "sim/node.h"

static inline double svl_turns(int64_t plant_position)
{
    return (double)plant_position / (double)SVL_PLANT_UNITS_PER_TURN;
}

static inline double svl_rpm(float speed_rad_s)
{
    return speed_rad_s * 60.0 / (2.0 * M_PI);
}

/* To a thousandth, which hides what a float made of a round value. */
static inline void svl_json_add_rounded(cJSON *json, const char *name, double value)
{
    cJSON_AddNumberToObject(json, name, round(1000 * value) / 1000);
}

/* NULL becomes null. */
static inline void svl_json_add_word(cJSON *json, const char *name, const char *word)
{
    cJSON_AddItemToObject(json, name, word != NULL ? cJSON_CreateString(word) : cJSON_CreateNull());
}

/* Null, unless there is such a number. */
static inline void svl_json_add_number_if(cJSON *json, const char *name, bool exists, double value)
{
    cJSON_AddItemToObject(json, name, exists ? cJSON_CreateNumber(value) : cJSON_CreateNull());
}
