/*
 * The dictionary's values in a store. A record's key is the parameter's address and not its place
 * in the table, so a later release opens what an earlier one stored:
 * 01000000h + Modbus address, or else 02000000h + index * 256 + sub-index.
 */
#pragma once

#include "firmware/dictionary/dictionary.h"
#include "firmware/dictionary/store.h"

/* Presets each stored value. One that the table no longer allows is logged and passed over. */
void svl_parameters_load(struct svl_dictionary *dictionary, const struct svl_store *store);

bool svl_parameters_save(const struct svl_dictionary *dictionary, struct svl_store *store);

/* Stores the values that are due since their write, if any. All others stay as they were stored. */
bool svl_parameters_save_written(struct svl_dictionary *dictionary, struct svl_store *store);

/* Those of one axis, and those that the axes share. The other axes keep what they had stored. */
bool svl_parameters_save_axis(const struct svl_dictionary *dictionary, struct svl_store *store,
                              unsigned axis);
