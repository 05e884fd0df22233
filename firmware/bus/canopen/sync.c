#include "firmware/bus/canopen/sync.h"

#include "firmware/base/maths.h"

static uint8_t sync_size(const struct svl_can_node *node)
{
    return node->settings->sync_overflow > 1 ? 1 : 0;
}

bool svl_can_sync_receive(struct svl_can_sync *self, const struct svl_can_node *node,
                          const struct svl_can_frame *frame)
{
    self->has_wrong_size = frame->size != sync_size(node);
    if (self->has_wrong_size) {
        svl_can_tell(node, SVL_NOTICE_SYNC_SIZE, frame->size, sync_size(node));
        return false;
    }
    self->counter = frame->size > 0 ? frame->data[0] : 0;
    self->has_come = true;
    self->watch = svl_can_heard(node);
    return true;
}

bool svl_can_sync_produce(struct svl_can_sync *self, struct svl_can_node *node,
                          struct svl_can_frame *frame)
{
    const struct svl_canopen_settings *settings = node->settings;
    const bool produces = (settings->sync_cob_id & SVL_COB_PRODUCES) != 0 &&
                          settings->cycle_us > 0 && node->state != SVL_NMT_STOPPED;
    if (!svl_can_period_ends(node, &self->produced_us, produces ? settings->cycle_us : 0)) {
        self->produced_counter = produces ? self->produced_counter : 0;
        return false;
    }
    self->produced_counter =
        self->produced_counter < settings->sync_overflow ? self->produced_counter + 1 : 1;
    *frame = (struct svl_can_frame){.id = svl_cob_identifier(settings->sync_cob_id),
                                    .size = sync_size(node),
                                    .data = {self->produced_counter}};
    svl_can_send(node, frame);
    return true;
}

bool svl_can_sync_is_late(const struct svl_can_sync *self, const struct svl_can_node *node)
{
    return self->has_come && !node->timing.is_lockstep &&
           svl_can_is_overdue(node, self->watch, node->settings->window_us);
}

unsigned svl_can_sync_poll(struct svl_can_sync *self, const struct svl_can_node *node)
{
    const struct svl_canopen_settings *settings = node->settings;
    const int32_t limit_us = (int32_t)((float)settings->cycle_us * settings->sync_timeout_cycles);
    self->has_come = self->has_come && node->state == SVL_NMT_OPERATIONAL;
    if (limit_us == 0 && settings->window_us == 0) {
        self->has_come = false; /* a watch that is set up later begins at the next SYNC */
    }
    const bool lost = self->has_come && svl_can_is_overdue(node, self->watch, limit_us);
    return (lost ? SVL_BIT(SVL_CAN_SYNC_LOST) : 0) |
           (self->has_wrong_size ? SVL_BIT(SVL_CAN_SYNC_LENGTH) : 0);
}
