/* Mending the dictionary's outline, its identity and its members. */
#include <stdlib.h>
#include <string.h>

#include "firmware/bus/canopen/emcy.h"
#include "host/import/mend.h"
#include "host/import/standard.h"
#include "host/import/values.h"

enum {
    ERROR_REGISTER_INDEX = 0x1001,
    MODE_DISPLAY_INDEX = 0x6061,
    MOST_PROFILE_AXES = 8,
};

static bool has_controlword(const struct svl_device *device, unsigned axis)
{
    const uint32_t index = SVL_CONTROLWORD_INDEX + axis * SVL_AXIS_STRIDE;
    const struct svl_member *member = svl_device_member(device, index, 0);
    bool found = member != NULL && member->bits == 16;
    for (size_t i = 0; i < device->ethercat.pdo_count; i++) {
        const struct svl_listed_pdo *pdo = &device->ethercat.pdos[i];
        for (size_t k = 0; pdo->direction == SVL_RX && k < pdo->entry_count; k++) {
            found = found || pdo->entries[k].index == index;
        }
    }
    return found;
}

static void count_axes(struct svl_device *device)
{
    unsigned count = 1;
    while (count < MOST_PROFILE_AXES && has_controlword(device, count)) {
        count++;
    }
    if (count > SVL_MAX_AXES) {
        svl_assume(device, 0,
                   "of %u axes the first %d act, and the others' objects are only stored", count,
                   SVL_MAX_AXES);
    }
    device->model.axis_count = (uint8_t)(count < SVL_MAX_AXES ? count : SVL_MAX_AXES);
    device->model.index_stride = SVL_AXIS_STRIDE;
}

static void add_standard_objects(struct svl_device *device, unsigned first, unsigned end)
{
    for (unsigned index = first; index < end; index++) {
        svl_add_standard_object(device, (uint16_t)index);
    }
}

void svl_mend_outline(struct svl_device *device)
{
    static const uint16_t NEEDED[] = {SVL_DEVICE_TYPE_INDEX, ERROR_REGISTER_INDEX,
                                      SVL_IDENTITY_INDEX,    SVL_STATUSWORD_INDEX,
                                      SVL_MODE_INDEX,        MODE_DISPLAY_INDEX};
    count_axes(device);
    const unsigned profile_end =
        SVL_FIRST_PROFILE_INDEX + device->model.axis_count * SVL_AXIS_STRIDE;
    if (device->member_count == 0) {
        svl_assume(device, device->line,
                   "the device has no dictionary: it gets the standard's objects");
        svl_object_member(
            device, svl_device_object(device, SVL_NAME_INDEX, "Device name", SVL_OBJECT_VARIABLE),
            0, "Device name", svl_data_type_numbered(SVL_DATA_TEXT));
        add_standard_objects(device, SVL_DEVICE_TYPE_INDEX, profile_end);
    } else if (device->objects[SVL_CONTROLWORD_INDEX] == NULL) {
        svl_assume(device, device->line,
                   "the dictionary has none of the profile's objects: it gets the standard's");
        add_standard_objects(device, SVL_FIRST_PROFILE_INDEX, profile_end);
    }
    for (size_t i = 0; i < sizeof NEEDED / sizeof *NEEDED; i++) {
        if (svl_add_standard_object(device, NEEDED[i])) {
            svl_assume(device, 0, "%04Xh is missing, and every drive has it: added", NEEDED[i]);
        }
    }
}

static void impose(struct svl_member *member, int64_t raw)
{
    svl_member_retype(member, svl_data_type_numbered(SVL_DATA_U32));
    member->factory = svl_given(raw);
    member->minimum = member->maximum = (struct svl_given){0};
}

/* Masters read it first, and give a drive up unless four bytes come back. */
static struct svl_member *device_type_in_form(struct svl_device *device)
{
    struct svl_member *member = svl_add_standard_member(device, SVL_DEVICE_TYPE_INDEX, 0);
    struct svl_object *object = device->objects[SVL_DEVICE_TYPE_INDEX];
    if (object->code != SVL_OBJECT_VARIABLE || svl_object_highest_sub(object) != 0 ||
        !svl_member_is_number(member) || member->type->bits != 32 ||
        member->access == SVL_ACCESS_WO) {
        svl_assume(device, member->line, "1000h is not one number of 32 bits to read: made so");
        object->code = SVL_OBJECT_VARIABLE;
        for (unsigned sub = 1; sub < SVL_SUB_COUNT; sub++) {
            object->members[sub] = NULL;
        }
        member->access = SVL_ACCESS_RO;
        impose(member, (uint32_t)member->factory.raw);
    }
    return member;
}

static void mend_device_type(struct svl_device *device)
{
    struct svl_member *member = device_type_in_form(device);
    const int64_t given = member->factory.raw;
    const int64_t in_decimal = member->spelling != NULL ? strtoll(member->spelling, NULL, 10) : 0;
    if ((given & UINT16_MAX) == SVL_DRIVE_PROFILE || (given != 0 && !device->claims_profile)) {
        return;
    }
    const bool is_decimal = (in_decimal & UINT16_MAX) == SVL_DRIVE_PROFILE;
    impose(member, is_decimal ? (uint32_t)in_decimal
                              : svl_standard_row(device, SVL_DEVICE_TYPE_INDEX, 0)->factory);
    svl_assume(device, member->line, "1000h %s: %08Xh",
               is_decimal ? "is written in decimal" : "does not give CiA 402",
               (unsigned)member->factory.raw);
}

static void mend_name(struct svl_device *device)
{
    struct svl_member *member = svl_device_member(device, SVL_NAME_INDEX, 0);
    if (member == NULL || member->type->number != SVL_DATA_TEXT) {
        return;
    }
    if (member->byte_count == 0 || member->bytes[0] == 0) {
        member->bytes = (const uint8_t *)device->name;
        member->byte_count = strlen(device->name);
        member->bits = 0;
    } else if (device->name[0] == '\0') {
        device->name = svl_tidy_name(device->arena, (const char *)member->bytes);
    }
}

void svl_mend_identity(struct svl_device *device)
{
    mend_device_type(device);
    mend_name(device);
    for (uint8_t sub = 1; sub <= 3; sub++) {
        const struct svl_given header = device->identity[sub - 1];
        if (!header.is_given && svl_device_member(device, SVL_IDENTITY_INDEX, sub) == NULL) {
            continue;
        }
        struct svl_member *member = svl_add_standard_member(device, SVL_IDENTITY_INDEX, sub);
        /* A scanning tool writes zeros into the header of an EDS for what it does not know. */
        const bool header_counts = header.is_given && (header.raw != 0 || !device->on_canopen);
        if (header_counts && member->factory.raw != 0 &&
            (uint32_t)member->factory.raw != header.raw) {
            svl_assume(device, member->line,
                       "1018:%02X says %08Xh and the header %08Xh: the header's", sub,
                       (unsigned)member->factory.raw, (unsigned)header.raw);
        } else if (!header.is_given && !member->factory.is_given) {
            svl_assume(device, member->line, "nothing gives 1018:%02X: 0", sub);
        }
        impose(member, header_counts ? header.raw : (uint32_t)member->factory.raw);
    }
}

static void mend_head(struct svl_device *device, struct svl_object *object)
{
    const uint8_t highest = svl_object_highest_sub(object);
    struct svl_member *head =
        svl_object_member(device, object, 0, object->name, svl_data_type_numbered(SVL_DATA_U8));
    if (!svl_member_is_number(head)) {
        svl_member_retype(head, svl_data_type_numbered(SVL_DATA_U8));
    }
    head->name = object->name;
    const bool is_count = head->access != SVL_ACCESS_RO || svl_configures_pdos(object->index);
    const bool is_errors = object->index == SVL_ERROR_FIELD_INDEX;
    if (is_errors || !head->factory.is_given ||
        (!is_count && (head->factory.raw == 0 || head->factory.raw > highest))) {
        const bool only_clears = is_count && head->maximum.is_given && head->maximum.raw == 0;
        head->factory = svl_given(is_errors || only_clears ? 0 : highest);
    }
    if (is_errors || svl_configures_pdos(object->index)) {
        head->minimum = (struct svl_given){0};
        head->maximum = (struct svl_given){!is_errors, highest};
    }
}

static void mend_limits(struct svl_device *device, struct svl_member *member)
{
    if (member->minimum.raw < 0 && !member->type->is_signed) {
        svl_assume(device, member->line,
                   "\"%.40s\" is unsigned, and has a negative limit: no limits", member->name);
        member->minimum.is_given = member->maximum.is_given = false;
    }
    if (!member->minimum.is_given || !member->maximum.is_given) {
        return;
    }
    const double least = svl_member_number(member, member->minimum.raw);
    const double most = svl_member_number(member, member->maximum.raw);
    if (least > most && member->maximum.raw == -1) {
        svl_assume(device, member->line,
                   "the high limit of \"%.40s\" is all ones, in a signed type: none", member->name);
        member->maximum.is_given = false;
    } else if (least > most || (least == 0 && most == 0 && member->factory.raw != 0)) {
        svl_assume(device, member->line, "the limits of \"%.40s\" leave no room: none",
                   member->name);
        member->minimum.is_given = member->maximum.is_given = false;
    }
}

void svl_mend_members(struct svl_device *device)
{
    for (struct svl_object *object = NULL; (object = svl_device_next(device, object)) != NULL;) {
        if (object->name[0] == '\0') {
            object->name = svl_arena_format(device->arena, "Object %04Xh", object->index);
        }
        if (object->code != SVL_OBJECT_VARIABLE || object->members[0] == NULL) {
            mend_head(device, object);
        }
        for (unsigned sub = 0; sub < SVL_SUB_COUNT; sub++) {
            struct svl_member *member = object->members[sub];
            if (member != NULL) {
                member->name = member->name[0] != '\0' ? member->name : object->name;
                mend_limits(device, member);
            }
        }
    }
}
