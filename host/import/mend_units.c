/* The encoder's resolution and the drive's units, from whichever objects tell of them. */
#include <math.h>

#include "firmware/base/maths.h"
#include "host/import/mend.h"
#include "host/import/standard.h"
#include "host/import/values.h"

enum {
    TOP_VELOCITY_INDEX = 0x607F,
    VELOCITY_INDEX = 0x6081,
    ENCODER_INDEX = 0x608F,
    GEAR_INDEX = 0x6091,
    FEED_INDEX = 0x6092,
    POSITION_FACTOR_INDEX = 0x6093,
    POSITION_UNIT_INDEX = 0x60A8,
    VELOCITY_UNIT_INDEX = 0x60A9,
    ACCELERATION_UNIT_INDEX = 0x60AA,

    /* The codes of CiA 303-2. */
    SECOND = 0x03,
    RADIAN = 0x10,
    DEGREE = 0x41,
    MINUTE = 0x47,
    SECOND_SQUARED = 0x57,
    REVOLUTION = 0xB4,

    FINEST_USUAL_COUNTS = 1 << 23,
    LEAST_FEED_UNITS = 100, /* fewer to a turn are a placeholder */
    TOP_TURNS_S = 100,
    LEAST_TOP_TURNS_S = 20,
    HIGHEST_RPM = 100000,
};

static double number_at(const struct svl_device *device, uint16_t index, uint8_t sub)
{
    const struct svl_member *member = svl_device_member(device, index, sub);
    return member != NULL && svl_member_is_number(member)
               ? svl_member_number(member, member->factory.raw)
               : 0;
}

/* Of sub-indices 1 and 2; 0 if the first has no default. */
static double ratio_at(const struct svl_device *device, uint16_t index)
{
    return number_at(device, index, 1) / fmax(number_at(device, index, 2), 1);
}

static uint16_t gear_index(const struct svl_device *device)
{
    return device->objects[GEAR_INDEX] != NULL ? GEAR_INDEX : POSITION_FACTOR_INDEX;
}

static double gear_of(const struct svl_device *device)
{
    const double ratio = ratio_at(device, gear_index(device));
    return ratio > 0 ? ratio : 1;
}

/* How many of the unit make a turn, or a turn in the time of its denominator; 0 if it is no angle.
 */
static double per_turn(uint32_t unit)
{
    const uint8_t angle = (uint8_t)(unit >> 16);
    const double whole = angle == REVOLUTION ? 1
                         : angle == DEGREE   ? 360
                         : angle == RADIAN   ? SVL_TWO_PI
                                             : 0;
    return whole / pow(10, (int8_t)(unit >> 24));
}

static uint32_t unit_at(const struct svl_device *device, uint16_t index)
{
    return (uint32_t)svl_device_default(device, index, 0, 0);
}

/* Without 608Fh: a gear's numerator that is a power of two, or what makes the speeds possible. */
static int32_t likely_counts(struct svl_device *device)
{
    int exponent = 0;
    const double numerator = number_at(device, gear_index(device), 1);
    if (numerator >= SVL_USUAL_COUNTS_PER_TURN && numerator <= SVL_MOST_COUNTS_PER_TURN &&
        frexp(numerator, &exponent) == 0.5) {
        return (int32_t)numerator;
    }
    const double top = number_at(device, TOP_VELOCITY_INDEX, 0);
    const double fastest =
        gear_of(device) * fmax(top < INT32_MAX ? top : 0, number_at(device, VELOCITY_INDEX, 0));
    int32_t counts = SVL_USUAL_COUNTS_PER_TURN;
    while (counts < FINEST_USUAL_COUNTS && fastest > (double)counts * TOP_TURNS_S) {
        counts *= 2;
    }
    return counts;
}

static void find_encoder(struct svl_device *device)
{
    const double stated = ratio_at(device, ENCODER_INDEX);
    if (device->counts_per_turn == 0 && stated >= SVL_LEAST_COUNTS_PER_TURN &&
        stated <= SVL_MOST_COUNTS_PER_TURN) {
        device->counts_per_turn = (int32_t)stated;
    } else if (device->counts_per_turn == 0) {
        device->counts_per_turn = likely_counts(device);
        svl_assume(device, 0, "the file gives no encoder resolution: %d counts a turn",
                   device->counts_per_turn);
    }
}

static void find_position_unit(struct svl_device *device)
{
    struct svl_member *feed = svl_device_member(device, FEED_INDEX, 1);
    const double stated = ratio_at(device, FEED_INDEX);
    const double angular = round(per_turn(unit_at(device, POSITION_UNIT_INDEX)));
    if (stated >= LEAST_FEED_UNITS && stated <= INT32_MAX) {
        device->units_per_turn = stated / gear_of(device);
        return;
    }
    device->feed_units = angular >= LEAST_FEED_UNITS && angular <= INT32_MAX ? (int32_t)angular : 0;
    const int32_t units = device->feed_units != 0 ? device->feed_units : device->counts_per_turn;
    device->units_per_turn = units / gear_of(device);
    if (feed == NULL || feed->pattern == NULL || feed->tie != NULL) {
        return;
    }
    if (stated > 0) {
        svl_assume(device, feed->line,
                   "the default of 6092h gives a turn %.10g units: it acts as %d", stated, units);
        feed->factory_means =
            svl_given(svl_member_raw(feed, units * fmax(number_at(device, FEED_INDEX, 2), 1)));
    } else {
        feed->factory = svl_given(svl_member_raw(feed, units));
        feed->is_fitted = device->feed_units == 0;
    }
}

static void find_velocity_unit(struct svl_device *device)
{
    const uint32_t unit = unit_at(device, VELOCITY_UNIT_INDEX);
    const uint8_t time = (uint8_t)(unit >> 8);
    const double top = number_at(device, TOP_VELOCITY_INDEX, 0);
    device->velocity_unit = 1;
    if (device->velocities == SVL_VELOCITIES_IN_RPM) {
        device->velocity_unit = device->units_per_turn / 60;
    } else if (device->velocities == SVL_VELOCITIES_UNSAID && per_turn(unit) > 0 &&
               (time == SECOND || time == MINUTE)) {
        device->velocity_unit = device->units_per_turn / per_turn(unit) / (time == MINUTE ? 60 : 1);
    } else if (device->velocities == SVL_VELOCITIES_UNSAID && top > 0 && top <= HIGHEST_RPM &&
               top < LEAST_TOP_TURNS_S * device->units_per_turn) {
        svl_assume(device, svl_device_member(device, TOP_VELOCITY_INDEX, 0)->line,
                   "607Fh is %.10g, too slow for units a second: velocities are in rpm, and rates "
                   "in rpm/s",
                   top);
        device->velocity_unit = device->units_per_turn / 60;
    }
    const uint32_t rate = unit_at(device, ACCELERATION_UNIT_INDEX);
    const bool has_own = device->velocities == SVL_VELOCITIES_UNSAID && per_turn(rate) > 0 &&
                         (uint8_t)(rate >> 8) == SECOND_SQUARED;
    device->acceleration_unit =
        has_own ? device->units_per_turn / per_turn(rate) : device->velocity_unit;
}

void svl_mend_units(struct svl_device *device)
{
    find_encoder(device);
    find_position_unit(device);
    find_velocity_unit(device);

    /* A speed in rpm is converted once, so a rig's other encoder must not change the units. */
    if (device->velocity_unit != 1 && device->feed_units == 0) {
        device->feed_units = device->counts_per_turn;
    }
}
