/* CiA 301's rules for writing the communication objects, beyond the range of each. */
#pragma once

#include "firmware/dictionary/dictionary.h"

/* Any other object is accepted. Presets come in any order, so each is judged by itself. */
enum svl_refusal svl_canopen_judge_write(const struct svl_dictionary *dictionary,
                                         struct svl_entry entry, int64_t raw, bool is_preset);
