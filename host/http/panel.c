/* The routes of the panel. Each is answered with what the display then shows. */
#include "host/http/handlers.h"

#include <strings.h>

#include "host/base/nearest.h"
#include "host/http/body.h"
#include "host/words/panel.h"

enum {
    MOST_PRESSES = 256,
    DECIMAL_POINT = 0x80,
};

static const double USUAL_LEASE_S = 1.5; /* enough for a long press */
static const double SHORTEST_LEASE_S = 0.01;
static const double LONGEST_LEASE_S = 10;

static const char *const KEYS[SVL_KEY_COUNT] = {
    [SVL_KEY_AXIS] = "axis", [SVL_KEY_MODE] = "mode",   [SVL_KEY_UP] = "up",
    [SVL_KEY_DOWN] = "down", [SVL_KEY_SHIFT] = "shift", [SVL_KEY_SET] = "set",
};

static const char *const SCREENS[SVL_SCREEN_COUNT] = {
    [SVL_SCREEN_STATUS] = "status",   [SVL_SCREEN_ALARM] = "alarm",
    [SVL_SCREEN_GROUP] = "group",     [SVL_SCREEN_ITEM] = "item",
    [SVL_SCREEN_VALUE] = "value",     [SVL_SCREEN_EDIT] = "edit",
    [SVL_SCREEN_HISTORY] = "history", [SVL_SCREEN_CONFIRM] = "confirm",
    [SVL_SCREEN_JOG] = "jog",         [SVL_SCREEN_INERTIA] = "inertia",
};

static const char *const PRESSES[] = {
    [SVL_PRESS_SHORT] = "press",
    [SVL_PRESS_LONG] = "long",
    [SVL_PRESS_REPEAT] = "press",
    [SVL_PRESS_HOLD] = "hold",
};

static const char *const LIGHTS[] = {
    [SVL_LIGHT_OFF] = "off",
    [SVL_LIGHT_ON] = "on",
    [SVL_LIGHT_BLINKING] = "blinking",
    [SVL_LIGHT_SINGLE_FLASH] = "single-flash",
    [SVL_LIGHT_DOUBLE_FLASH] = "double-flash",
    [SVL_LIGHT_FLICKERING] = "flickering",
};

static void add_digits(cJSON *json, const struct svl_display *display, unsigned count)
{
    char text[2 * SVL_MAX_DIGITS + 1] = "";
    size_t length = 0;
    cJSON *digits = cJSON_AddArrayToObject(json, "digits");
    for (unsigned i = 0; i < count; i++) {
        const bool has_point = (display->points & SVL_BIT(i)) != 0;
        text[length++] = display->characters[i];
        if (has_point) {
            text[length++] = '.';
        }
        cJSON *digit = cJSON_CreateObject();
        cJSON_AddNumberToObject(
            digit, "segments", svl_glyph(display->characters[i]) | (has_point ? DECIMAL_POINT : 0));
        cJSON_AddBoolToObject(digit, "blinks", (display->blinking & SVL_BIT(i)) != 0);
        cJSON_AddItemToArray(digits, digit);
    }
    cJSON_AddStringToObject(json, "text", text);
}

static cJSON *key_json(const struct svl_panel *panel, enum svl_panel_key key)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", KEYS[key]);
    cJSON_AddStringToObject(json, "legend", panel->layout->legends[key]);
    cJSON_AddBoolToObject(json, "down", (panel->keypad.levels & SVL_BIT(key)) != 0);
    cJSON *hints = cJSON_AddObjectToObject(json, "does");
    for (size_t i = 0; i < panel->layout->rule_count; i++) {
        const struct svl_key_rule *rule = &panel->layout->rules[i];
        const struct svl_words words =
            rule->key == key ? svl_key_rule_words(panel, rule) : (struct svl_words){""};
        if (words.text[0] != '\0') {
            cJSON_AddStringToObject(hints, PRESSES[rule->press], words.text);
        }
    }
    return json;
}

static bool has_panel(const struct svl_call *call)
{
    return call->node->drive.panel.layout != NULL ||
           svl_exchange_refuse(call->exchange, SVL_HTTP_NOT_FOUND, "%s has no panel",
                               call->node->model->name);
}

bool svl_http_get_panel(const struct svl_call *call)
{
    if (!has_panel(call)) {
        return false;
    }
    struct svl_drive *drive = &call->node->drive;
    const struct svl_panel_layout *layout = drive->panel.layout;
    const struct svl_display display = svl_panel_show(&drive->panel, drive->uptime_ms);
    cJSON *json = call->exchange->answer = cJSON_CreateObject();
    add_digits(json, &display, layout->digits);
    cJSON_AddStringToObject(json, "screen", SCREENS[drive->panel.screen]);
    cJSON_AddStringToObject(json, "subject", svl_panel_subject_words(drive).text);
    cJSON *lamps = cJSON_AddObjectToObject(json, "lamps");
    for (size_t i = 0; i < layout->lamp_count; i++) {
        cJSON_AddStringToObject(lamps, layout->lamps[i].name, LIGHTS[display.lamps[i]]);
    }
    cJSON *keys = cJSON_AddArrayToObject(json, "keys");
    for (enum svl_panel_key key = 0; key < SVL_KEY_COUNT; key++) {
        if (layout->legends[key] != NULL) {
            cJSON_AddItemToArray(keys, key_json(&drive->panel, key));
        }
    }
    return true;
}

/* As a set of one; empty, with the refusal made, if the panel has no such key. */
static unsigned find_key(const struct svl_call *call, const char *name)
{
    const struct svl_panel_layout *layout = call->node->drive.panel.layout;
    struct svl_nearest nearest = {.wanted = name};
    for (enum svl_panel_key key = 0; key < SVL_KEY_COUNT; key++) {
        if (layout->legends[key] != NULL && strcasecmp(name, KEYS[key]) == 0) {
            return SVL_BIT(key);
        }
        if (layout->legends[key] != NULL) {
            svl_nearest_offer(&nearest, KEYS[key]);
        }
    }
    svl_nearest_explain(&nearest, "key", &call->exchange->error);
    return svl_exchange_fail(call->exchange, SVL_HTTP_BAD_REQUEST);
}

/* All are checked before any is pressed. */
static bool read_keys(const struct svl_call *call, unsigned keys[MOST_PRESSES], size_t *count)
{
    struct svl_exchange *exchange = call->exchange;
    if (!has_panel(call)) {
        return false;
    }
    if (call->node->drive.panel.layout->rule_count == 0) {
        return svl_exchange_refuse(exchange, SVL_HTTP_NOT_FOUND, "%s has a display, but no keys",
                                   call->node->model->name);
    }
    const cJSON *list = svl_body_member(exchange, "keys");
    bool are_names = cJSON_IsArray(list) && cJSON_GetArraySize(list) <= MOST_PRESSES;
    for (const cJSON *item = are_names ? list->child : NULL; item != NULL; item = item->next) {
        are_names = are_names && cJSON_IsString(item);
        keys[*count] = are_names ? find_key(call, item->valuestring) : 0;
        if (are_names && keys[(*count)++] == 0) {
            return false;
        }
    }
    return are_names ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "the body needs \"keys\": a list of up to %d names", MOST_PRESSES);
}

static void set_keys(struct svl_node *node, unsigned levels, double lease_s)
{
    svl_panel_set_keys(&node->drive.panel, levels, node->drive.uptime_ms,
                       (uint32_t)lround(1000 * lease_s));
    svl_node_poll(node);
}

bool svl_http_press_keys(const struct svl_call *call)
{
    unsigned keys[MOST_PRESSES];
    size_t count = 0;
    if (!read_keys(call, keys, &count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        set_keys(call->node, keys[i], USUAL_LEASE_S);
        set_keys(call->node, 0, 0);
    }
    return svl_http_get_panel(call);
}

bool svl_http_hold_keys(const struct svl_call *call)
{
    unsigned keys[MOST_PRESSES];
    size_t count = 0;
    double lease_s = USUAL_LEASE_S;
    if (!read_keys(call, keys, &count) ||
        !svl_body_optional_number(call->exchange, "lease_s", SHORTEST_LEASE_S, LONGEST_LEASE_S,
                                  &lease_s)) {
        return false;
    }
    unsigned levels = 0;
    for (size_t i = 0; i < count; i++) {
        levels |= keys[i];
    }
    set_keys(call->node, levels, lease_s);
    return svl_http_get_panel(call);
}
