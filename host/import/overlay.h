/* An overlay file: what a vendor's file cannot say about a drive. docs/import.md has the format. */
#pragma once

#include "host/files/yaml.h"
#include "host/import/readers.h"

/* A vendor's object acts as its pattern, whose raw value is the object's times `scale`. */
struct svl_overlay_tie {
    double scale;
    const struct svl_choices *choices; /* or NULL; in place of the scale */
    const char *unit;
    uint8_t only_axis; /* counted from 1 */
};

/* The root, once its version and its keys are known to be good. NULL on failure. */
const struct svl_yaml *svl_overlay_load(struct svl_arena *arena, const char *path,
                                        struct svl_error *error);

/* Each of these takes NULL for no overlay. */
bool svl_overlay_select(const struct svl_yaml *overlay, struct svl_arena *arena,
                        struct svl_selection *selection, struct svl_error *error);

/* Once the device's members and traits are mended, and before its patterns are. */
bool svl_overlay_apply(const struct svl_yaml *overlay, struct svl_device *device,
                       struct svl_error *error);

/* Its parts `objects` and `settings`. */
bool svl_overlay_tie(const struct svl_yaml *objects, struct svl_device *device,
                     struct svl_error *error);
bool svl_overlay_set(const struct svl_yaml *settings, struct svl_device *device,
                     struct svl_error *error);
