/*
 * The mending pass: it makes a whole and consistent device of what a reader found, and notes each
 * assumption. The steps run in the order in which they stand here.
 */
#pragma once

#include "host/import/device.h"

/* The axes, and the objects that every drive has. */
void svl_mend_outline(struct svl_device *device);

/* The header wins over objects 1000h and 1018h. */
void svl_mend_identity(struct svl_device *device);

/* Each makes the bus's objects and traits agree with the file's PDOs. */
void svl_mend_ethercat(struct svl_device *device);
void svl_mend_canopen(struct svl_device *device);

/* Sub-index 0 of each object, and limits that cannot be meant. */
void svl_mend_members(struct svl_device *device);

/* Gives each standard member its pattern, and leaves the axes' objects once, on the first axis. */
void svl_mend_patterns(struct svl_device *device);

/* The encoder, and the units, as far as the overlay leaves them open. */
void svl_mend_units(struct svl_device *device);

/* Defaults that are absent, or with which a new drive would not turn. */
void svl_mend_defaults(struct svl_device *device);

/* For the steps themselves: */

/* Makes the object that an entry names exist, and be mappable. Returns the entry as a word. */
uint32_t svl_mend_entry(struct svl_device *device, enum svl_direction direction,
                        struct svl_pdo_entry entry);

/* The same for the entries of a mapping object, whose count it cuts to those that fit. */
void svl_mend_mapping(struct svl_device *device, struct svl_object *mapping, unsigned most_bits);

/* Makes sub-index 0 a count, and the others up to `capacity` numbers of this type. */
void svl_mend_list(struct svl_device *device, struct svl_object *list, uint16_t data_type,
                   size_t capacity);

void svl_open_list(struct svl_object *list);
