#include "firmware/dictionary/lookup.h"

/* The rows in the order of one kind of address. */
struct order {
    const uint16_t *rows;
    size_t count;
    int32_t (*address)(const struct svl_parameter *row);
    int32_t axis_stride;
};

static int32_t object_address(const struct svl_parameter *row)
{
    return row->index << 8 | row->sub;
}

static int32_t register_address(const struct svl_parameter *row)
{
    return row->modbus;
}

static struct order object_order(const struct svl_model *model)
{
    return (struct order){model->by_object, model->object_count, object_address,
                          model->index_stride << 8};
}

static struct order register_order(const struct svl_model *model)
{
    return (struct order){model->by_register, model->register_count, register_address,
                          model->modbus.axis_stride};
}

static const struct svl_parameter *first_from(const struct svl_model *model,
                                              const struct order *order, int32_t address)
{
    size_t low = 0;
    size_t high = order->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (order->address(&model->parameters[order->rows[middle]]) < address) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < order->count ? &model->parameters[order->rows[low]] : NULL;
}

static struct svl_entry find(const struct svl_model *model, const struct order *order,
                             int32_t address)
{
    for (uint8_t axis = 0; axis < model->axis_count; axis++) {
        const int32_t of_first_axis = address - axis * order->axis_stride;
        const struct svl_parameter *row = first_from(model, order, of_first_axis);
        if (row != NULL && order->address(row) == of_first_axis &&
            axis < svl_row_copies(model, row)) {
            return (struct svl_entry){row, axis};
        }
    }
    return (struct svl_entry){0};
}

struct svl_entry svl_find_object(const struct svl_model *model, uint16_t index, uint8_t sub)
{
    const struct order order = object_order(model);
    return find(model, &order, index << 8 | sub);
}

struct svl_entry svl_find_object_from(const struct svl_model *model, uint16_t index, uint8_t sub)
{
    const struct order order = object_order(model);
    struct svl_entry nearest = {0};
    int32_t nearest_address = INT32_MAX;
    for (uint8_t axis = 0; axis < model->axis_count; axis++) {
        const int32_t offset = axis * order.axis_stride;
        const struct svl_parameter *row = first_from(model, &order, (index << 8 | sub) - offset);
        while (row != NULL && axis >= svl_row_copies(model, row) &&
               object_address(row) + offset < nearest_address) {
            row = first_from(model, &order, object_address(row) + 1);
        }
        if (row != NULL && object_address(row) + offset < nearest_address) {
            nearest = (struct svl_entry){row, axis};
            nearest_address = object_address(row) + offset;
        }
    }
    return nearest;
}

struct svl_entry svl_find_register(const struct svl_model *model, uint16_t address)
{
    const struct order order = register_order(model);
    return find(model, &order, address);
}

struct svl_entry svl_next_register(const struct svl_model *model, struct svl_entry entry)
{
    const struct order order = register_order(model);
    do {
        entry.row = first_from(model, &order, entry.row->modbus + 1);
    } while (entry.row != NULL && entry.axis >= svl_row_copies(model, entry.row));
    return entry;
}

bool svl_next_entry(const struct svl_model *model, struct svl_entry *entry)
{
    if (entry->row == NULL) {
        entry->row = model->parameters;
    } else if (++entry->axis >= svl_row_copies(model, entry->row)) {
        *entry = (struct svl_entry){entry->row + 1, 0};
    }
    return svl_row_number(model, entry->row) < model->parameter_count;
}
