/* Finding a model's parameters by their addresses. */
#pragma once

#include "firmware/base/model.h"

/* One value: a row of the table, and the axis if the row has one value for each. */
struct svl_entry {
    const struct svl_parameter *row; /* NULL: there is none */
    uint8_t axis;
};

struct svl_entry svl_find_object(const struct svl_model *model, uint16_t index, uint8_t sub);

/* The entry of any axis that has this address, or else the next higher one. */
struct svl_entry svl_find_object_from(const struct svl_model *model, uint16_t index, uint8_t sub);

/* The parameter that starts at this Modbus address. */
struct svl_entry svl_find_register(const struct svl_model *model, uint16_t address);

/* The parameter with the next higher Modbus address, on the same axis. */
struct svl_entry svl_next_register(const struct svl_model *model, struct svl_entry entry);

static inline uint16_t svl_entry_index(const struct svl_model *model, struct svl_entry entry)
{
    return (uint16_t)(entry.row->index + entry.axis * model->index_stride);
}

static inline uint16_t svl_entry_register(const struct svl_model *model, struct svl_entry entry)
{
    return (uint16_t)(entry.row->modbus + entry.axis * model->modbus.axis_stride);
}

static inline int32_t svl_row_number(const struct svl_model *model, const struct svl_parameter *row)
{
    return (int32_t)(row - model->parameters);
}

/* How many values the row has. */
static inline unsigned svl_row_copies(const struct svl_model *model,
                                      const struct svl_parameter *row)
{
    return (row->flags & SVL_PER_AXIS) != 0 ? model->axis_count : 1;
}

/* Steps through every value of the model, from a zeroed entry. False after the last. */
bool svl_next_entry(const struct svl_model *model, struct svl_entry *entry);
