/*
 * Many files hold zero, or nothing, where the drive has a value of its own. A default that is
 * absent becomes the usual one. One that would keep the motor from turning stays as the file has
 * it, so that a master reads what it expects, and acts as the usual one.
 */

#include "host/import/mend.h"
#include "host/import/overlay.h"
#include "host/import/standard.h"
#include "host/import/values.h"

enum {
    OUTPUT_SYNC_INDEX = 0x1C32,
    INPUT_SYNC_INDEX = 0x1C33,
    SYNC_TYPES_SUB = 4,
    LEAST_CYCLE_SUB = 5,
    FOLLOWING_WINDOW_INDEX = 0x6065,
    RATED_CURRENT_INDEX = 0x6075,
    RATED_TORQUE_INDEX = 0x6076,
    SOFT_LIMITS_INDEX = 0x607D,
    ENCODER_INDEX = 0x608F,
    GEAR_INDEX = 0x6091,
    FEED_INDEX = 0x6092,
    PERIOD_INDEX = 0x60C2,
    SUPPORTED_MODES_INDEX = 0x6502,
};

/* The object without which a mode has no command. */
static const uint16_t MODE_OBJECTS[SVL_PROFILE_MODE_COUNT] = {
    [SVL_PROFILE_POSITION] = 0x607A,        [SVL_PROFILE_VELOCITY] = 0x60FF,
    [SVL_PROFILE_TORQUE] = 0x6071,          [SVL_PROFILE_HOMING] = 0x6098,
    [SVL_PROFILE_INTERPOLATED] = 0x60C1,    [SVL_PROFILE_CYCLIC_POSITION] = 0x607A,
    [SVL_PROFILE_CYCLIC_VELOCITY] = 0x60FF, [SVL_PROFILE_CYCLIC_TORQUE] = 0x6071,
};

static void mend_supported_modes(struct svl_device *device)
{
    struct svl_member *member = svl_device_member(device, SUPPORTED_MODES_INDEX, 0);
    if (member == NULL || member->factory.raw != 0 || !svl_member_is_number(member)) {
        return;
    }
    uint32_t modes = 0;
    for (unsigned mode = 1; mode < SVL_PROFILE_MODE_COUNT; mode++) {
        modes |= MODE_OBJECTS[mode] != 0 && device->objects[MODE_OBJECTS[mode]] != NULL
                     ? 1u << (mode - 1)
                     : 0;
    }
    member->factory = svl_given(svl_member_raw(member, modes));
    svl_assume(device, member->line, "6502h names no mode: %Xh, those whose objects are there",
               modes);
}

static bool is_sync_capability(const struct svl_parameter *row)
{
    return (row->index == OUTPUT_SYNC_INDEX || row->index == INPUT_SYNC_INDEX) &&
           (row->sub == SYNC_TYPES_SUB || row->sub == LEAST_CYCLE_SUB);
}

/* What describes the hardware. Were it to act, a master's own motor would mismatch this one. */
static bool mend_hardware_data(struct svl_member *member)
{
    const struct svl_parameter *row = member->pattern;
    if (row->index == ENCODER_INDEX && row->sub > 0) {
        member->why_not = "the encoder is that of the overlay or the rig";
        member->is_fitted = row->sub == 1;
        member->factory = svl_given(svl_member_raw(member, 1));
    } else if (row->index == RATED_CURRENT_INDEX || row->index == RATED_TORQUE_INDEX) {
        member->why_not = "the motor is that of the rig";
        member->is_fitted = member->factory.raw == 0;
    } else if (is_sync_capability(row) && member->factory.raw != 0) {
        member->why_not = "it tells what the vendor's drive can do";
    }
    return member->why_not != NULL;
}

static int64_t usual_raw(const struct svl_device *device, const struct svl_member *member)
{
    return svl_member_raw(member, svl_usual_value(device, member->pattern) /
                                      (member->tie != NULL ? member->tie->scale : 1));
}

static int64_t within_limits(const struct svl_member *member, int64_t raw)
{
    const double number = svl_member_number(member, raw);
    if (member->minimum.is_given && number < svl_member_number(member, member->minimum.raw)) {
        return member->minimum.raw;
    }
    const bool is_high =
        member->maximum.is_given && number > svl_member_number(member, member->maximum.raw);
    return is_high ? member->maximum.raw : raw;
}

static void mend_given(struct svl_device *device, const struct svl_object *object, unsigned sub)
{
    struct svl_member *member = object->members[sub];
    const struct svl_parameter *row = member->pattern;
    const double number = svl_member_number(member, member->factory.raw);
    const int64_t usual = usual_raw(device, member);
    if (row->index == GEAR_INDEX || row->index == FEED_INDEX) {
        if (number <= 0) {
            svl_assume(device, member->line, "%04X:%02X is a ratio, and 0: 1", object->index, sub);
            member->factory.raw = svl_member_raw(member, 1);
        }
    } else if (row->index == FOLLOWING_WINDOW_INDEX && number < device->units_per_turn) {
        svl_assume(device, member->line,
                   "the default of 6065h, %.10g, would trip any move: it acts as %.10g", number,
                   svl_member_number(member, usual));
        member->factory_means = svl_given(usual);
    } else if (row->index == PERIOD_INDEX && row->sub == 2 && number >= 0) {
        svl_assume(device, member->line,
                   "the default of 60C2h is a period of seconds: it acts as milliseconds");
        member->factory_means = svl_given(usual);
    } else if (number == 0 && usual != 0 && row->index != SOFT_LIMITS_INDEX) {
        svl_assume(device, member->line,
                   "the default of %04X:%02X is 0, which cannot be meant: it acts as %.10g",
                   object->index, sub, svl_member_number(member, usual));
        member->factory_means = svl_given(usual);
    }
}

static void mend_member(struct svl_device *device, const struct svl_object *object, unsigned sub)
{
    struct svl_member *member = object->members[sub];
    const struct svl_parameter *row = member->pattern;
    if (row != NULL && member->tie == NULL && mend_hardware_data(member)) {
        return;
    }
    const bool is_setting = row != NULL && row->binding_count > 0 && !svl_row_is_signal(row);
    if (!member->factory.is_given) {
        const bool has_usual = row != NULL && svl_row_has_own_value(row) &&
                               (member->tie == NULL || member->tie->choices == NULL);
        member->factory =
            svl_given(within_limits(member, has_usual ? usual_raw(device, member) : 0));
        member->is_fitted = member->tie != NULL && has_usual && (row->flags & SVL_FITTED) != 0;
        if (is_setting && member->factory.raw != 0 && object->index >= SVL_FIRST_VENDOR_INDEX) {
            svl_assume(device, member->line, "%04X:%02X has no default: the usual one",
                       object->index, sub);
        }
    } else if (is_setting && member->tie == NULL && row->index >= SVL_FIRST_PROFILE_INDEX &&
               row->bindings->choices == NULL) {
        mend_given(device, object, sub);
    }
}

void svl_mend_defaults(struct svl_device *device)
{
    mend_supported_modes(device);
    for (const struct svl_object *object = NULL;
         (object = svl_device_next(device, object)) != NULL;) {
        for (unsigned sub = 0; sub < SVL_SUB_COUNT; sub++) {
            if (object->members[sub] != NULL && svl_member_is_number(object->members[sub])) {
                mend_member(device, object, sub);
            }
        }
    }
    if ((int32_t)svl_device_default(device, SOFT_LIMITS_INDEX, 1, INT32_MIN) >=
        (int32_t)svl_device_default(device, SOFT_LIMITS_INDEX, 2, INT32_MAX)) {
        svl_assume(device, 0, "the software limits in 607Dh leave no room: such limits are none");
        device->crossed_limits_are_none = true;
    }
}
