/*
 * An EtherCAT slave: its state machine, which starts and stops the mailbox and the process data.
 *
 * No change of state waits for time. Only OP waits at all: for the master's first outputs.
 */
#pragma once

#include "firmware/bus/ethercat/mailbox.h"
#include "firmware/bus/ethercat/process.h"

struct svl_slave {
    struct svl_esc_port port;
    uint8_t *letters; /* for the mailbox */
    struct svl_sdo_server server;
    struct svl_mailboxes mailbox;
    struct svl_process process;

    enum svl_al_state state;
    struct svl_objection error; /* that the master has not acknowledged */
    uint16_t last_code;         /* of the last error, acknowledged or not */
    uint32_t ignored_control;   /* the request that was ignored for that, and logged */
    uint32_t falls;             /* to a lower state, because of an error */
    bool awaits_outputs;
    uint32_t op_requested_ms;
    bool has_lost_link;
    uint16_t station_address;
    uint16_t station_alias;
    struct svl_link_errors link_errors;

    /* Bit 0 is SVL_CAUSE_BUS_LEFT_OP. A cause is fresh until the ticks have seen it. */
    bool has_bad_sii;
    atomic_uint standing_causes;
    atomic_uint fresh_causes;
};

/* In Init. */
void svl_slave_init(struct svl_slave *self, struct svl_esc_port port, uint8_t *letters,
                    struct svl_sdo_server server);

/* In the background. */
void svl_slave_poll(struct svl_slave *self, uint32_t now_ms);

/* In the background: falls to Init with this AL status code, unless it is there. */
void svl_slave_give_up(struct svl_slave *self, uint16_t code);

/* Once a millisecond, from a tick: the causes of alarms, however briefly they stood. */
uint64_t svl_slave_take_causes(struct svl_slave *self);

/* That cause waits to be taken. */
bool svl_slave_has_just_left_op(const struct svl_slave *self);

static inline bool svl_slave_has_mailbox(const struct svl_slave *self)
{
    return self->state >= SVL_AL_PREOP;
}

static inline bool svl_slave_is_cyclic(const struct svl_slave *self)
{
    return self->state >= SVL_AL_SAFEOP;
}
