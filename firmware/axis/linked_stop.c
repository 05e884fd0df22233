#include "firmware/axis/linked_stop.h"

int svl_linked_axis(const struct svl_linked_stop_settings *settings, unsigned own,
                    unsigned axis_count)
{
    for (unsigned other = 0; other < axis_count && settings->mode != SVL_LINKED_STOP_NONE;
         other++) {
        if (other != own && (uint32_t)settings->axes == (SVL_BIT(own) | SVL_BIT(other))) {
            return (int)other;
        }
    }
    return -1;
}

/* Motors that face each other get the same commands, and opposite polarities. */
static int sense_of(const struct svl_axis *axis, const struct svl_axis *other)
{
    return axis->config->settings.profile.invert_position ==
                   other->config->settings.profile.invert_position
               ? 1
               : -1;
}

void svl_linked_stop_step(struct svl_linked_stop *self, struct svl_axis *axis,
                          const struct svl_axis *other)
{
    const struct svl_linked_stop_settings *settings = &axis->config->settings.linked_stop;
    const bool faulted = other != NULL && svl_alarms_have_fault(&other->alarms);
    const bool was_led = axis->led;
    axis->led = faulted && !axis->held_off && settings->mode == SVL_LINKED_STOP_FOLLOWS &&
                axis->power.state == SVL_AXIS_RUNNING &&
                fabsf(other->speed_rad_s) >= settings->end_rad_s;
    axis->held_off = faulted && !axis->led;
    if (axis->led && !was_led) {
        self->offset_counts = axis->feedback.position_counts -
                              sense_of(axis, other) * other->feedback.position_counts;
    }
}

void svl_linked_stop_lead(const struct svl_linked_stop *self, struct svl_axis *axis,
                          const struct svl_axis *other)
{
    const int sense = sense_of(axis, other);
    axis->order = (struct svl_order){
        .kind = SVL_ORDER_FOLLOW,
        .steps = true,
        .position_counts = sense * other->feedback.position_counts + self->offset_counts,
        .speed_offset_rad_s = (float)sense * other->cascade.speed.speed_rad_s *
                              axis->config->settings.linked_stop.speed_feedforward,
    };
}
