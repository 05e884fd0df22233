/*
 * A model's rows as the objects of CiA 301, for whatever lists them: SDO Information, the SII
 * image and the device descriptions. An object goes by its sub-index 0, its head, which also has
 * its name.
 */
#pragma once

#include "firmware/dictionary/lookup.h"

enum {
    SVL_IDENTITY_INDEX = 0x1018
};

enum svl_object_code {
    SVL_OBJECT_VARIABLE = 7,
    SVL_OBJECT_ARRAY = 8,
    SVL_OBJECT_RECORD = 9,
};

/* Steps through the heads of all axes in the order of their indices, from a zeroed entry. */
bool svl_next_object(const struct svl_model *model, struct svl_entry *head);

/* Steps on to the next sub-index of the same object. False after the last. */
bool svl_next_member(const struct svl_model *model, struct svl_entry *entry);

enum svl_object_code svl_object_code(const struct svl_model *model, struct svl_entry head);
uint8_t svl_highest_sub(const struct svl_model *model, struct svl_entry head);

/* The number of its data type in CiA 301. */
uint16_t svl_row_data_type(const struct svl_parameter *row);

size_t svl_row_bytes(const struct svl_parameter *row);
size_t svl_row_bits(const struct svl_parameter *row);

/* The default in the table; 0 for an object that the model lacks. */
uint32_t svl_object_default(const struct svl_model *model, uint16_t index, uint8_t sub);
