/* The client's side of the SDO protocol, which CANopen and CoE share. */
#pragma once

#include "firmware/bus/sdo_format.h"
#include "host/client/links.h"
#include "host/network/letter.h"

/* Eight bytes on CAN; a mailbox may hold more. */
struct svl_sdo_answer {
    uint8_t bytes[SVL_MAX_MAILBOX_BYTES];
    size_t size;
};

/* What carries the messages. A call that fails may leave the cause in the error. */
struct svl_sdo_carrier {
    void *context;
    bool (*send)(void *context, const uint8_t request[SVL_SDO_BYTES], struct svl_error *error);
    bool (*receive)(void *context, int64_t deadline_ns, struct svl_sdo_answer *answer,
                    struct svl_error *error);
    void (*close)(void *context);
    bool is_can;
};

/* Takes the carrier, and checks the drive's object 1018h against the client's model. */
enum svl_client_result svl_client_open_sdo(struct svl_client *client,
                                           struct svl_sdo_carrier carrier,
                                           const struct svl_client_route *route,
                                           struct svl_error *error);
