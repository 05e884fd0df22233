#include "firmware/bus/canopen/tpdo.h"

#include <string.h>

static const struct svl_can_pdo_settings *settings_of(const struct svl_tpdo *self,
                                                      const struct svl_can_node *node)
{
    return &node->settings->tpdo[self->place];
}

static uint8_t mapped_bytes(struct svl_tpdo *self, const struct svl_can_node *node)
{
    return svl_can_mapping_follow(&self->mapping, node, SVL_FIRST_TX_PDO + self->number);
}

static bool runs(struct svl_tpdo *self, const struct svl_can_node *node)
{
    return node->state == SVL_NMT_OPERATIONAL &&
           svl_cob_is_in_use(settings_of(self, node)->cob_id) && mapped_bytes(self, node) > 0;
}

static struct svl_can_frame sample(struct svl_tpdo *self, const struct svl_can_node *node)
{
    struct svl_can_frame frame = {.id = svl_cob_identifier(settings_of(self, node)->cob_id),
                                  .size = mapped_bytes(self, node)};
    svl_pdo_pack(&self->mapping.plan, node->dictionary, frame.data);
    return frame;
}

static void send(struct svl_tpdo *self, struct svl_can_node *node, bool only_if_changed)
{
    const struct svl_can_frame frame = sample(self, node);
    if (only_if_changed && frame.size == self->last.size &&
        memcmp(frame.data, self->last.data, frame.size) == 0) {
        return;
    }
    svl_can_send(node, &frame);
    self->last = frame;
    self->timer_ran_out = false;
    self->timer_began_us = node->now_us;
    self->inhibited_until_us =
        node->now_us + svl_inhibit_us(settings_of(self, node)->inhibit_100us);
}

bool svl_tpdo_matches(const struct svl_tpdo *self, const struct svl_can_node *node,
                      const struct svl_can_frame *frame)
{
    return frame->id == svl_cob_identifier(settings_of(self, node)->cob_id) && frame->remote;
}

void svl_tpdo_request(struct svl_tpdo *self, struct svl_can_node *node)
{
    const struct svl_can_pdo_settings *settings = settings_of(self, node);
    const bool is_sampled_at_sync = settings->type == SVL_ON_REQUEST_AS_AT_SYNC;
    if (node->state != SVL_NMT_OPERATIONAL) {
        svl_can_tell(node, SVL_NOTICE_NOT_OPERATIONAL,
                     (int32_t)svl_cob_identifier(settings->cob_id), 0);
    } else if (!runs(self, node) || (settings->cob_id & SVL_COB_NO_REQUEST) != 0) {
        svl_can_tell(node, SVL_NOTICE_TPDO_NO_REQUEST, (int32_t)self->number, 0);
    } else if (!is_sampled_at_sync) {
        send(self, node, false);
    } else if (self->last.size > 0) {
        svl_can_send(node, &self->last);
    } else {
        svl_can_tell(node, SVL_NOTICE_TPDO_UNSAMPLED, (int32_t)self->number, 0);
    }
}

/* With a start value, the SYNC that carries it is the first to bring the PDO. */
static bool is_its_turn(struct svl_tpdo *self, const struct svl_can_pdo_settings *settings,
                        uint8_t counter)
{
    if (!self->counts_syncs && counter != 0 && settings->sync_start != 0) {
        self->counts_syncs = counter == settings->sync_start;
        return self->counts_syncs;
    }
    self->counts_syncs = true;
    self->syncs = self->syncs + 1 < settings->type ? self->syncs + 1 : 0;
    return self->syncs == 0;
}

void svl_tpdo_sync(struct svl_tpdo *self, struct svl_can_node *node, uint8_t counter)
{
    const struct svl_can_pdo_settings *settings = settings_of(self, node);
    if (!runs(self, node)) {
        return;
    }
    if (settings->type == SVL_AT_SYNC_IF_CHANGED) {
        send(self, node, true);
    } else if (settings->type == SVL_ON_REQUEST_AS_AT_SYNC) {
        self->last = sample(self, node);
    } else if (settings->type <= SVL_LAST_SYNCHRONOUS_TYPE &&
               is_its_turn(self, settings, counter)) {
        send(self, node, false);
    }
}

void svl_tpdo_poll(struct svl_tpdo *self, struct svl_can_node *node)
{
    const struct svl_can_pdo_settings *settings = settings_of(self, node);
    if (!runs(self, node)) {
        self->last.size = 0;
        self->counts_syncs = false;
        self->syncs = 0;
        return;
    }
    if (settings->type < SVL_ON_MAKERS_EVENT) {
        return;
    }
    if (svl_can_period_ends(node, &self->timer_began_us, svl_ms_to_us(settings->event_ms))) {
        self->timer_ran_out = true;
    }
    /* While the last one still waits for the bus, another would only bring stale data later. */
    if (node->now_us >= self->inhibited_until_us &&
        !svl_can_owes(node, svl_cob_identifier(settings->cob_id))) {
        send(self, node, !self->timer_ran_out);
    }
}
