#include "host/import/standard.h"

#include <math.h>
#include <string.h>

#include "firmware/bus/canopen/mapping.h"
#include "host/setup/keys.h"
#include "models/catalogue.h"

static const double USUAL_WINDOW_TURNS = 0.001;

const struct svl_model *svl_pattern_model(const struct svl_device *device)
{
    const struct svl_model *const *model = svl_models;
    while (strcmp((*model)->name, SVL_PATTERN_MODEL) != 0) {
        model++;
    }
    return device->on_canopen ? (*model)->on_canopen : *model;
}

uint16_t svl_first_axis_index(const struct svl_device *device, uint16_t index)
{
    const int offset = index - SVL_FIRST_PROFILE_INDEX;
    const bool is_profile = offset >= 0 && offset < device->model.axis_count * SVL_AXIS_STRIDE;
    return is_profile ? (uint16_t)(SVL_FIRST_PROFILE_INDEX + offset % SVL_AXIS_STRIDE) : index;
}

const struct svl_parameter *svl_standard_row(const struct svl_device *device, uint16_t index,
                                             uint8_t sub)
{
    if ((index >= SVL_FIRST_VENDOR_INDEX && index < SVL_FIRST_PROFILE_INDEX) ||
        svl_configures_pdos(index)) {
        return NULL;
    }
    /* Every CANopen PDO has the parameters of the first. */
    const uint16_t first = index - index % SVL_PDOS_EACH_WAY;
    const bool is_pdo = first == SVL_FIRST_RPDO_PARAMETER || first == SVL_FIRST_TPDO_PARAMETER;
    return svl_find_object(svl_pattern_model(device),
                           is_pdo ? first : svl_first_axis_index(device, index), sub)
        .row;
}

struct svl_member *svl_add_standard_member(struct svl_device *device, uint16_t index, uint8_t sub)
{
    const struct svl_parameter *row = svl_standard_row(device, index, sub);
    if (row == NULL || svl_device_member(device, index, sub) != NULL) {
        return row != NULL ? svl_device_member(device, index, sub) : NULL;
    }
    const struct svl_entry head = {svl_standard_row(device, index, 0), 0};
    struct svl_object *object =
        svl_device_object(device, index, (head.row != NULL ? head.row : row)->name,
                          svl_object_code(svl_pattern_model(device), head));
    struct svl_member *member =
        svl_object_member(device, object, sub, row->name, svl_data_type_of(row));
    member->access = row->access;
    member->only_in_preop = (row->conditions & SVL_WHEN_PREOP) != 0;
    member->flags = row->flags & (SVL_RX_PDO | SVL_TX_PDO);
    return member;
}

bool svl_add_standard_object(struct svl_device *device, uint16_t index)
{
    const bool adds = device->objects[index] == NULL && svl_standard_row(device, index, 0) != NULL;
    for (unsigned sub = 0; adds && sub < SVL_SUB_COUNT; sub++) {
        svl_add_standard_member(device, index, (uint8_t)sub);
    }
    return adds;
}

struct svl_member *svl_add_used_member(struct svl_device *device, const struct svl_pdo_entry *use)
{
    svl_add_standard_object(device, use->index);
    struct svl_member *member = svl_add_standard_member(device, use->index, use->sub);
    if (member != NULL) {
        return member;
    }
    const char *name = use->name != NULL && use->name[0] != '\0'
                           ? use->name
                           : svl_arena_format(device->arena, "Object %04Xh", use->index);
    struct svl_object *object = svl_device_object(
        device, use->index, name, use->sub == 0 ? SVL_OBJECT_VARIABLE : SVL_OBJECT_RECORD);
    const bool has_type = use->type != NULL && use->type->bits == use->bits;
    member = svl_object_member(device, object, use->sub, name,
                               has_type ? use->type : svl_data_type_sized(use->bits));
    member->bits = use->bits;
    member->line = use->line;
    return member;
}

double svl_unit_scale(const struct svl_device *device, const struct svl_parameter *row)
{
    return strcmp(row->unit, "units/s") == 0    ? device->velocity_unit
           : strcmp(row->unit, "units/s2") == 0 ? device->acceleration_unit
                                                : 1;
}

double svl_usual_value(const struct svl_device *device, const struct svl_parameter *row)
{
    const double value = svl_key_number(row, svl_type_widen(row->type, row->factory));
    const bool is_unbounded = fabs(value) >= INT32_MAX;
    if (strncmp(row->unit, "units", strlen("units")) != 0 || row->index < SVL_FIRST_PROFILE_INDEX ||
        is_unbounded) {
        return value;
    }
    const double turns =
        (row->flags & SVL_FITTED) != 0 ? USUAL_WINDOW_TURNS : value / SVL_USUAL_COUNTS_PER_TURN;
    return ceil(turns * device->units_per_turn / svl_unit_scale(device, row));
}
