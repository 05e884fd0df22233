#include "firmware/bus/canopen/errors.h"

#include "firmware/base/maths.h"
#include "firmware/bus/pdo_rules.h"

enum {
    ERROR_REGISTER_INDEX = 0x1001,
    /* Time for the axes to see an error, and for the emergency of their alarm to be sent. */
    REACTION_US = 3000,
};

static const uint16_t ERROR_CODES[SVL_CAN_ERROR_COUNT] = {
    [SVL_CAN_HEARTBEAT_LOST] = 0x8130, [SVL_CAN_GUARDING_LOST] = 0x8130,
    [SVL_CAN_BUS_LOST] = 0x8120,       [SVL_CAN_SYNC_LOST] = 0x8700,
    [SVL_CAN_RPDO_LOST] = 0x8250,      [SVL_CAN_PDO_LENGTH] = 0x8210,
    [SVL_CAN_SYNC_LENGTH] = 0x8240,    [SVL_CAN_WINDOW_MISSED] = 0x8200,
    [SVL_CAN_OVERRUN] = 0x8110,
};

void svl_can_errors_demote(struct svl_can_errors *self, const struct svl_can_node *node,
                           int32_t behaviour)
{
    if (behaviour != SVL_ERROR_KEEPS_STATE && self->demotion != SVL_NMT_STOPPED) {
        self->demotion =
            behaviour == SVL_ERROR_STOPS_NODE ? SVL_NMT_STOPPED : SVL_NMT_PRE_OPERATIONAL;
        self->demotion_us = node->now_us + REACTION_US;
    }
}

uint8_t svl_can_errors_register(const struct svl_can_errors *self)
{
    uint8_t bits = 0;
    for (unsigned error = 0; self->announced >> error != 0; error++) {
        bits |= (self->announced & SVL_BIT(error)) != 0
                    ? svl_error_register_bits(ERROR_CODES[error])
                    : 0;
    }
    return bits;
}

static void announce(struct svl_can_node *node, struct svl_emcy *emcy, uint16_t error_code)
{
    const uint32_t bits = svl_object_value(node->dictionary, ERROR_REGISTER_INDEX, 0);
    svl_emcy_add(emcy, node,
                 (struct svl_emergency){.error_code = error_code, .error_register = (uint8_t)bits});
}

static void begin(struct svl_can_errors *self, struct svl_can_node *node, struct svl_emcy *emcy,
                  enum svl_can_error error, bool has_alarm)
{
    if (error <= SVL_CAN_BUS_LOST) {
        svl_can_errors_demote(self, node, node->settings->on_communication_error);
    }
    if (has_alarm) {
        return;
    }
    if (error <= SVL_CAN_LAST_ABORT || error == SVL_CAN_OVERRUN) {
        svl_can_tell(node, SVL_NOTICE_ERROR, (int32_t)error, node->settings->abort_option);
    }
    if (ERROR_CODES[error] != 0) {
        self->announced |= SVL_BIT(error);
        announce(node, emcy, ERROR_CODES[error]);
    }
}

static unsigned prolong_passing(struct svl_can_errors *self, struct svl_can_node *node)
{
    if (node->passing_errors != 0) {
        self->passing |= node->passing_errors;
        self->passing_until_us = node->now_us + REACTION_US;
        node->passing_errors = 0;
    }
    self->passing = node->now_us < self->passing_until_us ? self->passing : 0;
    return self->passing;
}

static void follow_demotion(struct svl_can_errors *self, struct svl_can_node *node)
{
    if (self->demotion == SVL_NMT_INITIALISING || node->now_us < self->demotion_us) {
        return;
    }
    if (node->state != SVL_NMT_STOPPED && node->state != self->demotion) {
        node->state = self->demotion;
        svl_can_tell(node, SVL_NOTICE_STATE, (int32_t)node->state, true);
    }
    self->demotion = SVL_NMT_INITIALISING;
}

void svl_can_errors_poll(struct svl_can_errors *self, struct svl_can_node *node,
                         struct svl_emcy *emcy, unsigned lasting, struct svl_can_reactor reactor)
{
    const unsigned standing = lasting | prolong_passing(self, node);
    const unsigned new_ones = standing & ~atomic_exchange(&self->standing, standing);
    if ((self->announced & ~standing) != 0) {
        self->announced &= standing;
        announce(node, emcy, SVL_ERROR_RESET);
    }
    for (enum svl_can_error error = 0; new_ones >> error != 0; error++) {
        if ((new_ones & SVL_BIT(error)) != 0) {
            begin(self, node, emcy, error, reactor.react(reactor.context, error));
        }
    }
    follow_demotion(self, node);
}
