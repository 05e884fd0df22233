/* A slave controller's two watchdogs: one on the master's outputs, and one on the application. */
#pragma once

#include "sim/ethercat/memory.h"

struct svl_watchdogs {
    int64_t outputs_ns; /* when they last came; SVL_NEVER before that, and after an expiry */
    int64_t application_ns;
    int64_t application_timeout_ns;
    bool application_expired;

    /* These are the simulator's, and not the chip's: they forgive a desktop's lateness. */
    int64_t allowance_ns;  /* no timeout is shorter; it outlasts a reset */
    int64_t excused_ns;    /* of the present silence */
    int64_t deaf_until_ns; /* the end of the host's last stall */
};

void svl_watchdogs_reset(struct svl_esc *esc);

/* See svl_line_excuse(). */
void svl_watchdogs_excuse(struct svl_esc *esc, int64_t late_ns);

/* Outputs have come, through a SyncManager that triggers the watchdog or one that does not. */
void svl_watchdogs_note_outputs(struct svl_esc *esc, int64_t time_ns, bool triggers);
void svl_watchdogs_note_application(struct svl_esc *esc);

/* Whether the application's watchdog runs or is off. */
bool svl_watchdogs_hear_application(struct svl_esc *esc);

/* Let the outputs' watchdog expire if it is due. Returns when to look again. */
int64_t svl_watchdogs_advance(struct svl_esc *esc);

bool svl_watchdogs_access(struct svl_esc *esc, struct svl_esc_access access);
bool svl_watchdogs_access_status(struct svl_esc *esc, struct svl_esc_access access);
bool svl_watchdogs_access_counters(struct svl_esc *esc, struct svl_esc_access access);
