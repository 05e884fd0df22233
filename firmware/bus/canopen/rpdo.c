#include "firmware/bus/canopen/rpdo.h"

#include "firmware/base/maths.h"

static const struct svl_can_pdo_settings *settings_of(const struct svl_rpdo *self,
                                                      const struct svl_can_node *node)
{
    return &node->settings->rpdo[self->place];
}

static uint8_t mapped_bytes(struct svl_rpdo *self, const struct svl_can_node *node)
{
    return svl_can_mapping_follow(&self->mapping, node, SVL_FIRST_RX_PDO + self->number);
}

bool svl_rpdo_matches(const struct svl_rpdo *self, const struct svl_can_node *node,
                      const struct svl_can_frame *frame)
{
    return frame->id == svl_cob_identifier(settings_of(self, node)->cob_id) && !frame->remote;
}

static void apply(struct svl_rpdo *self, struct svl_can_node *node, const uint8_t *data)
{
    svl_pdo_unpack(&self->mapping.plan, node->dictionary, data);
    svl_pdo_apply_settings(&self->mapping.plan, node->dictionary);
}

static bool is_heeded(struct svl_rpdo *self, const struct svl_can_node *node,
                      const struct svl_can_frame *frame)
{
    const int32_t number = (int32_t)self->number;
    if (!svl_cob_is_in_use(settings_of(self, node)->cob_id)) {
        svl_can_tell(node, SVL_NOTICE_RPDO_OFF, number, 0);
        return false;
    }
    if (node->state != SVL_NMT_OPERATIONAL) {
        svl_can_tell(node, SVL_NOTICE_NOT_OPERATIONAL, (int32_t)frame->id, 0);
        return false;
    }
    const uint8_t needed = mapped_bytes(self, node);
    self->was_short = frame->size < needed;
    if (needed == 0 || self->was_short) {
        svl_can_tell(node, needed == 0 ? SVL_NOTICE_RPDO_UNUSED : SVL_NOTICE_RPDO_SHORT, number,
                     needed);
        return false;
    }
    return true;
}

void svl_rpdo_receive(struct svl_rpdo *self, struct svl_can_node *node,
                      const struct svl_can_frame *frame, bool is_late)
{
    if (!is_heeded(self, node, frame)) {
        return;
    }
    self->watch = svl_can_heard(node);
    if (settings_of(self, node)->type > SVL_LAST_SYNCHRONOUS_TYPE) {
        apply(self, node, frame->data);
    } else if (is_late) {
        svl_can_tell(node, SVL_NOTICE_RPDO_LATE, (int32_t)self->number, 0);
        node->passing_errors |=
            node->traits->reports_missed_window ? SVL_BIT(SVL_CAN_WINDOW_MISSED) : 0;
    } else {
        self->waiting = *frame;
    }
}

void svl_rpdo_sync(struct svl_rpdo *self, struct svl_can_node *node)
{
    if (self->waiting.size > 0) {
        const uint8_t needed = mapped_bytes(self, node);
        if (needed > 0 && needed <= self->waiting.size) {
            apply(self, node, self->waiting.data);
        }
        self->waiting.size = 0;
    }
}

unsigned svl_rpdo_poll(struct svl_rpdo *self, const struct svl_can_node *node)
{
    const struct svl_can_pdo_settings *settings = settings_of(self, node);
    if (node->state != SVL_NMT_OPERATIONAL || !svl_cob_is_in_use(settings->cob_id)) {
        self->waiting.size = 0;
        self->watch.runs = false;
        self->was_short = false;
    }
    self->watch.runs = self->watch.runs && settings->event_ms > 0;
    const bool lost = svl_can_is_overdue(node, self->watch, svl_ms_to_us(settings->event_ms));
    return (lost ? SVL_BIT(SVL_CAN_RPDO_LOST) : 0) |
           (self->was_short ? SVL_BIT(SVL_CAN_PDO_LENGTH) : 0);
}
