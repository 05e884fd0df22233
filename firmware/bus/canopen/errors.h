/*
 * What follows from an error of communication: the owner's reaction, an emergency where no alarm
 * sends one, and the change of state that 1029h asks for.
 */
#pragma once

#include "firmware/bus/canopen/emcy.h"

struct svl_can_errors {
    atomic_uint standing; /* a set of enum svl_can_error, for the ticks to read */
    unsigned announced;   /* those among them that no alarm tells */
    unsigned passing;
    int64_t passing_until_us;
    enum svl_nmt_state demotion; /* that is due; SVL_NMT_INITIALISING for none */
    int64_t demotion_us;
};

/* Has the axes react to a new error. True if it raises an alarm. */
struct svl_can_reactor {
    void *context;
    bool (*react)(void *context, enum svl_can_error error);
};

/* `lasting` are the errors whose cause stands now. */
void svl_can_errors_poll(struct svl_can_errors *self, struct svl_can_node *node,
                         struct svl_emcy *emcy, unsigned lasting, struct svl_can_reactor reactor);

/* Asks for the change of state that this value of 1029h means. */
void svl_can_errors_demote(struct svl_can_errors *self, const struct svl_can_node *node,
                           int32_t behaviour);

/* The bits that they add to object 1001h. */
uint8_t svl_can_errors_register(const struct svl_can_errors *self);
