#include "firmware/bus/canopen/error_control.h"

#include "firmware/base/maths.h"

enum {
    TOGGLE_BIT = 0x80
};

static void send_state(struct svl_can_node *node, unsigned state)
{
    const uint32_t id = svl_can_own_id(node, SVL_HEARTBEAT_ID);
    svl_can_send(node, &(struct svl_can_frame){.id = id, .size = 1, .data = {(uint8_t)state}});
}

void svl_error_control_boot(struct svl_error_control *self, struct svl_can_node *node)
{
    *self = (struct svl_error_control){.beat_us = node->now_us};
    send_state(node, SVL_NMT_INITIALISING);
}

static bool is_watched(uint32_t entry, uint32_t id)
{
    const uint32_t producer = svl_consumer_node(entry);
    return producer != 0 && producer <= SVL_HIGHEST_NODE_ID && id == SVL_HEARTBEAT_ID + producer;
}

bool svl_error_control_wants(const struct svl_can_node *node, const struct svl_can_frame *frame)
{
    bool wanted = frame->id == svl_can_own_id(node, SVL_HEARTBEAT_ID);
    for (size_t i = 0; i < SVL_HEARTBEAT_CONSUMERS && !frame->remote; i++) {
        wanted = wanted || is_watched(node->settings->consumer[i], frame->id);
    }
    return wanted;
}

/* CiA 301 lets a node use only one of the two, and the heartbeat comes first. */
static void answer_guard(struct svl_error_control *self, struct svl_can_node *node)
{
    if (node->settings->heartbeat_ms != 0) {
        svl_can_tell(node, SVL_NOTICE_GUARD_REFUSED, node->settings->heartbeat_ms, 0);
        return;
    }
    send_state(node, node->state | (self->toggle ? TOGGLE_BIT : 0));
    self->toggle = !self->toggle;
    self->guard = svl_can_heard(node);
}

void svl_error_control_receive(struct svl_error_control *self, struct svl_can_node *node,
                               const struct svl_can_frame *frame)
{
    if (frame->remote) {
        answer_guard(self, node);
        return;
    }
    if (frame->id == svl_can_own_id(node, SVL_HEARTBEAT_ID)) {
        node->has_twin = true;
        svl_can_tell(node, SVL_NOTICE_SAME_NODE_ID, node->dictionary->node_id, 0);
        return;
    }
    /* A boot-up is no heartbeat: the producer may not have been configured yet. */
    for (size_t i = 0; i < SVL_HEARTBEAT_CONSUMERS; i++) {
        const uint32_t entry = node->settings->consumer[i];
        if (is_watched(entry, frame->id) && frame->size > 0 &&
            frame->data[0] != SVL_NMT_INITIALISING) {
            self->consumers[i] = (struct svl_heartbeat_consumer){entry, svl_can_heard(node)};
        }
    }
}

static void produce(struct svl_error_control *self, struct svl_can_node *node)
{
    const bool has_ended = node->traits->silent_when_stopped && node->state == SVL_NMT_STOPPED &&
                           self->told_state == SVL_NMT_STOPPED;
    if (svl_can_period_ends(node, &self->beat_us, svl_ms_to_us(node->settings->heartbeat_ms)) &&
        !has_ended) {
        send_state(node, node->state);
        self->told_state = node->state;
    }
}

static bool has_lost_producer(struct svl_error_control *self, const struct svl_can_node *node)
{
    bool lost = false;
    for (size_t i = 0; i < SVL_HEARTBEAT_CONSUMERS; i++) {
        struct svl_heartbeat_consumer *consumer = &self->consumers[i];
        consumer->watch.runs =
            consumer->watch.runs && consumer->entry == node->settings->consumer[i];
        lost = lost || svl_can_is_overdue(node, consumer->watch,
                                          svl_ms_to_us(svl_consumer_ms(consumer->entry)));
    }
    return lost;
}

unsigned svl_error_control_poll(struct svl_error_control *self, struct svl_can_node *node)
{
    const struct svl_canopen_settings *settings = node->settings;
    const int64_t life_us = svl_ms_to_us(settings->guard_ms) * settings->life_factor;
    self->guard.runs = self->guard.runs && life_us > 0 && settings->heartbeat_ms == 0;
    produce(self, node);
    return (has_lost_producer(self, node) ? SVL_BIT(SVL_CAN_HEARTBEAT_LOST) : 0) |
           (svl_can_is_overdue(node, self->guard, life_us) ? SVL_BIT(SVL_CAN_GUARDING_LOST) : 0);
}
