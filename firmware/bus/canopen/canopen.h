/*
 * A CiA 301 slave: frames in, frames out, and time as an argument. All of it runs in the
 * background. It must not be moved once it has been set up.
 */
#pragma once

#include "firmware/bus/canopen/error_control.h"
#include "firmware/bus/canopen/errors.h"
#include "firmware/bus/canopen/rpdo.h"
#include "firmware/bus/canopen/sdo_channel.h"
#include "firmware/bus/canopen/sync.h"
#include "firmware/bus/canopen/tpdo.h"

enum svl_nmt_command {
    SVL_NMT_START = 0x01,
    SVL_NMT_STOP = 0x02,
    SVL_NMT_ENTER_PRE_OPERATIONAL = 0x80,
    SVL_NMT_RESET_NODE = 0x81,
    SVL_NMT_RESET_COMMUNICATION = 0x82,
};

/* What the slave needs from the drive around it. */
struct svl_canopen_owner {
    void *context;
    /* The profile has yet to see the last command, so the next frame must wait. */
    bool (*is_busy)(void *context);
    bool (*is_enabled)(void *context);
    /* A SYNC has put its RPDOs into force. */
    void (*begin_cycle)(void *context);
    /* Restart the whole drive, or else give the communication objects their stored values. */
    void (*reset)(void *context, bool whole);
    bool (*react)(void *context, enum svl_can_error error); /* as in struct svl_can_reactor */
};

struct svl_canopen {
    struct svl_canopen_owner owner;
    struct svl_can_node node;
    struct svl_can_queue inbox;
    bool restarts;
    int64_t excused_us;

    struct svl_sdo_channel sdo;
    struct svl_error_control error_control;
    struct svl_can_sync sync;
    struct svl_rpdo rpdos[SVL_CAN_PDOS];
    struct svl_tpdo tpdos[SVL_CAN_PDOS];
    struct svl_emcy emcy;
    struct svl_can_errors errors;
};

/* It boots at the first poll in which its settings let it. */
void svl_canopen_init(struct svl_canopen *self, struct svl_sdo_server server,
                      struct svl_canopen_owner owner, struct svl_can_timing timing);

/* Any frame of the bus. True if it concerns this node, which then wants a poll. */
bool svl_canopen_receive(struct svl_canopen *self, const struct svl_can_frame *frame);

/* After each frame, when the outbox has emptied, and once a millisecond. Fills `node.outbox`. */
void svl_canopen_poll(struct svl_canopen *self, uint32_t elapsed_us);

/* An alarm of the drive has come or gone. */
void svl_canopen_announce(struct svl_canopen *self, struct svl_emergency emergency, bool is_fault);

/* For so long from now on no master can be heard, by no fault of its own. */
static inline void svl_canopen_excuse(struct svl_canopen *self, int64_t duration_us)
{
    self->excused_us += duration_us;
}
