/* From the levels of the keys to commands: short and long presses, repeats and holds. */
#include "firmware/panel/parts.h"

enum {
    FIRST_REPEAT_MS = 500,
    REPEAT_MS = 100,
};

void svl_panel_init(struct svl_panel *self, struct svl_dictionary *dictionary,
                    struct svl_panel_owner owner)
{
    *self = (struct svl_panel){
        .layout = dictionary->model->panel, .dictionary = dictionary, .owner = owner};
}

static bool has_come(const struct svl_panel *self, uint32_t moment_ms)
{
    return (int32_t)(self->now_ms - moment_ms) >= 0;
}

static const struct svl_key_rule *find_rule(const struct svl_panel *self, bool is_long)
{
    for (size_t i = 0; i < self->layout->rule_count; i++) {
        const struct svl_key_rule *rule = &self->layout->rules[i];
        if (rule->screen == self->screen && rule->key == self->keypad.key &&
            (rule->press == SVL_PRESS_LONG) == is_long) {
            return rule;
        }
    }
    return NULL;
}

static void carry_out(struct svl_panel *self, const struct svl_key_rule *rule)
{
    if (rule != NULL && rule->screen == self->screen) {
        self->is_read = false;
        svl_panel_do(self, rule->commands[0]);
        svl_panel_do(self, rule->commands[1]);
    }
}

static void press(struct svl_panel *self, unsigned pressed)
{
    struct svl_keypad *keypad = &self->keypad;
    keypad->key = 0;
    while ((pressed & SVL_BIT(keypad->key)) == 0) {
        keypad->key++;
    }
    keypad->is_down = true;
    keypad->rule = find_rule(self, false);
    keypad->long_rule = find_rule(self, true);
    keypad->due_ms =
        self->now_ms + (keypad->long_rule != NULL ? SVL_LONG_PRESS_MS : FIRST_REPEAT_MS);
    self->message = NULL;
    if (keypad->long_rule == NULL) {
        carry_out(self, keypad->rule);
    }
}

static void stay_down(struct svl_panel *self)
{
    struct svl_keypad *keypad = &self->keypad;
    const enum svl_press kind = keypad->rule != NULL ? keypad->rule->press : SVL_PRESS_SHORT;
    if (keypad->long_rule != NULL && has_come(self, keypad->due_ms)) {
        carry_out(self, keypad->long_rule);
        keypad->rule = keypad->long_rule = NULL;
    } else if (kind == SVL_PRESS_HOLD ||
               (kind == SVL_PRESS_REPEAT && has_come(self, keypad->due_ms))) {
        keypad->due_ms = self->now_ms + REPEAT_MS;
        carry_out(self, keypad->rule);
    }
}

static void release(struct svl_panel *self)
{
    struct svl_keypad *keypad = &self->keypad;
    keypad->is_down = false;
    if (keypad->long_rule != NULL) {
        carry_out(self, keypad->rule);
    } else if (keypad->rule != NULL && keypad->rule->press == SVL_PRESS_HOLD) {
        svl_function_let_go(self);
    }
}

void svl_panel_set_keys(struct svl_panel *self, unsigned levels, uint32_t now_ms, uint32_t valid_ms)
{
    struct svl_keypad *keypad = &self->keypad;
    svl_panel_catch_up(self, now_ms);
    const unsigned pressed = levels & ~keypad->levels;
    keypad->levels = (uint8_t)levels;
    keypad->valid_until_ms = now_ms + valid_ms;
    if (keypad->is_down && (levels & SVL_BIT(keypad->key)) == 0) {
        release(self);
    }
    if (!keypad->is_down && pressed != 0) {
        press(self, pressed);
    }
}

void svl_panel_poll(struct svl_panel *self, uint32_t now_ms)
{
    struct svl_keypad *keypad = &self->keypad;
    svl_panel_catch_up(self, now_ms);
    if (keypad->is_down) {
        stay_down(self);
    }
    if (keypad->levels != 0 && has_come(self, keypad->valid_until_ms)) {
        svl_panel_set_keys(self, 0, now_ms, 0);
    }
    if (self->screen == SVL_SCREEN_JOG) {
        svl_function_keep_holding(self);
    }
}
