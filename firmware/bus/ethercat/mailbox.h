/*
 * The two mailboxes: headers, counters, the repeat of a lost answer, and errors. One request is
 * served at a time, and emergencies go ahead of its answer.
 */
#pragma once

#include "firmware/base/esc.h"
#include "firmware/bus/emergency.h"
#include "firmware/bus/ethercat/coe.h"

enum {
    SVL_MAILBOX_HEADER_BYTES = 6,
    SVL_LETTERS = 3,
};

enum svl_letter {
    SVL_LETTER_NONE,
    SVL_LETTER_POSTED,
    SVL_LETTER_REPEATED,
};

struct svl_mailboxes {
    struct svl_esc_port port;
    struct svl_coe coe;
    struct svl_emergencies emergencies;
    uint16_t out_bytes; /* as the master has set SM0 and SM1 up */
    uint16_t in_bytes;
    uint8_t request_counter;
    uint8_t answer_counter;
    bool repeat_toggle;

    uint8_t *answer; /* waits for its turn */
    bool has_answer;
    uint8_t *posted; /* the master has not read it yet */
    bool has_posted;
    uint8_t *delivered; /* the last that it has read */
    bool has_delivered;
    enum svl_letter in_box;
};

/* Empty, for PreOP. `letters` has room for SVL_LETTERS of the size of the mailbox in. */
void svl_mailboxes_start(struct svl_mailboxes *self, struct svl_esc_port port, uint8_t *letters,
                         struct svl_sdo_server server);
void svl_mailboxes_stop(const struct svl_esc_port *port);

void svl_mailboxes_poll(struct svl_mailboxes *self);
