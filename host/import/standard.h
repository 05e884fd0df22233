/* What the standards say of an object, which is what the model `generic` says of it. */
#pragma once

#include "host/import/device.h"

#define SVL_PATTERN_MODEL "generic"

/* Its descriptor for the device's bus. */
const struct svl_model *svl_pattern_model(const struct svl_device *device);

/* The index on the first axis, for a profile object of any of the device's axes; else itself. */
uint16_t svl_first_axis_index(const struct svl_device *device, uint16_t index);

/* NULL for a vendor's object, for a PDO's mapping, and for what `generic` lacks. */
const struct svl_parameter *svl_standard_row(const struct svl_device *device, uint16_t index,
                                             uint8_t sub);

/* Adds the standard's member, with no default. NULL if the standard has none. */
struct svl_member *svl_add_standard_member(struct svl_device *device, uint16_t index, uint8_t sub);

/* Adds the whole object, unless the device has it. Returns whether it was added. */
bool svl_add_standard_object(struct svl_device *device, uint16_t index);

/* A member that the file uses and does not describe: the standard's, or else one like this. */
struct svl_member *svl_add_used_member(struct svl_device *device, const struct svl_pdo_entry *use);

/* How many of the row's units one of the device's is: 1, but for velocities and accelerations. */
double svl_unit_scale(const struct svl_device *device, const struct svl_parameter *row);

/* The row's default in the device's units: as fast, or as far, as it is in `generic`. */
double svl_usual_value(const struct svl_device *device, const struct svl_parameter *row);

enum {
    SVL_USUAL_COUNTS_PER_TURN = 1 << 17 /* as in the rig of `generic` */
};
