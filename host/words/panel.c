#include "host/words/panel.h"

#include <string.h>

static const char *const COMMANDS[SVL_DO_COUNT] = {
    [SVL_DO_NEXT_MODE] = "next mode",
    [SVL_DO_NEXT_AXIS] = "next axis",
    [SVL_DO_BACK] = "back",
    [SVL_DO_NEXT] = "next",
    [SVL_DO_PREVIOUS] = "previous",
    [SVL_DO_SHIFT] = "next digit",
    [SVL_DO_OPEN] = "open",
    [SVL_DO_EDIT] = "edit",
    [SVL_DO_INCREASE] = "increase",
    [SVL_DO_DECREASE] = "decrease",
    [SVL_DO_SAVE] = "save",
    [SVL_DO_VIEW] = "end the edit",
    [SVL_DO_ACKNOWLEDGE] = "acknowledge",
    [SVL_DO_RESET_ALARM] = "reset the alarm",
    [SVL_DO_CLEAR_HISTORY] = "clear the history",
    [SVL_DO_CONFIRM] = "do it",
    [SVL_DO_SWITCH_SERVO] = "servo on or off",
    [SVL_DO_JOG_FORWARD] = "jog forward",
    [SVL_DO_JOG_REVERSE] = "jog in reverse",
    [SVL_DO_MEASURE] = "run the test",
    [SVL_DO_MEASURE_REVERSE] = "run the test, in reverse first",
    [SVL_DO_KEEP] = "keep the result",
};

static struct svl_words item_words(const struct svl_drive *drive)
{
    const struct svl_menu_item *item = svl_panel_item(&drive->panel);
    if (item->line->name[0] != '\0' || item->row == SVL_NO_ROW) {
        return svl_words_format("%s: %s", item->label, item->line->name);
    }
    const struct svl_parameter *row = &drive->model->parameters[item->row];
    /* With its decimal point, a value is no longer in the steps that its unit names. */
    const char *unit = row->unit + (item->decimals > 0 ? strspn(row->unit, "0.1 ") : 0);
    return unit[0] != '\0' ? svl_words_format("%s: %s (%s)", item->label, row->name, unit)
                           : svl_words_format("%s: %s", item->label, row->name);
}

struct svl_words svl_panel_subject_words(const struct svl_drive *drive)
{
    const struct svl_panel *panel = &drive->panel;
    if (panel->screen <= SVL_SCREEN_ALARM) {
        const struct svl_alarm *alarm = svl_panel_alarm(panel, panel->axis);
        return alarm != NULL ? svl_words_format("%s: %s", alarm->code, alarm->text)
                             : svl_words_format("Status");
    }
    return panel->screen == SVL_SCREEN_GROUP
               ? svl_words_format("Groups of %s", panel->layout->modes[panel->mode].name)
               : item_words(drive);
}

struct svl_words svl_key_rule_words(const struct svl_panel *panel, const struct svl_key_rule *rule)
{
    const enum svl_panel_command first = rule->commands[0];
    if (rule->screen != panel->screen || !svl_panel_offers(panel, first)) {
        return (struct svl_words){""};
    }
    const bool steps = first == SVL_DO_NEXT || first == SVL_DO_PREVIOUS;
    if (steps && panel->screen == SVL_SCREEN_VALUE) {
        return svl_words_format("%s page", COMMANDS[first]);
    }
    const bool is_at_top =
        panel->screen == SVL_SCREEN_ITEM && panel->layout->modes[panel->mode].group_length == 0;
    if (first == SVL_DO_BACK && is_at_top) {
        return svl_words_format("%s", COMMANDS[SVL_DO_NEXT_MODE]);
    }
    return first == SVL_DO_SAVE && rule->commands[1] != SVL_DO_NOTHING
               ? svl_words_format("save and %s", rule->commands[1] == SVL_DO_BACK
                                                     ? "go back"
                                                     : COMMANDS[SVL_DO_VIEW])
               : svl_words_format("%s", COMMANDS[first]);
}
