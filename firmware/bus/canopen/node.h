/* What the services of a CANopen slave share: its state, its clocks, and the frames that it owes.
 */
#pragma once

#include "firmware/bus/canopen/notices.h"
#include "firmware/bus/canopen/queue.h"
#include "firmware/dictionary/dictionary.h"

/* As a heartbeat spells them. */
enum svl_nmt_state {
    SVL_NMT_INITIALISING = 0,
    SVL_NMT_STOPPED = 4,
    SVL_NMT_OPERATIONAL = 5,
    SVL_NMT_PRE_OPERATIONAL = 127,
};

/* The identifiers that no object can change. All but the first have the node id added. */
enum {
    SVL_NMT_ID = 0,
    SVL_SDO_REPLY_ID = 0x580,
    SVL_SDO_REQUEST_ID = 0x600,
    SVL_HEARTBEAT_ID = 0x700,
};

/* The flags of a COB-ID. */
static const uint32_t SVL_COB_NOT_VALID = 1u << 31;
static const uint32_t SVL_COB_NO_REQUEST = 1u << 30; /* of a TPDO */
static const uint32_t SVL_COB_PRODUCES = 1u << 30;   /* of SYNC */

/* A set of them is a mask of SVL_BIT(error). */
enum svl_can_error {
    SVL_CAN_HEARTBEAT_LOST,
    SVL_CAN_GUARDING_LOST,
    SVL_CAN_BUS_LOST,
    SVL_CAN_SYNC_LOST,
    SVL_CAN_RPDO_LOST,
    SVL_CAN_DISMISSED, /* by an NMT command, while an axis was enabled */
    SVL_CAN_PDO_LENGTH,
    SVL_CAN_SYNC_LENGTH,
    SVL_CAN_WINDOW_MISSED,
    SVL_CAN_OVERRUN,
    SVL_CAN_ERROR_COUNT,
    SVL_CAN_LAST_ABORT = SVL_CAN_DISMISSED, /* up to here, 6007h decides what the axes do */
};

struct svl_can_timing {
    uint32_t allowance_us; /* a master that is late by no more than this is forgiven */
    bool is_lockstep;      /* when in a cycle a frame comes then means nothing */
};

struct svl_can_node {
    struct svl_dictionary *dictionary;
    const struct svl_canopen_settings *settings;
    const struct svl_canopen_traits *traits;
    struct svl_can_timing timing;
    enum svl_nmt_state state;
    int64_t now_us;
    int64_t watched_us; /* the same, less the time in which no master could be heard */
    struct svl_can_queue outbox;
    bool bus_lost; /* the board sets it while its controller is error passive or off the bus */
    bool has_twin; /* another node has used this one's id since it booted */
    unsigned passing_errors; /* that happen and do not last; the slave takes them at each poll */
};

/* Watches that something keeps coming, from the first time that it came. */
struct svl_can_watch {
    int64_t heard_us;
    bool runs;
};

static inline struct svl_can_watch svl_can_heard(const struct svl_can_node *node)
{
    return (struct svl_can_watch){node->watched_us, true};
}

/* A limit of 0 is none. */
static inline bool svl_can_is_overdue(const struct svl_can_node *node, struct svl_can_watch watch,
                                      int64_t limit_us)
{
    return watch.runs && limit_us > 0 &&
           node->watched_us - watch.heard_us > limit_us + node->timing.allowance_us;
}

static inline bool svl_cob_is_valid(uint32_t cob_id)
{
    return (cob_id & SVL_COB_NOT_VALID) == 0;
}

static inline uint32_t svl_cob_identifier(uint32_t cob_id)
{
    return cob_id & SVL_CAN_ID_MASK;
}

/* The setting behind an object that the model lacks is 0. */
static inline bool svl_cob_is_in_use(uint32_t cob_id)
{
    return svl_cob_is_valid(cob_id) && svl_cob_identifier(cob_id) != SVL_NMT_ID;
}

static inline uint32_t svl_can_own_id(const struct svl_can_node *node, uint32_t base)
{
    return base + node->dictionary->node_id;
}

static inline int64_t svl_ms_to_us(int64_t duration_ms)
{
    return 1000 * duration_ms;
}

static inline int64_t svl_inhibit_us(int64_t inhibit_100us)
{
    return 100 * inhibit_100us;
}

/* For frames that can wait: they leave half the outbox to those that cannot. */
static inline bool svl_can_has_room(const struct svl_can_node *self)
{
    return !self->bus_lost && self->outbox.count < SVL_CAN_QUEUE_FRAMES / 2;
}

void svl_can_send(struct svl_can_node *self, const struct svl_can_frame *frame);

/* Whether a frame with this identifier still waits for the bus. */
bool svl_can_owes(const struct svl_can_node *self, uint32_t id);

/* Whether a period has run out, in which case the next begins. The periods do not drift. */
bool svl_can_period_ends(const struct svl_can_node *self, int64_t *began_us, int64_t period_us);

void svl_can_tell(const struct svl_can_node *self, enum svl_can_notice notice, int32_t first,
                  int32_t second);
