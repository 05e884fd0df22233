/*
 * How a drive family behaves on CANopen, and the settings behind its communication objects.
 * Zero switches a service off, so a model without the object is a model without the service.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "firmware/base/lean.h"

enum {
    SVL_PREDEFINED_PDOS = 4, /* each way, as are the next two */
    SVL_FURTHER_PDOS = 8,
    SVL_CAN_PDOS = SVL_PREDEFINED_PDOS SVL_FOR_HOST(+SVL_FURTHER_PDOS), /* only imports have more */
    SVL_ANY_BIT_RATE = 0, /* the controller detects the bus's rate */
    SVL_HEARTBEAT_CONSUMERS = 4,
    SVL_HIGHEST_NODE_ID = 127,
};

struct svl_canopen_traits {
    bool present;
    bool segmented_sdo;
    bool block_sdo;
    bool remote_frames;         /* node guarding, and TPDOs on request */
    bool remaps_while_valid;    /* a PDO need not be switched off for a new mapping */
    bool silent_when_stopped;   /* one heartbeat tells of Stopped, and no more follow */
    bool reports_missed_window; /* an EMCY for a synchronous RPDO outside 1007h */
    bool tells_error_class;     /* in byte 3 of an EMCY, in place of the axis */

    /* For RPDOs, then for TPDOs: the numbers of those after the predefined ones, from 0. */
    uint16_t further_pdos[2][SVL_FURTHER_PDOS];
    uint8_t further_count[2];
};

static inline unsigned svl_can_pdo_count(const struct svl_canopen_traits *self, bool sends)
{
    return SVL_PREDEFINED_PDOS + self->further_count[sends];
}

/* A PDO's number goes with its objects, and its place with its settings. */
static inline unsigned svl_can_pdo_number(const struct svl_canopen_traits *self, bool sends,
                                          unsigned place)
{
    return place < SVL_PREDEFINED_PDOS ? place
                                       : self->further_pdos[sends][place - SVL_PREDEFINED_PDOS];
}

/* SVL_CAN_PDOS for a number that has none. */
static inline unsigned svl_can_pdo_place(const struct svl_canopen_traits *self, bool sends,
                                         unsigned number)
{
    for (unsigned place = 0; place < svl_can_pdo_count(self, sends); place++) {
        if (svl_can_pdo_number(self, sends, place) == number) {
            return place;
        }
    }
    return SVL_CAN_PDOS;
}

/* Object 6007h. */
enum svl_abort_option {
    SVL_ON_ABORT_GO_ON,
    SVL_ON_ABORT_FAULT,
    SVL_ON_ABORT_DISABLE_VOLTAGE,
    SVL_ON_ABORT_QUICK_STOP,
};

/* Object 1029h. */
enum svl_error_behaviour {
    SVL_ERROR_LEAVES_OPERATIONAL,
    SVL_ERROR_KEEPS_STATE,
    SVL_ERROR_STOPS_NODE,
};

/* Objects 1400h and 1800h, and those after them. */
struct svl_can_pdo_settings {
    uint32_t cob_id;
    int32_t type;
    int32_t inhibit_100us;
    int32_t event_ms; /* of an RPDO: its deadline */
    int32_t sync_start;
};

struct svl_canopen_settings {
    bool enabled; /* for a family in which a parameter chooses the bus */
    int32_t node_id;
    int32_t bit_rate;

    uint32_t sync_cob_id;
    uint32_t cycle_us;
    uint32_t window_us;
    int32_t sync_overflow;
    float sync_timeout_cycles;

    int32_t heartbeat_ms;
    uint32_t consumer[SVL_HEARTBEAT_CONSUMERS]; /* node id * 10000h + milliseconds */
    int32_t guard_ms;
    int32_t life_factor;

    uint32_t emcy_cob_id;
    int32_t emcy_inhibit_100us;
    int32_t on_communication_error; /* enum svl_error_behaviour */
    int32_t on_fault;               /* likewise */
    int32_t abort_option;           /* enum svl_abort_option */

    struct svl_can_pdo_settings rpdo[SVL_CAN_PDOS];
    struct svl_can_pdo_settings tpdo[SVL_CAN_PDOS];
};
