/* Finding one's way through the items of a mode, by their labels. */
#include <string.h>

#include "firmware/panel/parts.h"

static const struct svl_menu_mode *mode_of(const struct svl_panel *self)
{
    return &self->layout->modes[self->mode];
}

static const struct svl_menu_item *item_at(const struct svl_panel *self, unsigned place)
{
    return &self->layout->items[mode_of(self)->first + place % mode_of(self)->count];
}

static bool agree(const struct svl_menu_item *one, const struct svl_menu_item *other, size_t length)
{
    return strncmp(one->label, other->label, length) == 0;
}

bool svl_menu_shows(const struct svl_panel *self, const struct svl_menu_item *item)
{
    const struct svl_menu_line *line = item->line;
    const bool changes_things = line->kind >= SVL_ITEM_JOG && line->kind != SVL_ITEM_UNLOCK;
    return (!line->needs_revealed || self->reveals) &&
           !((changes_things || line->needs_unlocked) && svl_panel_is_locked(self));
}

void svl_menu_choose(struct svl_panel *self, const struct svl_menu_item *item)
{
    const struct svl_panel_layout *layout = self->layout;
    const size_t number = (size_t)(item - layout->items);
    self->mode = 0;
    while (number >= mode_of(self)->first + mode_of(self)->count) {
        self->mode++;
    }
    self->places[self->mode] = (uint16_t)(number - mode_of(self)->first);
}

size_t svl_menu_label_length(const struct svl_panel *self)
{
    return self->screen == SVL_SCREEN_GROUP ? mode_of(self)->group_length
                                            : strlen(svl_panel_item(self)->label);
}

/* Those of the group, once it is chosen. */
static size_t fixed_length(const struct svl_panel *self)
{
    return self->screen == SVL_SCREEN_GROUP ? 0 : mode_of(self)->group_length;
}

unsigned svl_menu_cursor_places(const struct svl_panel *self)
{
    const char *label = svl_panel_item(self)->label;
    const size_t fixed = fixed_length(self);
    unsigned places = 0;
    for (size_t i = fixed > 0 ? fixed : 1; i < svl_menu_label_length(self); i++) {
        places += label[i] != '.' ? 1 : 0;
    }
    return places;
}

/* The characters up to the blinking one, and with it. */
static size_t leading_length(const struct svl_panel *self)
{
    const char *label = svl_panel_item(self)->label;
    size_t length = svl_menu_label_length(self);
    for (unsigned passed = 0; length > 1 && (passed < self->cursor || label[length - 1] == '.');
         length--) {
        passed += label[length - 1] != '.' ? 1 : 0;
    }
    return length;
}

/* Of the items that start like `model`, the one whose other digits come nearest to the old ones. */
static const struct svl_menu_item *nearest_like(const struct svl_panel *self,
                                                const struct svl_menu_item *model, size_t leading)
{
    const char *old = svl_panel_item(self)->label;
    const size_t length = svl_menu_label_length(self);
    const struct svl_menu_item *nearest = NULL;
    for (unsigned place = 0; place < mode_of(self)->count; place++) {
        const struct svl_menu_item *item = item_at(self, place);
        if (agree(item, model, leading) && svl_menu_shows(self, item) &&
            (nearest == NULL ||
             (!agree(item, nearest, length) &&
              strncmp(item->label + leading, old + leading, length - leading) <= 0))) {
            nearest = item;
        }
    }
    return nearest != NULL ? nearest : model;
}

void svl_menu_step(struct svl_panel *self, int direction)
{
    const struct svl_menu_item *now = svl_panel_item(self);
    const unsigned count = mode_of(self)->count;
    const size_t leading = leading_length(self);
    for (unsigned steps = 1; steps < count; steps++) {
        const struct svl_menu_item *item =
            item_at(self, self->places[self->mode] + (direction > 0 ? steps : count - steps));
        if (agree(item, now, fixed_length(self)) && !agree(item, now, leading) &&
            svl_menu_shows(self, item)) {
            svl_menu_choose(self, nearest_like(self, item, leading));
            return;
        }
    }
}

static const struct svl_menu_item *neighbouring_page(const struct svl_panel *self, int direction)
{
    const unsigned count = mode_of(self)->count;
    for (unsigned steps = 1; steps < count; steps++) {
        const struct svl_menu_item *item =
            item_at(self, self->places[self->mode] + (direction > 0 ? steps : count - steps));
        if (agree(item, svl_panel_item(self), SVL_LABEL_BYTES)) {
            return item;
        }
    }
    return NULL;
}

bool svl_menu_has_pages(const struct svl_panel *self)
{
    return neighbouring_page(self, 1) != NULL;
}

bool svl_menu_turn_page(struct svl_panel *self, int direction)
{
    const struct svl_menu_item *page = neighbouring_page(self, direction);
    if (page != NULL) {
        svl_menu_choose(self, page);
    }
    return page != NULL;
}

const struct svl_menu_item *svl_menu_monitor(const struct svl_panel *self)
{
    const int32_t number = svl_panel_settings(self)->panel.monitor;
    for (size_t i = 0; i < self->layout->item_count && number != SVL_NO_MONITOR; i++) {
        if (self->layout->items[i].monitor == number) {
            return &self->layout->items[i];
        }
    }
    return NULL;
}
