/*
 * What stands behind the public header: a served machine in lock-step, with calls in place of the
 * links. It keeps the clock, the CAN hub and the Modbus line of `serve`, and so their rules.
 */
#pragma once

#include <locale.h>

#include "host/links/can_hub.h"
#include "host/links/modbus_line.h"
#include "host/words/words.h"
#include "include/servoloom/servoloom.h"

enum {
    SVL_INBOX_FRAMES = 4096
};

/* The CAN frames that the caller has not taken yet. */
struct svl_inbox {
    struct svl_can_frame frames[SVL_INBOX_FRAMES];
    size_t oldest;
    size_t count;
    bool overflows;
};

struct svl_sim {
    struct svl_assembly assembly;
    struct svl_clock clock;
    struct svl_capture no_capture;
    struct svl_log log;
    void (*tell)(void *context, double time_s, const char *text);
    void *tell_context;
    locale_t plain_locale;
    locale_t callers_locale; /* during a call */

    bool has_ethercat;
    struct svl_modbus_line modbus;
    struct svl_can_hub can_hub;
    struct svl_can_client can_client;
    struct svl_inbox inbox;

    struct svl_error error;
    char text[SVL_MOST_REASONS * sizeof(struct svl_words)];
};

static inline void svl_restore_locale(const locale_t *locale)
{
    uselocale(*locale);
}

/*
 * Opens each call that may read or write a number as text, and lasts until it returns. The caller's
 * locale may have a decimal comma, and our files and messages have none.
 */
#define SVL_USE_PLAIN_LOCALE(self)                                                                 \
    __attribute__((cleanup(svl_restore_locale), unused)) const locale_t locale_to_restore =        \
        ((self)->callers_locale = uselocale((self)->plain_locale))

/* The drives must have powered up. */
void svl_simulation_open_buses(struct svl_sim *self, bool on_canopen);

/* Ends each call that acts: runs what is due, and hands on what the drives have to tell. */
void svl_simulation_settle(struct svl_sim *self);
