/* What each command does, and how the screens follow one another. */
#include "firmware/panel/parts.h"

void svl_panel_enter(struct svl_panel *self, enum svl_screen screen)
{
    svl_function_close(self);
    self->screen = screen;
    self->cursor = 0;
    self->page = 0;
    self->is_read = false;
}

void svl_panel_tell(struct svl_panel *self, bool success)
{
    const char *own = svl_panel_item(self)->line->then;
    const char *const *texts = self->layout->texts;
    self->message = !success         ? texts[SVL_TEXT_REFUSED]
                    : own[0] != '\0' ? own
                                     : texts[SVL_TEXT_DONE];
    self->message_ms = self->now_ms;
}

bool svl_panel_is_locked(const struct svl_panel *self)
{
    bool locked = false;
    for (unsigned axis = 0; axis < self->dictionary->model->axis_count; axis++) {
        locked = locked || self->dictionary->axis[axis].panel.locked;
    }
    return locked;
}

bool svl_panel_has_rule(const struct svl_panel *self, enum svl_screen screen,
                        enum svl_panel_command command)
{
    for (size_t i = 0; i < self->layout->rule_count; i++) {
        if (self->layout->rules[i].screen == screen &&
            self->layout->rules[i].commands[0] == command) {
            return true;
        }
    }
    return false;
}

const struct svl_alarm *svl_panel_alarm(const struct svl_panel *self, unsigned axis)
{
    uint32_t hidden = 0;
    for (unsigned i = 0; i < self->dictionary->model->axis_count; i++) {
        hidden |= (uint32_t)self->dictionary->axis[i].panel.hidden_axes;
    }
    return (hidden & SVL_BIT(axis)) == 0 ? self->owner.glance(self->owner.context, axis).alarm
                                         : NULL;
}

/* A mere warning does not break into an edit or a function; it waits for their end. */
static void pop_up_alarms(struct svl_panel *self)
{
    for (unsigned axis = 0; axis < self->dictionary->model->axis_count; axis++) {
        const uint32_t raised = self->owner.glance(self->owner.context, axis).alarms_raised;
        const struct svl_alarm *alarm =
            raised != self->alarms_seen[axis] ? svl_panel_alarm(self, axis) : NULL;
        const bool is_busy = self->screen >= SVL_SCREEN_EDIT || self->screen == SVL_SCREEN_ALARM;
        if (alarm != NULL && alarm->reaction == SVL_REACTION_WARN && is_busy) {
            continue;
        }
        self->alarms_seen[axis] = raised;
        if (alarm != NULL) {
            svl_panel_enter(self, SVL_SCREEN_ALARM);
            self->axis = (uint8_t)axis;
        }
    }
    if (self->screen == SVL_SCREEN_ALARM && svl_panel_alarm(self, self->axis) == NULL) {
        svl_panel_enter(self, SVL_SCREEN_STATUS);
    }
}

static bool has_groups(const struct svl_panel *self)
{
    return self->layout->modes[self->mode].group_length > 0;
}

static void next_mode(struct svl_panel *self)
{
    const uint8_t next = self->screen <= SVL_SCREEN_ALARM ? 0 : (uint8_t)(self->mode + 1);
    if (next == self->layout->mode_count && self->layout->monitor_rule != SVL_MONITOR_FIRST) {
        svl_panel_enter(self, SVL_SCREEN_STATUS);
        return;
    }
    svl_panel_enter(self, SVL_SCREEN_ITEM);
    self->mode = next % self->layout->mode_count;
    if (!svl_menu_shows(self, svl_panel_item(self))) {
        svl_menu_step(self, 1);
    }
    svl_panel_enter(self, has_groups(self) ? SVL_SCREEN_GROUP : SVL_SCREEN_ITEM);
}

static void next_axis(struct svl_panel *self)
{
    svl_panel_enter(self, self->screen == SVL_SCREEN_ALARM ? SVL_SCREEN_STATUS : self->screen);
    self->axis = (uint8_t)((self->axis + 1) % self->dictionary->model->axis_count);
}

static void back(struct svl_panel *self)
{
    if (self->screen > SVL_SCREEN_ITEM) {
        svl_panel_enter(self, SVL_SCREEN_ITEM);
    } else if (self->screen == SVL_SCREEN_ITEM && has_groups(self)) {
        svl_panel_enter(self, SVL_SCREEN_GROUP);
    } else {
        next_mode(self); /* there is nothing above the top of a mode */
    }
}

static unsigned pages_of_value(const struct svl_panel *self)
{
    const struct svl_menu_item *item = svl_panel_item(self);
    if (self->screen == SVL_SCREEN_HISTORY) {
        return item->line->count;
    }
    const bool is_number = item->row != SVL_NO_ROW && item->line->format != SVL_FORMAT_BITS;
    return is_number ? svl_number_pages(svl_editor_read(self, item), self->layout) : 1;
}

static void step(struct svl_panel *self, int direction)
{
    if (self->screen <= SVL_SCREEN_ITEM) {
        svl_menu_step(self, direction);
    } else if (!svl_menu_turn_page(self, direction)) {
        const unsigned pages = pages_of_value(self);
        self->page = (uint8_t)((self->page + (direction > 0 ? 1 : pages - 1)) % pages);
    }
}

static void shift(struct svl_panel *self)
{
    const unsigned places = self->screen == SVL_SCREEN_EDIT ? svl_number_digits(self->number)
                                                            : svl_menu_cursor_places(self);
    self->cursor = self->cursor + 1U < places ? (uint8_t)(self->cursor + 1) : 0;
}

static bool can_edit(const struct svl_panel *self)
{
    const struct svl_menu_item *item = svl_panel_item(self);
    return item->row != SVL_NO_ROW && item->line->kind <= SVL_ITEM_INERTIA &&
           item->monitor == SVL_NO_MONITOR &&
           svl_panel_entry(self, item->row).row->access != SVL_ACCESS_RO &&
           !svl_panel_is_locked(self);
}

static void edit(struct svl_panel *self)
{
    svl_panel_enter(self, SVL_SCREEN_EDIT);
    svl_editor_open(self);
}

static void open_item(struct svl_panel *self)
{
    const enum svl_item_kind kind = svl_panel_item(self)->line->kind;
    if (self->screen == SVL_SCREEN_GROUP) {
        svl_panel_enter(self, SVL_SCREEN_ITEM);
    } else if (kind <= SVL_ITEM_HISTORY) {
        svl_panel_enter(self, kind == SVL_ITEM_HISTORY ? SVL_SCREEN_HISTORY : SVL_SCREEN_VALUE);
    } else if (kind >= SVL_ITEM_ACTION) {
        svl_panel_enter(self, SVL_SCREEN_CONFIRM);
    } else if (can_edit(self)) {
        edit(self);
    } else {
        svl_function_open(self);
    }
}

void svl_panel_catch_up(struct svl_panel *self, uint32_t now_ms)
{
    self->now_ms = now_ms;
    if (!self->has_started && self->layout->monitor_rule == SVL_MONITOR_FIRST) {
        const struct svl_menu_item *monitor = svl_menu_monitor(self);
        if (monitor != NULL) {
            svl_menu_choose(self, monitor);
            open_item(self);
        }
    }
    self->has_started = true;
    if (self->layout->alarms_pop_up) {
        pop_up_alarms(self);
    }
}

static void save(struct svl_panel *self)
{
    const enum svl_item_kind kind = svl_panel_item(self)->line->kind;
    if (kind == SVL_ITEM_INERTIA && self->number.value != 0) {
        svl_function_open(self); /* the write would start the test with no key held */
        return;
    }
    const bool saved = svl_editor_save(self);
    if (saved && kind == SVL_ITEM_JOG) {
        svl_function_open(self);
    } else {
        svl_panel_tell(self, saved);
    }
}

bool svl_panel_offers(const struct svl_panel *self, enum svl_panel_command command)
{
    switch (command) {
    case SVL_DO_NOTHING:
        return false;
    case SVL_DO_NEXT:
    case SVL_DO_PREVIOUS:
        return self->screen <= SVL_SCREEN_ITEM || svl_menu_has_pages(self) ||
               pages_of_value(self) > 1;
    case SVL_DO_EDIT:
        return self->screen == SVL_SCREEN_VALUE && can_edit(self);
    case SVL_DO_RESET_ALARM:
        return svl_panel_glance(self).alarm != NULL;
    default:
        return true;
    }
}

void svl_panel_do(struct svl_panel *self, enum svl_panel_command command)
{
    switch (svl_panel_offers(self, command) ? command : SVL_DO_NOTHING) {
    case SVL_DO_NEXT_MODE:
        next_mode(self);
        break;
    case SVL_DO_NEXT_AXIS:
        next_axis(self);
        break;
    case SVL_DO_BACK:
        back(self);
        break;
    case SVL_DO_NEXT:
    case SVL_DO_PREVIOUS:
        step(self, command == SVL_DO_NEXT ? 1 : -1);
        break;
    case SVL_DO_SHIFT:
        shift(self);
        break;
    case SVL_DO_OPEN:
        open_item(self);
        break;
    case SVL_DO_EDIT:
        edit(self);
        break;
    case SVL_DO_INCREASE:
    case SVL_DO_DECREASE:
        svl_editor_step(self, command == SVL_DO_INCREASE ? 1 : -1);
        break;
    case SVL_DO_SAVE:
        save(self);
        break;
    case SVL_DO_VIEW:
        svl_panel_enter(self, SVL_SCREEN_VALUE);
        break;
    case SVL_DO_ACKNOWLEDGE:
        svl_panel_enter(self, SVL_SCREEN_STATUS);
        break;
    case SVL_DO_RESET_ALARM:
        svl_panel_act(self, SVL_ACTION_RESET_ALARM);
        break;
    case SVL_DO_CLEAR_HISTORY:
        svl_panel_act(self, SVL_ACTION_CLEAR_HISTORY);
        break;
    default:
        svl_function_do(self, command);
        break;
    }
}
