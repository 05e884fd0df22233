/* What the parts of the panel need from each other. */
#pragma once

#include "firmware/base/maths.h"
#include "firmware/panel/panel.h"

/* commands.c */

void svl_panel_do(struct svl_panel *self, enum svl_panel_command command);

/* Goes to a screen, and ends what the last one had going. */
void svl_panel_enter(struct svl_panel *self, enum svl_screen screen);

/* Before anything is done or shown: the first screen, and the alarms that have come since. */
void svl_panel_catch_up(struct svl_panel *self, uint32_t now_ms);

/* Shows the text for a success or a refusal. */
void svl_panel_tell(struct svl_panel *self, bool success);

bool svl_panel_is_locked(const struct svl_panel *self);

/* Whether a key has this command on this screen. */
bool svl_panel_has_rule(const struct svl_panel *self, enum svl_screen screen,
                        enum svl_panel_command command);

/* menu.c */

bool svl_menu_shows(const struct svl_panel *self, const struct svl_menu_item *item);

/* To the next or the last group or item that differs in the blinking digit, or in a higher one. */
void svl_menu_step(struct svl_panel *self, int direction);

/* To the neighbouring page of the same label, if there is one. */
bool svl_menu_turn_page(struct svl_panel *self, int direction);

bool svl_menu_has_pages(const struct svl_panel *self);

/* The characters of the label that this screen shows, and the digits that the cursor may visit. */
size_t svl_menu_label_length(const struct svl_panel *self);
unsigned svl_menu_cursor_places(const struct svl_panel *self);

/* The monitor that the settings pick, or NULL. */
const struct svl_menu_item *svl_menu_monitor(const struct svl_panel *self);

void svl_menu_choose(struct svl_panel *self, const struct svl_menu_item *item);

/* editor.c */

struct svl_number svl_editor_read(const struct svl_panel *self, const struct svl_menu_item *item);
void svl_editor_open(struct svl_panel *self);
void svl_editor_step(struct svl_panel *self, int direction);
bool svl_editor_save(struct svl_panel *self);

/* Under the drive's rules, and stored whether or not a write from a bus would be. */
bool svl_editor_write(struct svl_panel *self, struct svl_entry entry, int64_t raw);

/* functions.c */

/* Opens the chosen item's jog or inertia test, unless the drive refuses. */
void svl_function_open(struct svl_panel *self);
void svl_function_close(struct svl_panel *self);
void svl_function_keep_holding(struct svl_panel *self);

/* One of the commands that only a function's screen has. */
void svl_function_do(struct svl_panel *self, enum svl_panel_command command);

/* A key whose rule is to hold has come up. */
void svl_function_let_go(struct svl_panel *self);

/* lamps.c */

enum svl_light svl_lamp_light(const struct svl_panel *self, enum svl_lamp_source source,
                              const struct svl_signals *signals);

static inline struct svl_panel_glance svl_panel_glance(const struct svl_panel *self)
{
    return self->owner.glance(self->owner.context, self->axis);
}

static inline const struct svl_axis_settings *svl_panel_settings(const struct svl_panel *self)
{
    return &self->dictionary->axis[self->axis];
}

static inline struct svl_entry svl_panel_entry(const struct svl_panel *self, uint16_t row_number)
{
    const struct svl_parameter *row = &self->dictionary->model->parameters[row_number];
    return (struct svl_entry){row, (row->flags & SVL_PER_AXIS) != 0 ? self->axis : 0};
}

static inline void svl_panel_act(const struct svl_panel *self, enum svl_action action)
{
    self->dictionary->owner.act(self->dictionary->owner.context, self->axis, action);
}
