/* CANopen over EtherCAT (ETG.1000.6): SDO transfers of any length, and the other services. */
#pragma once

#include "firmware/bus/emergency.h"
#include "firmware/bus/ethercat/information.h"
#include "firmware/bus/sdo.h"

enum svl_sdo_transfer {
    SVL_TRANSFER_NONE,
    SVL_TRANSFER_UPLOAD,
    SVL_TRANSFER_DOWNLOAD,
};

struct svl_coe {
    struct svl_sdo_server server;
    struct svl_object_list list;

    enum svl_sdo_transfer transfer; /* whose segments are under way */
    struct svl_sdo_address address;
    uint8_t toggle;
    size_t size;
    size_t done;
    uint8_t data[SVL_SDO_MAX_BYTES];
};

enum svl_mailbox_error svl_coe_serve(struct svl_coe *self, const uint8_t *request, size_t length,
                                     struct svl_reply *reply);

/* The further fragments of an answer. A new request ends them. */
bool svl_coe_has_more(const struct svl_coe *self);
void svl_coe_more(struct svl_coe *self, struct svl_reply *reply);

/* The oldest emergency, if there is one. */
bool svl_coe_emergency(struct svl_emergencies *emergencies, struct svl_reply *reply);
