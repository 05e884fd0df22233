/* The way back from a setting to its parameter, for values that the drive has found by itself. */
#pragma once

#include "firmware/dictionary/dictionary.h"

/*
 * Gives the parameter that is tied to this member of struct svl_axis_settings the raw value that
 * comes nearest, whatever its access rules, and returns it. A model without one keeps its setting.
 * It is in force at the next commit.
 */
struct svl_entry svl_dictionary_adopt(struct svl_dictionary *self, unsigned axis, size_t offset,
                                      float value);
