/* What each screen shows. */
#include <string.h>

#include "firmware/panel/parts.h"

enum {
    MESSAGE_MS = 1000,
    LONGEST_TEXT = 2 * SVL_MAX_DIGITS,
    BUS_STATE_MASK = 0x0F,
    INERTIA_DECIMALS = 2,
};

static const float SHOWN_PER_KG_M2 = 1e6f; /* hundredths of a kg cm2 */

/* One reading of the display. */
struct sight {
    struct svl_panel *panel;
    const struct svl_panel_layout *layout;
    struct svl_field field;
    struct svl_signals signals;
};

static bool has_input(const struct sight *self, enum svl_input_function function)
{
    return ((uint32_t)self->signals.input_functions & SVL_BIT(function)) != 0;
}

static const char *state_text(const struct sight *self)
{
    const char *const *texts = self->layout->texts;
    /* With both limits open, as when their connector is out, each shows for half a second. */
    const bool yields =
        has_input(self, SVL_INPUT_NEGATIVE_LIMIT) && self->signals.uptime_ms % 1000 >= 500;
    if (has_input(self, SVL_INPUT_POSITIVE_LIMIT) && !yields &&
        texts[SVL_TEXT_POSITIVE_LIMIT][0] != '\0') {
        return texts[SVL_TEXT_POSITIVE_LIMIT];
    }
    if (has_input(self, SVL_INPUT_NEGATIVE_LIMIT) && texts[SVL_TEXT_NEGATIVE_LIMIT][0] != '\0') {
        return texts[SVL_TEXT_NEGATIVE_LIMIT];
    }
    if (self->signals.state >= SVL_AXIS_ENERGISING && self->signals.state <= SVL_AXIS_ENGAGING) {
        return texts[SVL_TEXT_RUNNING];
    }
    return texts[self->signals.output_is_on[SVL_OUTPUT_READY] ? SVL_TEXT_READY
                                                              : SVL_TEXT_NOT_READY];
}

static char field_of(const struct sight *self, char letter)
{
    if (letter == 'p') {
        const struct svl_panel_glance glance = svl_panel_glance(self->panel);
        return " ^_+"[(glance.link_in ? 1 : 0) + (glance.link_out ? 2 : 0)];
    }
    return svl_hex_digit(letter == 'b' ? (uint32_t)self->signals.bus.al_state & BUS_STATE_MASK
                                       : (uint32_t)self->signals.profile.mode);
}

static void put_pattern(const struct sight *self, const char *pattern)
{
    char text[LONGEST_TEXT + 1] = "";
    size_t length = 0;
    for (; *pattern != '\0' && length < LONGEST_TEXT; pattern++) {
        if (*pattern != '%') {
            text[length++] = *pattern;
        } else if (*++pattern != 's') {
            text[length++] = field_of(self, *pattern);
        } else {
            for (const char *state = state_text(self); *state != '\0' && length < LONGEST_TEXT;) {
                text[length++] = *state++;
            }
        }
    }
    svl_field_put_right(self->field, text);
}

static void put_item(const struct sight *self, const struct svl_menu_item *item)
{
    struct svl_panel *panel = self->panel;
    if (item->row == SVL_NO_ROW) {
        put_pattern(self, item->line->text);
        return;
    }
    const float age_s = (float)(panel->now_ms - panel->read_ms) / 1000.0f;
    if (!panel->is_read || age_s >= svl_panel_settings(panel)->panel.refresh_s) {
        panel->number = svl_editor_read(panel, item);
        panel->is_read = true;
        panel->read_ms = panel->now_ms;
    }
    if (item->line->format == SVL_FORMAT_BITS) {
        svl_field_put_left(self->field, item->line->text);
        svl_field_put_bits(self->field, (uint32_t)panel->number.value, item->line->count);
    } else {
        svl_field_put_number(self->field, self->layout, item->line->text, panel->number,
                             panel->page);
    }
}

static void show_status(const struct sight *self)
{
    const struct svl_alarm *alarm = svl_panel_alarm(self->panel, self->panel->axis);
    const bool monitors = self->layout->monitor_rule == SVL_MONITOR_ALWAYS ||
                          (self->layout->monitor_rule == SVL_MONITOR_TURNING &&
                           self->signals.output_is_on[SVL_OUTPUT_TURNING]);
    const struct svl_menu_item *monitor = monitors ? svl_menu_monitor(self->panel) : NULL;
    if (alarm != NULL) {
        svl_field_put_right(self->field, alarm->code);
    } else if (self->signals.state == SVL_AXIS_STARTING) {
        svl_field_put_right(self->field, self->layout->texts[SVL_TEXT_STARTING]);
    } else if (monitor != NULL) {
        put_item(self, monitor);
    } else {
        put_pattern(self, self->layout->texts[SVL_TEXT_STATUS]);
    }
}

static void show_alarm(const struct sight *self)
{
    show_status(self);
    self->field.display->blinking = (uint8_t)(SVL_BIT(self->layout->digits) - 1);
}

static void show_label(const struct sight *self)
{
    const struct svl_panel *panel = self->panel;
    char label[SVL_LABEL_BYTES] = "";
    memcpy(label, svl_panel_item(panel)->label, svl_menu_label_length(panel));
    svl_field_put_left(self->field, label);
    if (svl_panel_has_rule(panel, panel->screen, SVL_DO_SHIFT)) {
        svl_field_blink(self->field, self->field.width - svl_text_width(label) + panel->cursor);
    }
}

static void show_value(const struct sight *self)
{
    put_item(self, svl_panel_item(self->panel));
}

static void show_edit(const struct sight *self)
{
    const struct svl_panel *panel = self->panel;
    const bool is_paged = svl_number_pages(panel->number, self->layout) > 1;
    svl_field_put_number(self->field, self->layout, svl_panel_item(panel)->line->text,
                         panel->number, is_paged ? panel->cursor / SVL_DIGITS_PER_PAGE : 0);
    svl_field_blink(self->field, is_paged ? panel->cursor % SVL_DIGITS_PER_PAGE : panel->cursor);
}

static void show_history(const struct sight *self)
{
    const struct svl_model *model = self->panel->dictionary->model;
    const int32_t number = self->signals.recent_numbers[self->panel->page];
    const char *code = "---";
    for (size_t i = model->alarm_count; i-- > 0;) {
        code = model->alarms[i].number == number ? model->alarms[i].code : code;
    }
    const struct svl_field field = self->field;
    field.display->characters[field.first] = svl_hex_digit(self->panel->page);
    svl_field_put_right((struct svl_field){field.display, field.first + 1, field.width - 1}, code);
}

static void show_prompt(const struct sight *self)
{
    const struct svl_menu_line *line = svl_panel_item(self->panel)->line;
    const bool is_on = self->panel->screen == SVL_SCREEN_JOG && line->then[0] != '\0' &&
                       svl_panel_glance(self->panel).enabled;
    const struct svl_alarm *alarm = svl_panel_alarm(self->panel, self->panel->axis);
    if (self->panel->screen == SVL_SCREEN_JOG && alarm != NULL &&
        alarm->reaction != SVL_REACTION_WARN) {
        show_status(self); /* on a panel whose alarms do not pop up */
    } else {
        svl_field_put_right(self->field, is_on ? line->then : line->text);
    }
}

static void show_inertia(const struct sight *self)
{
    const struct svl_panel *panel = self->panel;
    const struct svl_menu_line *line = svl_panel_item(panel)->line;
    struct svl_number number = {.base = 10, .decimals = INERTIA_DECIMALS};
    if (line->format != SVL_FORMAT_TOTAL_INERTIA) {
        number.value = svl_round(100.0f * svl_panel_settings(panel)->gain.inertia_ratio);
    } else if (svl_panel_glance(panel).identifying) {
        number.value = svl_round(self->signals.display_speed_rad_s / SVL_RPM);
        number.decimals = 0;
    } else if (panel->has_measured && self->signals.tuning.succeeded) {
        number.value =
            svl_round(SHOWN_PER_KG_M2 * svl_total_inertia_kg_m2(svl_panel_settings(panel)));
    } else {
        svl_field_put_right(self->field, panel->has_measured ? self->layout->texts[SVL_TEXT_REFUSED]
                                                             : line->text);
        return;
    }
    svl_field_put_number(self->field, self->layout, "", number, 0);
}

static void (*const SCREENS[SVL_SCREEN_COUNT])(const struct sight *) = {
    [SVL_SCREEN_STATUS] = show_status,   [SVL_SCREEN_ALARM] = show_alarm,
    [SVL_SCREEN_GROUP] = show_label,     [SVL_SCREEN_ITEM] = show_label,
    [SVL_SCREEN_VALUE] = show_value,     [SVL_SCREEN_EDIT] = show_edit,
    [SVL_SCREEN_HISTORY] = show_history, [SVL_SCREEN_CONFIRM] = show_prompt,
    [SVL_SCREEN_JOG] = show_prompt,      [SVL_SCREEN_INERTIA] = show_inertia,
};

/* The result of a confirmed function stays until the next key. */
static bool shows_message(const struct svl_panel *self)
{
    return self->message != NULL && self->screen != SVL_SCREEN_ALARM &&
           (self->screen == SVL_SCREEN_CONFIRM || self->now_ms - self->message_ms < MESSAGE_MS);
}

struct svl_display svl_panel_show(struct svl_panel *self, uint32_t now_ms)
{
    const struct svl_panel_layout *layout = self->layout;
    svl_panel_catch_up(self, now_ms);
    struct svl_display display = {0};
    memset(display.characters, ' ', sizeof display.characters);
    if (layout->shows_axis) {
        display.characters[0] = svl_hex_digit(self->axis + 1U);
    }
    struct sight sight = {
        .panel = self,
        .layout = layout,
        .field = {&display, layout->shows_axis ? 1 : 0, (uint8_t)svl_field_width(layout)},
    };
    self->dictionary->owner.observe(self->dictionary->owner.context, self->axis, SVL_REACH_ALL,
                                    &sight.signals);
    if (shows_message(self)) {
        svl_field_put_right(sight.field, self->message);
    } else {
        SCREENS[self->screen](&sight);
    }
    for (size_t i = 0; i < layout->lamp_count; i++) {
        display.lamps[i] = (uint8_t)svl_lamp_light(self, layout->lamps[i].source, &sight.signals);
    }
    return display;
}
