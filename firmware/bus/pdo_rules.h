/* What may be written into a mapping object or an assignment object, and in which order. */
#pragma once

#include "firmware/bus/pdo.h"
#include "firmware/dictionary/dictionary.h"

/* Any other object is accepted. Presets come in any order, so each is judged by itself. */
enum svl_refusal svl_pdo_judge_write(const struct svl_dictionary *dictionary,
                                     struct svl_entry entry, int64_t raw, bool is_preset);

/* Whether the first `count` members of this object, as they are now, may stand together. */
enum svl_refusal svl_pdo_judge_members(const struct svl_dictionary *dictionary, uint16_t index,
                                       uint32_t count);

/* The present value; 0 for an object that the model lacks. */
uint32_t svl_object_value(const struct svl_dictionary *dictionary, uint16_t index, uint32_t sub);
