/*
 * Levels of rigidity. While an axis's gains are automatic, a change of its level writes a line of
 * the model's table into the parameters. Unless the mode locks them, they stay free to be written.
 */
#pragma once

#include "firmware/dictionary/dictionary.h"

/* Before each commit. */
void svl_levels_follow(struct svl_dictionary *dictionary);

/* Takes the values as they are to go with the levels that are set. */
void svl_levels_accept(struct svl_dictionary *dictionary);

/* At power-on, a level that locks nothing replaces only factory values, so no tuning is lost. */
void svl_levels_start(struct svl_dictionary *dictionary);

bool svl_levels_lock(const struct svl_dictionary *dictionary, struct svl_entry entry);
