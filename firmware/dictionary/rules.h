/* What a row of a table says about a raw value, whatever the state of the drive. */
#pragma once

#include "firmware/dictionary/dictionary.h"

int64_t svl_factory_value(const struct svl_nameplate *nameplate, struct svl_entry entry);

/* Whether the value is within the range, and among the choices. */
enum svl_refusal svl_judge_value(const struct svl_parameter *row, int64_t raw);

/* False for a value that is taken, but that the row's lists of choices do not explain. */
bool svl_value_has_meaning(const struct svl_parameter *row, int64_t raw);

/* The actions that writing this value sets off. */
uint32_t svl_value_actions(const struct svl_parameter *row, int64_t raw);

/* Whether a write does no more than set commands, at once and in any state. */
bool svl_row_is_command(const struct svl_parameter *row);
