/* A model's keypad and display as constant data, which the build makes from its panel tables. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_MAX_DIGITS = 6,
    SVL_MAX_LAMPS = 8,
    SVL_MAX_PANEL_MODES = 4,
    SVL_LABEL_BYTES = 8,
    SVL_NO_ROW = UINT16_MAX,
    SVL_NO_MONITOR = UINT8_MAX,
};

enum svl_panel_key {
    SVL_KEY_AXIS,
    SVL_KEY_MODE,
    SVL_KEY_UP,
    SVL_KEY_DOWN,
    SVL_KEY_SHIFT,
    SVL_KEY_SET,
    SVL_KEY_COUNT,
};

enum svl_screen {
    SVL_SCREEN_STATUS,
    SVL_SCREEN_ALARM, /* one that has taken the display, and is not yet acknowledged */
    SVL_SCREEN_GROUP,
    SVL_SCREEN_ITEM,
    SVL_SCREEN_VALUE,
    SVL_SCREEN_EDIT,
    SVL_SCREEN_HISTORY,
    SVL_SCREEN_CONFIRM,
    SVL_SCREEN_JOG,
    SVL_SCREEN_INERTIA,
    SVL_SCREEN_COUNT,
};

enum svl_press {
    SVL_PRESS_SHORT,  /* as the key goes down; as it comes up, if it has a long press too */
    SVL_PRESS_LONG,   /* once it has been down for a second */
    SVL_PRESS_REPEAT, /* as it goes down, and again and again if it stays there */
    SVL_PRESS_HOLD,   /* for as long as it is down */
};

enum svl_panel_command {
    SVL_DO_NOTHING,
    SVL_DO_NEXT_MODE,
    SVL_DO_NEXT_AXIS,
    SVL_DO_BACK,
    SVL_DO_NEXT, /* these two step through groups, items, pages or the history */
    SVL_DO_PREVIOUS,
    SVL_DO_SHIFT,
    SVL_DO_OPEN,
    SVL_DO_EDIT,
    SVL_DO_INCREASE,
    SVL_DO_DECREASE,
    SVL_DO_SAVE,
    SVL_DO_VIEW,
    SVL_DO_ACKNOWLEDGE,
    SVL_DO_RESET_ALARM,
    SVL_DO_CLEAR_HISTORY,
    SVL_DO_CONFIRM,
    SVL_DO_SWITCH_SERVO,
    SVL_DO_JOG_FORWARD,
    SVL_DO_JOG_REVERSE,
    SVL_DO_MEASURE,
    SVL_DO_MEASURE_REVERSE,
    SVL_DO_KEEP,
    SVL_DO_COUNT,
};

struct svl_key_rule {
    uint8_t screen;
    uint8_t key;
    uint8_t press;
    uint8_t commands[2]; /* in turn */
};

enum svl_item_kind {
    SVL_ITEM_PARAMETER,
    SVL_ITEM_TEXT,
    SVL_ITEM_HISTORY,
    SVL_ITEM_JOG, /* with a row, these two ask for its value first */
    SVL_ITEM_INERTIA,
    SVL_ITEM_ACTION, /* this one and the rest wait for a confirmation */
    SVL_ITEM_TEACH,
    SVL_ITEM_REVEAL,
    SVL_ITEM_UNLOCK, /* it clears its row on every axis */
};

enum svl_item_format {
    SVL_FORMAT_DECIMAL,
    SVL_FORMAT_HEX,
    SVL_FORMAT_BITS,
    SVL_FORMAT_TOTAL_INERTIA, /* in kg cm2, and the speed while that is being measured */
};

/* What the items that come from one line of the menu have in common. */
struct svl_menu_line {
    const char *name; /* empty: that of the row */
    const char *text; /* a prompt, or what stands before a value */
    const char *then; /* after a success, or while a jog has the servo on; empty: the usual */
    uint16_t result;  /* the row that an inertia test sets */
    uint8_t kind;
    uint8_t format;
    uint8_t count;  /* of hex digits, bits, or places in the history */
    uint8_t action; /* enum svl_action */
    bool needs_disabled;
    bool needs_absolute;
    bool needs_unlocked; /* without these two, its items are not even shown */
    bool needs_revealed;
};

/* Neighbours with one label are the pages of one item. */
struct svl_menu_item {
    char label[SVL_LABEL_BYTES];
    const struct svl_menu_line *line;
    uint16_t row;
    uint8_t decimals;
    uint8_t monitor; /* its number for the setting `panel.monitor` */
};

struct svl_menu_mode {
    const char *name;
    uint16_t first;
    uint16_t count;
    uint8_t group_length; /* the characters of a label that name its group; 0: there are none */
};

enum svl_lamp_source {
    SVL_LAMP_POWER,
    SVL_LAMP_MAIN_POWER,
    SVL_LAMP_STANDBY,
    SVL_LAMP_REACHED, /* the position or the speed, as the mode has it */
    SVL_LAMP_TURNING,
    SVL_LAMP_PULSES,
    SVL_LAMP_CLEAR_INPUT,
    SVL_LAMP_BUS_RUN,
    SVL_LAMP_BUS_ERROR,
    SVL_LAMP_LINK_IN,
    SVL_LAMP_LINK_OUT,
};

struct svl_lamp {
    const char *name;
    uint8_t source;
};

enum svl_panel_text {
    SVL_TEXT_STATUS, /* %p is the ports, %b the bus state, %m the mode, %s one of the next five */
    SVL_TEXT_NOT_READY,
    SVL_TEXT_READY,
    SVL_TEXT_RUNNING,
    SVL_TEXT_POSITIVE_LIMIT, /* these two may be empty */
    SVL_TEXT_NEGATIVE_LIMIT,
    SVL_TEXT_STARTING,
    SVL_TEXT_DONE,
    SVL_TEXT_REFUSED,
    SVL_TEXT_PAGES, /* the marks of the low, middle and high four digits */
    SVL_TEXT_COUNT,
};

/* When the monitor that the settings pick is shown. */
enum svl_monitor_rule {
    SVL_MONITOR_ALWAYS, /* in place of the status */
    SVL_MONITOR_TURNING,
    SVL_MONITOR_FIRST, /* it is open at power-on, and the modes do not come round to the status */
};

struct svl_panel_layout {
    uint8_t digits;
    bool shows_axis;       /* in the first digit, counted from 1 */
    bool alarms_pop_up;    /* over any screen; else only the status gives way to them */
    bool pads_with_zeros;  /* a setting fills the display */
    bool points_for_minus; /* all are lit for a negative number that leaves no room for its sign */
    bool jog_passes_limits;
    uint8_t monitor_rule;
    const char *texts[SVL_TEXT_COUNT];
    const char *legends[SVL_KEY_COUNT]; /* as printed on each key; NULL if there is no such key */

    const struct svl_key_rule *rules;
    const struct svl_menu_mode *modes;
    const struct svl_menu_item *items;
    const struct svl_lamp *lamps;
    uint16_t item_count;
    uint8_t rule_count;
    uint8_t mode_count;
    uint8_t lamp_count;
};
