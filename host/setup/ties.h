/* Finding a model's parameter by the member of the core that it is tied to. */
#pragma once

#include "firmware/dictionary/lookup.h"

struct svl_tie {
    const struct svl_parameter *row; /* NULL: the model has none */
    const struct svl_binding *binding;
};

/* The first in the table. */
struct svl_tie svl_tie_find(const struct svl_model *model, enum svl_area area, size_t offset);

#define SVL_AXIS_TIE(model, path)                                                                  \
    svl_tie_find(model, SVL_AREA_AXIS, offsetof(struct svl_axis_settings, path))
#define SVL_DRIVE_TIE(model, path)                                                                 \
    svl_tie_find(model, SVL_AREA_DRIVE, offsetof(struct svl_drive_settings, path))

/* What a raw value makes of a member that is a whole number. */
int32_t svl_tie_meaning(struct svl_tie tie, int64_t raw);

/* The raw value with the tie's bits set to mean this. False if none of its choices does. */
bool svl_tie_spell(struct svl_tie tie, int32_t meaning, int64_t *raw);

/* The drive's own settings as it leaves the factory, but for those of its power stage. */
struct svl_drive_settings svl_factory_drive_settings(const struct svl_model *model);

#define SVL_DRIVE_FACTORY(model, path) (svl_factory_drive_settings(model).path)

bool svl_row_has_area(const struct svl_parameter *row, enum svl_area area);
