/* Which row of `generic` each member acts as. */
#include "firmware/bus/canopen/mapping.h"
#include "host/import/mend.h"
#include "host/import/standard.h"
#include "host/import/values.h"

enum {
    GEAR_INDEX = 0x6091,
    POSITION_FACTOR_INDEX = 0x6093, /* what the profile's first edition had in its place */
    VELOCITY_MODE = 2,
    VELOCITY_MODE_TARGET_INDEX = 0x6042,
};

/* Older drives take their cyclic set-points in the demand values. */
static const struct {
    uint16_t demand;
    uint16_t target;
    enum svl_profile_mode mode;
} SET_POINTS[] = {
    {0x6062, 0x607A, SVL_PROFILE_CYCLIC_POSITION},
    {0x606B, 0x60FF, SVL_PROFILE_CYCLIC_VELOCITY},
    {0x6074, 0x6071, SVL_PROFILE_CYCLIC_TORQUE},
};

/* What 6042h to 6044h, the target, demand and actual value of mode 2, are in profile velocity. */
static const uint16_t PROFILE_VELOCITIES[] = {0x60FF, 0x606B, 0x606C};

enum {
    SET_POINT_COUNT = sizeof SET_POINTS / sizeof *SET_POINTS
};

/* For those indices that stand for another whatever the file says; the others are themselves. */
static uint16_t namesake(uint16_t index)
{
    const unsigned place = (unsigned)index - VELOCITY_MODE_TARGET_INDEX;
    if (place < sizeof PROFILE_VELOCITIES / sizeof *PROFILE_VELOCITIES) {
        return PROFILE_VELOCITIES[place];
    }
    return index == POSITION_FACTOR_INDEX ? GEAR_INDEX : index;
}

static uint16_t standard_index(struct svl_device *device, const struct svl_object *object)
{
    const struct svl_member *head = object->members[0];
    for (size_t i = 0; i < SET_POINT_COUNT; i++) {
        if (object->index == SET_POINTS[i].demand && head->is_output) {
            svl_assume(device, head->line,
                       "an RxPDO has the demand value %04Xh: it acts as the target %04Xh",
                       object->index, SET_POINTS[i].target);
            return SET_POINTS[i].target;
        }
    }
    const bool is_second_gear = object->index == POSITION_FACTOR_INDEX &&
                                (device->objects[GEAR_INDEX] != NULL || object->members[2] == NULL);
    return is_second_gear ? object->index : namesake(object->index);
}

/* Some vendors make a record of a variable, and some a variable of a record. */
static const struct svl_parameter *pattern_for(const struct svl_device *device,
                                               const struct svl_object *object, uint16_t index,
                                               uint8_t sub)
{
    const bool is_variable = object->code == SVL_OBJECT_VARIABLE;
    const bool should_be_variable = svl_standard_row(device, index, 1) == NULL;
    if (should_be_variable) {
        return sub == 1 || (sub == 0 && is_variable) ? svl_standard_row(device, index, 0) : NULL;
    }
    return svl_standard_row(device, index, is_variable && sub == 0 ? 1 : sub);
}

static bool is_unplaced_pdo(const struct svl_device *device, uint16_t index)
{
    const enum svl_direction direction = index < SVL_FIRST_TPDO_PARAMETER ? SVL_RX : SVL_TX;
    return svl_is_pdo(index + SVL_PDOS_EACH_WAY, direction) &&
           svl_can_pdo_place(&device->model.canopen, direction, index % SVL_PDOS_EACH_WAY) >=
               SVL_CAN_PDOS;
}

static void take_pattern(struct svl_device *device, struct svl_member *member,
                         const struct svl_parameter *row)
{
    if (row == NULL || (row->type != SVL_TYPE_STR) != svl_member_is_number(member)) {
        return;
    }
    member->pattern = row;
    if (device->omits_mappability) {
        member->flags |=
            row->flags & (member->access != SVL_ACCESS_RO ? SVL_RX_PDO | SVL_TX_PDO : SVL_TX_PDO);
    }
    const bool is_command = row->binding_count > 0 && row->bindings->area == SVL_AREA_COMMAND;
    if (is_command && member->access == SVL_ACCESS_RO &&
        ((row->flags & SVL_STORED) == 0 || row->index == SVL_MODE_INDEX)) {
        svl_assume(device, member->line, "\"%.40s\" is a command, and read-only: writable",
                   member->name);
        member->access = SVL_ACCESS_RW;
    }
    const bool has_no_room = member->minimum.is_given && member->maximum.is_given &&
                             member->minimum.raw == 0 && member->maximum.raw == 0;
    if (is_command && has_no_room) {
        svl_assume(device, member->line, "\"%.40s\" is a command, and its limits are both 0: none",
                   member->name);
        member->minimum.is_given = member->maximum.is_given = false;
    }
    if (row->binding_count > 0 && row->bindings->kind == SVL_KIND_FLOAT &&
        row->type != SVL_TYPE_F32 && svl_data_type_of(row)->is_signed && !member->type->is_signed &&
        member->bits == svl_row_bits(row)) {
        svl_assume(device, member->line,
                   "\"%.40s\" is unsigned, where the profile has a sign: signed", member->name);
        member->declared_type = member->type;
        member->type = svl_data_type_of(row);
        member->factory.raw = svl_type_widen(row->type, (uint32_t)member->factory.raw);
        member->minimum.is_given = member->maximum.is_given = false;
    }
}

static void merge_member(struct svl_device *device, struct svl_member *first,
                         const struct svl_member *other)
{
    if (other->factory.is_given && other->factory.raw != first->factory.raw) {
        svl_assume(device, other->line,
                   "the axes differ in the default of \"%.40s\": the first one's", first->name);
    }
    first->flags |= other->flags;
    first->is_output = first->is_output || other->is_output;
    first->access = first->access == SVL_ACCESS_RO ? other->access : first->access;
}

/* A model has one row for all axes, so they end up with the same members. */
static void fold(struct svl_device *device, uint16_t index)
{
    for (unsigned axis = 1; axis < device->model.axis_count; axis++) {
        struct svl_object **place = &device->objects[index + axis * SVL_AXIS_STRIDE];
        const struct svl_object *other = *place;
        if ((other == NULL) != (device->objects[index] == NULL)) {
            svl_assume(device, 0, "only some axes have %04Xh: all do", index);
        }
        for (unsigned sub = 0; other != NULL && sub < SVL_SUB_COUNT; sub++) {
            struct svl_member **first =
                &svl_device_object(device, index, other->name, other->code)->members[sub];
            if (*first != NULL && other->members[sub] != NULL) {
                merge_member(device, *first, other->members[sub]);
            }
            *first = *first != NULL ? *first : other->members[sub];
        }
        *place = NULL;
    }
    if (device->objects[index] != NULL) {
        device->objects[index]->is_per_axis = true;
    }
}

static void fold_axes(struct svl_device *device)
{
    for (unsigned index = SVL_FIRST_VENDOR_INDEX; index < SVL_INDEX_COUNT; index++) {
        const bool is_profile =
            index >= SVL_FIRST_PROFILE_INDEX && index < SVL_FIRST_PROFILE_INDEX + SVL_AXIS_STRIDE;
        const struct svl_parameter *head =
            is_profile ? svl_standard_row(device, namesake((uint16_t)index), 0) : NULL;
        const struct svl_object *object = device->objects[index];
        if ((head != NULL && (head->flags & SVL_PER_AXIS) != 0) ||
            (object != NULL && object->is_per_axis)) {
            fold(device, (uint16_t)index);
        }
    }
}

static enum svl_profile_mode mode_of_outputs(const struct svl_device *device)
{
    const uint32_t pdo = (uint32_t)svl_device_default(device, SVL_RX_ASSIGNMENT, 1, 0);
    for (size_t i = 0; i < SET_POINT_COUNT; i++) {
        for (uint32_t sub = 1; sub <= svl_device_default(device, pdo, 0, 0); sub++) {
            const uint16_t index =
                svl_mapped_of((uint32_t)svl_device_default(device, pdo, sub, 0)).index;
            if (index == SET_POINTS[i].demand || index == SET_POINTS[i].target) {
                return SET_POINTS[i].mode;
            }
        }
    }
    return SVL_PROFILE_NO_MODE;
}

static void add_other_modes(struct svl_device *device)
{
    if (device->vendor_mode.is_given) {
        const struct svl_choice mode = {(int32_t)device->vendor_mode.raw, mode_of_outputs(device),
                                        "The vendor's own"};
        device->other_modes[device->other_mode_count++] = mode;
        svl_assume(
            device, 0,
            "start-up selects the vendor's mode %d: it acts as mode %d, as the outputs suggest",
            (int8_t)mode.raw, mode.core);
    }
    if (device->objects[VELOCITY_MODE_TARGET_INDEX] != NULL) {
        device->other_modes[device->other_mode_count++] =
            (struct svl_choice){VELOCITY_MODE, SVL_PROFILE_VELOCITY, "Velocity"};
        svl_assume(device, 0, "mode 2 acts as mode 3, with 6042h in rpm as a second 60FFh");
    }
}

void svl_mend_patterns(struct svl_device *device)
{
    fold_axes(device);
    for (struct svl_object *object = NULL; (object = svl_device_next(device, object)) != NULL;) {
        const bool is_stored_only = svl_first_axis_index(device, object->index) != object->index ||
                                    is_unplaced_pdo(device, object->index);
        const uint16_t index = standard_index(device, object);
        for (unsigned sub = 0; !is_stored_only && sub < SVL_SUB_COUNT; sub++) {
            struct svl_member *member = object->members[sub];
            if (member != NULL && member->tie == NULL) {
                take_pattern(device, member, pattern_for(device, object, index, (uint8_t)sub));
                member->is_in_rpm = object->index != POSITION_FACTOR_INDEX &&
                                    namesake(object->index) != object->index;
            }
        }
    }
    add_other_modes(device);
}
