/* What a model calls the core's settings, actions and terminal functions. */
#pragma once

#include "host/words/words.h"

/* The key of the parameter that is tied to a member, or NULL. */
const char *svl_key_of_member(const struct svl_model *model, enum svl_area area, size_t offset);

/* "H06_03, speed command," for such a parameter; else the words given for want of one. */
struct svl_words svl_name_of_member(const struct svl_model *model, enum svl_area area,
                                    size_t offset, const char *otherwise);

#define SVL_NAME_OF(model, path, otherwise)                                                        \
    svl_name_of_member(model, SVL_AREA_AXIS, offsetof(struct svl_axis_settings, path), otherwise)  \
        .text

/* "H06_03", or "H06_03@1" on a drive with several axes. */
struct svl_words svl_entry_key(const struct svl_model *model, struct svl_entry entry);

/* In hex where it is a COB-ID or configures PDOs. */
struct svl_words svl_value_words(const struct svl_parameter *row, int64_t raw);

/* "DI1, servo enable, is off", or that no input has the function. */
struct svl_words svl_input_words(const struct svl_drive *drive, unsigned axis,
                                 enum svl_input_function function);
