/* A mended device as a model. The model lives in its own arena, and needs nothing of the device. */
#pragma once

#include "host/import/device.h"

struct svl_builder {
    const struct svl_device *device;
    struct svl_arena *arena;
    struct svl_model *model;
    struct svl_parameter *rows;
    struct svl_constant *constants;
    bool *is_taken; /* for each row of `generic`: an object acts as it */
};

/* NULL if the overlay fixes a setting that an object has. */
const struct svl_model *svl_build_model(const struct svl_device *device, struct svl_arena *arena,
                                        struct svl_error *error);

/* Its parts: the row for one member, and what stands for the settings that no object has. */
void svl_build_row(struct svl_builder *self, const struct svl_object *object, uint8_t sub);
void svl_build_settings(struct svl_builder *self);

struct svl_parameter *svl_builder_add_row(struct svl_builder *self);
