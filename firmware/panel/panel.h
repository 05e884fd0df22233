/*
 * The keypad and the display: one engine, which a model's layout tells what each key does on each
 * screen. Levels of keys go in, and characters come out.
 *
 * All of it runs in the background. The display is worked out only when it is read, and a poll has
 * work only while a key is down or a jog is open.
 */
#pragma once

#include "firmware/base/manual_request.h"
#include "firmware/dictionary/dictionary.h"
#include "firmware/panel/digits.h"

enum {
    SVL_LONG_PRESS_MS = 1000
};

/* What the panel needs to know of an axis, beyond its signals. */
struct svl_panel_glance {
    const struct svl_alarm *alarm; /* or NULL */
    uint32_t alarms_raised;
    bool is_free; /* off and ready, and no source wants it */
    bool enabled; /* by an operator */
    bool identifying;
    bool has_mains;
    bool is_absolute; /* its encoder counts turns, and is used so */
    bool link_in;     /* of the EtherCAT ports */
    bool link_out;
    bool link_lost;
};

struct svl_panel_owner {
    void *context;
    struct svl_panel_glance (*glance)(void *context, unsigned axis);
    enum svl_manual_refusal (*operate)(void *context, unsigned axis,
                                       const struct svl_manual_request *request);
    void (*measure)(void *context, unsigned axis, bool backwards); /* starts the inertia test */
};

struct svl_keypad {
    uint8_t levels; /* a set of enum svl_panel_key */
    uint8_t key;    /* the one that counts: the first to go down */
    bool is_down;
    const struct svl_key_rule *rule; /* that it still has to carry out, or NULL */
    const struct svl_key_rule *long_rule;
    uint32_t due_ms; /* of a long press, or the next repeat */
    uint32_t valid_until_ms;
};

struct svl_panel {
    const struct svl_panel_layout *layout; /* NULL for a model that has no panel */
    struct svl_dictionary *dictionary;
    struct svl_panel_owner owner;
    struct svl_keypad keypad;
    uint32_t now_ms;

    enum svl_screen screen;
    uint8_t axis;
    uint8_t mode;
    uint16_t places[SVL_MAX_PANEL_MODES]; /* the chosen item of each mode, from its first */
    uint8_t cursor;                       /* the digits to the right of the blinking one */
    uint8_t page;
    bool has_started;
    bool reveals; /* the hidden items */
    bool has_measured;
    uint32_t alarms_seen[SVL_MAX_AXES];

    struct svl_number number; /* being edited, or as last read */
    bool is_read;
    uint32_t read_ms;
    int64_t kept_raw; /* what an inertia test's row goes back to */
    const char *message;
    uint32_t message_ms;
};

void svl_panel_init(struct svl_panel *self, struct svl_dictionary *dictionary,
                    struct svl_panel_owner owner);

/*
 * The keys that are down, as a set of enum svl_panel_key. Unless they are told again within
 * `valid_ms`, they count as let go, so that no jog outlasts a keypad that has gone.
 */
void svl_panel_set_keys(struct svl_panel *self, unsigned levels, uint32_t now_ms,
                        uint32_t valid_ms);

static inline bool svl_panel_is_awake(const struct svl_panel *self)
{
    return self->keypad.levels != 0 || self->screen == SVL_SCREEN_JOG;
}

/* About once a millisecond while it is awake. */
void svl_panel_poll(struct svl_panel *self, uint32_t now_ms);

struct svl_display svl_panel_show(struct svl_panel *self, uint32_t now_ms);

/* The item that is chosen or open. The layout must have a menu. */
static inline const struct svl_menu_item *svl_panel_item(const struct svl_panel *self)
{
    return &self->layout->items[self->layout->modes[self->mode].first + self->places[self->mode]];
}

/* Whether the command would do anything on this screen, as it is now. */
bool svl_panel_offers(const struct svl_panel *self, enum svl_panel_command command);

/* The axis's alarm, unless it is hidden. */
const struct svl_alarm *svl_panel_alarm(const struct svl_panel *self, unsigned axis);
