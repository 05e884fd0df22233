/* The EMCY producer, and the history of object 1003h, which lives in the dictionary. */
#pragma once

#include "firmware/bus/canopen/node.h"
#include "firmware/bus/emergency.h"

enum {
    SVL_ERROR_FIELD_INDEX = 0x1003
};

struct svl_emcy {
    struct svl_emergencies waiting; /* for the inhibit time, or for the end of Stopped */
    int64_t inhibited_until_us;
};

void svl_emcy_add(struct svl_emcy *self, struct svl_can_node *node, struct svl_emergency emergency);

void svl_emcy_poll(struct svl_emcy *self, struct svl_can_node *node);
