#include "firmware/bus/canopen/node.h"

#include "firmware/base/maths.h"

void svl_can_send(struct svl_can_node *self, const struct svl_can_frame *frame)
{
    if (!svl_can_queue_add(&self->outbox, frame)) {
        self->passing_errors |= SVL_BIT(SVL_CAN_OVERRUN);
    }
}

bool svl_can_owes(const struct svl_can_node *self, uint32_t id)
{
    for (unsigned place = 0; place < self->outbox.count; place++) {
        if (svl_can_queue_at(&self->outbox, place)->id == id) {
            return true;
        }
    }
    return false;
}

bool svl_can_period_ends(const struct svl_can_node *self, int64_t *began_us, int64_t period_us)
{
    const int64_t elapsed_us = self->now_us - *began_us;
    if (elapsed_us < period_us) {
        return false;
    }
    *began_us = elapsed_us < 2 * period_us ? *began_us + period_us : self->now_us;
    return period_us > 0;
}

void svl_can_tell(const struct svl_can_node *self, enum svl_can_notice notice, int32_t first,
                  int32_t second)
{
    svl_events_post(self->dictionary->events,
                    (struct svl_event){SVL_EVENT_CANOPEN, 0, {(int32_t)notice, first, second}});
}
