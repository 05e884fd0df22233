#include "firmware/drive_emergency.h"

#include <string.h>

static uint8_t register_bits(const struct svl_alarm *alarm)
{
    return alarm->error_register != 0 ? alarm->error_register
                                      : svl_error_register_bits(alarm->error_code);
}

uint8_t svl_drive_error_register(const struct svl_drive *self)
{
    uint8_t bits = self->has_canopen ? svl_can_errors_register(&self->canopen->errors) : 0;
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        const struct svl_alarms *alarms = &self->channels[axis].axis.alarms;
        for (size_t i = 0; alarms->shown != NULL && i < self->model->alarm_count; i++) {
            bits |= alarms->active[i] ? register_bits(&self->model->alarms[i]) : 0;
        }
    }
    return bits;
}

static uint8_t error_class(const struct svl_alarm *alarm)
{
    enum {
        CODES_PER_CLASS = 8,
        OTHER_CLASS = 6
    };
    unsigned bit = 1;
    while (bit < OTHER_CLASS && (register_bits(alarm) & SVL_BIT(bit)) == 0) {
        bit++;
    }
    return (uint8_t)(CODES_PER_CLASS * bit);
}

static void send_emergency(struct svl_drive *self, unsigned axis, const struct svl_alarm *alarm,
                           bool raised)
{
    const bool tells_class = raised && self->model->canopen.tells_error_class;
    const struct svl_emergency emergency = {
        raised ? alarm->error_code : SVL_ERROR_RESET, svl_drive_error_register(self),
        tells_class ? error_class(alarm) : (uint8_t)axis, raised ? alarm->number : 0};
    if (self->has_canopen) {
        svl_canopen_announce(self->canopen, emergency,
                             raised && alarm->reaction != SVL_REACTION_WARN);
    } else {
        svl_emergencies_add(&self->slave.mailbox.emergencies, emergency);
    }
}

/* Those that are raised in Init are sent once there is a mailbox. */
static void announce_alarms(struct svl_drive *self, unsigned axis)
{
    struct svl_channel *channel = &self->channels[axis];
    const size_t count = self->model->alarm_count;
    const bool is_heard = self->has_canopen ? self->canopen->node.state != SVL_NMT_INITIALISING
                                            : svl_slave_has_mailbox(&self->slave);
    if (!is_heard ||
        memcmp(channel->announced, channel->axis.alarms.active, count * sizeof(bool)) == 0) {
        return;
    }
    bool reset_is_sent = false;
    for (size_t i = 0; i < count; i++) {
        const bool active = channel->axis.alarms.active[i];
        const struct svl_alarm *alarm = &self->model->alarms[i];
        if (active != channel->announced[i] && alarm->error_code != 0 &&
            (active || !reset_is_sent)) {
            send_emergency(self, axis, alarm, active);
            reset_is_sent = !active;
        }
        channel->announced[i] = active;
    }
}

void svl_drive_announce_alarms(struct svl_drive *self)
{
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        announce_alarms(self, axis);
    }
}
