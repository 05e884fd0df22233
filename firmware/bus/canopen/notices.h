/* What the CANopen slave has to tell: the first argument of SVL_EVENT_CANOPEN. */
#pragma once

/* Each comment lists the other arguments. A PDO counts from 0; an address is index * 256 + sub. */
enum svl_can_notice {
    SVL_NOTICE_SWITCHED_OFF,  /* identifier */
    SVL_NOTICE_WRONG_RATE,    /* the frame's, the node's */
    SVL_NOTICE_SAME_NODE_ID,  /* node id */
    SVL_NOTICE_BOOTED,        /* node id */
    SVL_NOTICE_STATE,         /* enum svl_nmt_state, whether 1029h chose it */
    SVL_NOTICE_BAD_NMT,       /* command, size */
    SVL_NOTICE_STOPPED,       /* identifier */
    SVL_NOTICE_NO_REMOTE,     /* identifier */
    SVL_NOTICE_GUARD_REFUSED, /* the heartbeat's period */
    SVL_NOTICE_ERROR,         /* enum svl_can_error, enum svl_abort_option */

    SVL_NOTICE_SDO_SIZE,     /* size */
    SVL_NOTICE_SDO_PROTOCOL, /* abort code, address */
    SVL_NOTICE_SDO_LACKING,  /* whether it is the block transfer, address */
    SVL_NOTICE_NO_ERROR_YET, /* sub-index of 1003h, errors */

    SVL_NOTICE_SYNC_SIZE,       /* size, the right one */
    SVL_NOTICE_NOT_OPERATIONAL, /* identifier */
    SVL_NOTICE_RPDO_OFF,        /* PDO */
    SVL_NOTICE_RPDO_SHORT,      /* PDO, the bytes that it needs */
    SVL_NOTICE_RPDO_LATE,       /* PDO */
    SVL_NOTICE_RPDO_UNUSED,     /* PDO */
    SVL_NOTICE_BAD_MAPPING,     /* index */
    SVL_NOTICE_TPDO_NO_REQUEST, /* PDO */
    SVL_NOTICE_TPDO_UNSAMPLED,  /* PDO */
};
