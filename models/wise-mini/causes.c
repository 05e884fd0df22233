/* The alarms and warnings whose conditions are the manual's own. */
#include "firmware/bus/ethercat/registers.h"
#include "firmware/cia402/words.h"
#include "firmware/drive.h"
#include "models/wise-mini/hooks.h"

static const uint16_t AL_CODE_OF_ER85_2 = 0x0006;
static const float WARNING_SHARE = 0.85f;
static const int64_t LARGEST_LAG_COUNTS = 1 << 29;
/* The manual does not rate the dynamic brake. No stop lasts this long; a driven shaft does. */
static const float BRAKING_RAD_S = 300.0f * SVL_RPM;
static const float LONGEST_BRAKING_S = 10.0f;

/* Each is held for P06.27; the battery's, and all of them at 0, until the restart. */
static uint32_t warnings(const struct svl_drive *drive, const struct svl_axis *axis,
                         uint32_t *left_ms)
{
    const int32_t *own = axis->config->settings.own;
    const bool present[] = {
        svl_protection_overload_share(&axis->protection) > WARNING_SHARE,
        drive->supply.regen_load.value > WARNING_SHARE,
        svl_alarms_have_cause(&axis->alarms, SVL_CAUSE_ENCODER_BATTERY_LOW),
        svl_alarms_have_cause(&axis->alarms, SVL_CAUSE_VIBRATION),
    };
    static const uint8_t MASK_BITS[SVL_COUNT_OF(present)] = {0, 1, 2, 6}; /* of P06.38 */
    uint32_t causes = 0;
    for (unsigned i = 0; i < SVL_COUNT_OF(present); i++) {
        const unsigned cause = SVL_CAUSE_OVERLOAD_WARNING + i;
        const bool lasts = own[SVL_OWN_WARNING_HOLD_S] == 0 || cause == SVL_CAUSE_BATTERY_WARNING;
        if (present[i]) {
            left_ms[i] = 1 + 1000 * (uint32_t)own[SVL_OWN_WARNING_HOLD_S];
        } else if (left_ms[i] > 0 && !lasts) {
            left_ms[i]--;
        }
        const bool masked = ((uint32_t)own[SVL_OWN_WARNING_MASK] & SVL_BIT(MASK_BITS[i])) != 0;
        causes |= svl_own_cause_if(cause, left_ms[i] > 0 && !masked);
    }
    return causes;
}

static uint32_t of_motion(const struct svl_axis *axis)
{
    enum {
        OVERTRAVEL_IS_AN_ALARM = 2
    };
    const struct svl_axis_settings *settings = &axis->config->settings;
    const float top_rad_s = settings->motor.max_speed_rad_s;
    const int32_t second_rpm = settings->own[SVL_OWN_OVERSPEED_RPM];
    const float second_rad_s = second_rpm != 0 ? SVL_RPM * (float)second_rpm : 1.2f * top_rad_s;
    const bool by_speed =
        axis->power.state == SVL_AXIS_RUNNING && axis->demand.order.kind == SVL_ORDER_SPEED;
    const float wanted_rad_s =
        svl_min(fabsf(axis->demand.order.speed_rad_s), axis->demand.bounds.speed_rad_s);
    const int64_t lag = axis->cascade.following_error_counts;
    const uint32_t limits = SVL_BIT(SVL_INPUT_POSITIVE_LIMIT) | SVL_BIT(SVL_INPUT_NEGATIVE_LIMIT);
    return svl_own_cause_if(SVL_CAUSE_SECOND_OVERSPEED, fabsf(axis->speed_rad_s) > second_rad_s) |
           svl_own_cause_if(SVL_CAUSE_SPEED_COMMAND,
                            by_speed && wanted_rad_s > top_rad_s + SVL_RPM) |
           svl_own_cause_if(SVL_CAUSE_LAG_OVERFLOW,
                            lag > LARGEST_LAG_COUNTS || lag < -LARGEST_LAG_COUNTS) |
           svl_own_cause_if(SVL_CAUSE_LIMIT_INPUT,
                            settings->own[SVL_OWN_OVERTRAVEL] == OVERTRAVEL_IS_AN_ALARM &&
                                (axis->functions & limits) != 0);
}

static uint32_t of_supply(const struct svl_supply *supply, const struct svl_channel *channel)
{
    const uint16_t switch_on =
        SVL_CONTROL_SWITCH_ON | SVL_CONTROL_ENABLE_VOLTAGE | SVL_CONTROL_NO_QUICK_STOP;
    const struct svl_states *states = &channel->cia402.states;
    const bool switches_on =
        states->state == SVL_READY_TO_SWITCH_ON && (states->controlword & switch_on) == switch_on;
    const bool watched = channel->axis.config->settings.stop.mains_loss != SVL_MAINS_LOSS_RUNS_ON;
    return svl_own_cause_if(SVL_CAUSE_LINK_LOW,
                            svl_has_cause(supply->causes, SVL_CAUSE_UNDERVOLTAGE) &&
                                svl_power_is_on(&channel->axis.power)) |
           svl_own_cause_if(SVL_CAUSE_SWITCHED_ON_DEAD,
                            switches_on && watched && supply->mains_lost);
}

/* Either port, if it has had a link since Init. */
static bool is_link_down(const struct svl_drive *drive, uint32_t *known)
{
    const uint32_t both = SVL_DL_LINK_PORT0 | SVL_DL_LINK_PORT0 << 1;
    if (!svl_slave_has_mailbox(&drive->slave)) {
        *known = 0;
        return false;
    }
    const uint32_t links = svl_register_read(&drive->slave.port, SVL_ESC_DL_STATUS, 2) & both;
    *known |= links | SVL_DL_LINK_PORT0;
    return links != *known;
}

uint16_t svl_wise_al_error(const struct svl_drive *drive)
{
    for (unsigned i = 0; i < drive->model->axis_count; i++) {
        if (svl_alarms_have_cause(&drive->channels[i].axis.alarms, SVL_CAUSE_LINK_DOWN)) {
            return AL_CODE_OF_ER85_2;
        }
    }
    return 0;
}

uint64_t svl_wise_causes(const struct svl_drive *drive, unsigned number, uint32_t *memory)
{
    const struct svl_channel *channel = &drive->channels[number];
    const int32_t *own = channel->axis.config->settings.own;
    const bool link_down =
        own[SVL_OWN_LINK_MS] != 0 && is_link_down(drive, &memory[SVL_KEPT_LINKS]);
    const bool too_long =
        svl_persists(&memory[SVL_KEPT_LINK_MS], link_down, 0.001f * (float)own[SVL_OWN_LINK_MS]);
    const bool braking =
        channel->axis.power.dynamic_brake && fabsf(channel->axis.speed_rad_s) > BRAKING_RAD_S;
    const bool overloaded = svl_persists(&memory[SVL_KEPT_BRAKING_MS], braking, LONGEST_BRAKING_S);
    return (uint32_t)own[SVL_OWN_SETUP_CAUSES] |
           svl_own_cause_if(SVL_CAUSE_DYNAMIC_BRAKE_OVERLOAD, overloaded) |
           warnings(drive, &channel->axis, &memory[SVL_KEPT_WARNING_MS]) |
           of_motion(&channel->axis) | of_supply(&drive->supply, channel) |
           svl_own_cause_if(SVL_CAUSE_LINK_DOWN, too_long);
}
