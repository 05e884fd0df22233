/* What the panel does beyond parameters: the jog, the inertia test, and the confirmed actions. */
#include "firmware/panel/parts.h"

/* The polls renew both, so they run out only if the background has stopped. */
enum {
    HOLD_LEASE_MS = 1000,
    JOG_LEASE_MS = 100,
    UNITS_PER_MYRIAD = 10000,
};

static bool ask(const struct svl_panel *self, struct svl_manual_request request)
{
    request.who = SVL_OPERATOR_PANEL;
    return self->owner.operate(self->owner.context, self->axis, &request) == SVL_MANUAL_ACCEPTED;
}

static bool ask_to(const struct svl_panel *self, enum svl_manual_verb verb)
{
    return ask(self, (struct svl_manual_request){.verb = verb, .lease_ms = HOLD_LEASE_MS});
}

static bool open_jog(const struct svl_panel *self)
{
    if (!ask_to(self, SVL_MANUAL_TAKE)) {
        return false;
    }
    if (svl_panel_has_rule(self, SVL_SCREEN_JOG, SVL_DO_SWITCH_SERVO) ||
        ask_to(self, SVL_MANUAL_ENABLE)) {
        return true;
    }
    ask_to(self, SVL_MANUAL_RELEASE);
    return false;
}

static struct svl_entry result_of(const struct svl_panel *self)
{
    return svl_panel_entry(self, svl_panel_item(self)->line->result);
}

void svl_function_open(struct svl_panel *self)
{
    const bool jogs = svl_panel_item(self)->line->kind == SVL_ITEM_JOG;
    if (jogs ? !open_jog(self) : !svl_panel_glance(self).is_free) {
        svl_panel_tell(self, false);
        return;
    }
    svl_panel_enter(self, jogs ? SVL_SCREEN_JOG : SVL_SCREEN_INERTIA);
    self->has_measured = false;
    self->kept_raw = jogs ? 0 : svl_dictionary_read(self->dictionary, result_of(self));
}

void svl_function_close(struct svl_panel *self)
{
    if (self->screen == SVL_SCREEN_JOG) {
        ask_to(self, SVL_MANUAL_RELEASE);
    } else if (self->screen == SVL_SCREEN_INERTIA && self->has_measured) {
        /* The drive adopts what it measures, but the panel keeps only what it is told to. */
        svl_panel_act(self, SVL_ACTION_CANCEL_IDENTIFICATION);
        svl_dictionary_impose(self->dictionary, result_of(self), self->kept_raw);
        svl_dictionary_commit(self->dictionary);
    }
}

void svl_function_keep_holding(struct svl_panel *self)
{
    if (!ask_to(self, SVL_MANUAL_RENEW)) {
        self->screen = SVL_SCREEN_ITEM;
    }
}

static void switch_servo(struct svl_panel *self)
{
    if (!ask_to(self, svl_panel_glance(self).enabled ? SVL_MANUAL_DISABLE : SVL_MANUAL_ENABLE)) {
        svl_panel_tell(self, false);
    }
}

static void jog(struct svl_panel *self, float direction)
{
    ask(self, (struct svl_manual_request){
                  .verb = SVL_MANUAL_JOG,
                  .lease_ms = JOG_LEASE_MS,
                  .speed_rad_s = direction * svl_panel_settings(self)->speed.jog_rad_s,
                  .passes_limits = self->layout->jog_passes_limits,
              });
}

static void measure(struct svl_panel *self, bool backwards)
{
    if (svl_panel_glance(self).is_free) {
        self->has_measured = true;
        self->owner.measure(self->owner.context, self->axis, backwards);
    }
}

static void keep(struct svl_panel *self)
{
    self->kept_raw = svl_dictionary_read(self->dictionary, result_of(self));
    svl_panel_tell(self, svl_editor_write(self, result_of(self), self->kept_raw));
}

void svl_function_let_go(struct svl_panel *self)
{
    if (self->screen == SVL_SCREEN_JOG) {
        ask_to(self, SVL_MANUAL_STOP);
    } else if (self->screen == SVL_SCREEN_INERTIA) {
        svl_panel_act(self, SVL_ACTION_CANCEL_IDENTIFICATION);
    }
}

static bool teach(const struct svl_panel *self)
{
    const struct svl_panel_settings *settings = &svl_panel_settings(self)->panel;
    const struct svl_manual_request request = {
        .verb = SVL_MANUAL_TEACH,
        .position_units =
            (int64_t)settings->taught_myriads * UNITS_PER_MYRIAD + settings->taught_units,
    };
    return ask_to(self, SVL_MANUAL_TAKE) && ask(self, request) && ask_to(self, SVL_MANUAL_RELEASE);
}

static bool unlock(struct svl_panel *self, const struct svl_parameter *row)
{
    bool done = true;
    for (unsigned axis = 0; axis < svl_row_copies(self->dictionary->model, row); axis++) {
        done = svl_editor_write(self, (struct svl_entry){row, (uint8_t)axis}, 0) && done;
    }
    return done;
}

static bool is_allowed(const struct svl_panel *self, const struct svl_menu_line *line)
{
    const struct svl_dictionary_owner *owner = &self->dictionary->owner;
    const bool disabled = (owner->conditions(owner->context, self->axis) & SVL_WHEN_DISABLED) != 0;
    const bool absolute = svl_panel_glance(self).is_absolute;
    return (disabled || !line->needs_disabled) && (absolute || !line->needs_absolute);
}

static bool carry_out(struct svl_panel *self, const struct svl_menu_item *item)
{
    switch (item->line->kind) {
    case SVL_ITEM_TEACH:
        return teach(self);
    case SVL_ITEM_UNLOCK:
        return unlock(self, svl_panel_entry(self, item->row).row);
    case SVL_ITEM_REVEAL:
        self->reveals = true;
        return true;
    default:
        svl_panel_act(self, (enum svl_action)item->line->action);
        return true;
    }
}

static void confirm(struct svl_panel *self)
{
    const struct svl_menu_item *item = svl_panel_item(self);
    svl_panel_tell(self, is_allowed(self, item->line) && carry_out(self, item));
}

void svl_function_do(struct svl_panel *self, enum svl_panel_command command)
{
    switch (command) {
    case SVL_DO_CONFIRM:
        confirm(self);
        break;
    case SVL_DO_SWITCH_SERVO:
        switch_servo(self);
        break;
    case SVL_DO_JOG_FORWARD:
    case SVL_DO_JOG_REVERSE:
        jog(self, command == SVL_DO_JOG_FORWARD ? 1.0f : -1.0f);
        break;
    case SVL_DO_MEASURE:
    case SVL_DO_MEASURE_REVERSE:
        measure(self, command == SVL_DO_MEASURE_REVERSE);
        break;
    case SVL_DO_KEEP:
        keep(self);
        break;
    default:
        break;
    }
}
