/* SDO Information: the lists of objects, and the description of each object and entry. */
#pragma once

#include "firmware/bus/ethercat/reply.h"
#include "firmware/dictionary/dictionary.h"

/* A list that takes several letters. */
struct svl_object_list {
    uint16_t type;
    uint16_t fragments_left;
    struct svl_entry last_sent;
};

/* The request starts after the CoE header. A name that does not fit the mailbox is cut. */
enum svl_mailbox_error svl_information_serve(struct svl_object_list *list,
                                             const struct svl_dictionary *dictionary,
                                             const uint8_t *request, size_t length,
                                             struct svl_reply *reply);

void svl_information_continue(struct svl_object_list *list, const struct svl_model *model,
                              struct svl_reply *reply);
