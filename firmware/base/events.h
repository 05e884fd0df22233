/*
 * What the firmware has to tell: a code with arguments, for a host to put into words.
 *
 * Ticks and the background may both post; only the background takes. A full ring drops the newest.
 */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* Each comment lists the arguments. A row or an alarm is an index into the model's table. */
enum svl_event_code {
    SVL_EVENT_REFUSED,           /* row, enum svl_refusal, raw value */
    SVL_EVENT_WRITE_HAS_NO_USE,  /* row */
    SVL_EVENT_VALUE_HAS_NO_USE,  /* row, raw value */
    SVL_EVENT_WAITS_FOR_RESTART, /* row */
    SVL_EVENT_WAITS_FOR_PREOP,   /* row, whether homing will do too */
    SVL_EVENT_STORED_VALUE_BAD,  /* row, raw value */
    SVL_EVENT_SAVED,
    SVL_EVENT_RESTORED,
    SVL_EVENT_FORGOTTEN,
    SVL_EVENT_STORE_TROUBLE,   /* enum svl_store_status */
    SVL_EVENT_STORE_FELL_BACK, /* the bank in force */

    SVL_EVENT_ALARM_RAISED,  /* alarm */
    SVL_EVENT_ALARM_CLEARED, /* alarm */
    SVL_EVENT_RESET_REFUSED, /* alarm */
    SVL_EVENT_RUNNING,
    SVL_EVENT_POWER_OFF,
    SVL_EVENT_ENABLE_HELD,
    SVL_EVENT_HOMING_REFUSED, /* enum svl_homing_objection */
    SVL_EVENT_HOMED,
    SVL_EVENT_IDENTIFIED,           /* enum svl_action, enum svl_verdict */
    SVL_EVENT_ADOPTED,              /* row, raw value */
    SVL_EVENT_CONTROLWORD_IGNORED,  /* controlword, enum svl_device_state */
    SVL_EVENT_CONTROLWORD_UNHEEDED, /* controlword; no master commands the axis */
    SVL_EVENT_QUICK_STOP,           /* whether the axis stays in that state */
    SVL_EVENT_STALE_TARGET,         /* target, position */
    SVL_EVENT_SET_POINT_IGNORED,    /* target */
    SVL_EVENT_MODE_CHANGE_HELD,     /* the mode that is wanted, the one in force */
    SVL_EVENT_MANUAL,               /* enum svl_manual_notice, and its two */
    SVL_EVENT_OFFSET_UNUSED,        /* 0 for that of the velocity, 1 for that of the torque */

    SVL_EVENT_AL_STATE,          /* enum svl_al_state */
    SVL_EVENT_AL_ERROR,          /* 256 * SyncManager + enum svl_al_reason, found, wanted */
    SVL_EVENT_AL_UNACKNOWLEDGED, /* the state requested, the AL status code */
    SVL_EVENT_OP_WAITS,
    SVL_EVENT_MASTER_LATE,       /* cycles missed in a row, gaps so far */
    SVL_EVENT_MAILBOX_REFUSED,   /* enum svl_mailbox_error, the request's type */
    SVL_EVENT_MAILBOX_DUPLICATE, /* its counter */
    SVL_EVENT_SDO_ABORTED, /* 256 * index + sub, enum svl_abort, 65536 * given + wanted bytes */
    SVL_EVENT_PDO_VALUE_IGNORED, /* row, enum svl_refusal, raw value */

    SVL_EVENT_MODBUS_WRONG_RATE,   /* the client's baud rate, the drive's */
    SVL_EVENT_MODBUS_BAD_CRC,      /* received, computed */
    SVL_EVENT_MODBUS_BAD_FUNCTION, /* function code */
    SVL_EVENT_MODBUS_BAD_LENGTH,   /* function code */
    SVL_EVENT_MODBUS_NO_REGISTER,  /* address */
    SVL_EVENT_MODBUS_HALF_VALUE,   /* row */
    SVL_EVENT_MODBUS_BROADCAST_READ,

    SVL_EVENT_CANOPEN, /* enum svl_can_notice, and its two */

    SVL_EVENT_CODE_COUNT,
};

struct svl_event {
    uint8_t code;
    uint8_t axis;
    int32_t argument[3];
};

enum {
    SVL_EVENT_RING_SIZE = 32
};

struct svl_events {
    struct svl_event ring[SVL_EVENT_RING_SIZE];
    atomic_uint posted;
    atomic_uint taken;
    atomic_uint dropped;
};

void svl_events_post(struct svl_events *self, struct svl_event event);

/* The oldest event, if there is one. */
bool svl_events_take(struct svl_events *self, struct svl_event *event);

/* Where a part posts: the ring, and the axis that it speaks for. */
struct svl_reporter {
    struct svl_events *events;
    uint8_t axis;
};

static inline void svl_report(struct svl_reporter reporter, enum svl_event_code code,
                              int32_t argument)
{
    svl_events_post(reporter.events, (struct svl_event){code, reporter.axis, {argument}});
}
