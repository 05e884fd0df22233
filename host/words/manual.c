#include "host/words/manual.h"

#include "firmware/drive_manual.h"

/* For one of enum svl_operator. */
static const char *operator_words(uint32_t who)
{
    switch (who) {
    case SVL_OPERATOR_PANEL:
        return "the panel";
    case SVL_OPERATOR_PARAMETER:
        return "the jog parameter";
    default:
        return "an operator on HTTP";
    }
}

static struct svl_words enabled_words(const struct svl_axis *axis)
{
    const char *cure = !axis->demand.enable ? "wait until it has stopped"
                       : axis->config->settings.operation.mode == SVL_MODE_PROFILE
                           ? "have its master disable it first"
                           : "switch its enable off first";
    return svl_words_format("the axis is enabled; %s", cure);
}

struct svl_words svl_manual_refusal_words(const struct svl_drive *drive, unsigned axis,
                                          enum svl_manual_refusal refusal)
{
    const struct svl_channel *channel = &drive->channels[axis];
    switch (refusal) {
    case SVL_MANUAL_HELD_BY_ANOTHER:
        return svl_words_format("%s holds the axis, and must give it back first",
                                channel->manual.holder < SVL_FIRST_HOST_OPERATOR
                                    ? operator_words(channel->manual.holder)
                                    : "another operator");
    case SVL_MANUAL_ENABLED_BY_ANOTHER:
        return enabled_words(&channel->axis);
    case SVL_MANUAL_IDENTIFYING:
        return svl_words_format("an identification has the axis; wait for its end, or cancel it");
    case SVL_MANUAL_NOT_HELD:
        return svl_words_format("the axis is not under manual control; take it first");
    case SVL_MANUAL_NOT_READY:
        return svl_held_enable_words(drive, axis);
    case SVL_MANUAL_NOT_ENABLED:
        return svl_words_format("the axis is not enabled; enable it first");
    case SVL_MANUAL_EMERGENCY_STOP:
        return svl_words_format("the emergency stop is on; release it first");
    case SVL_MANUAL_NO_LEGS:
        return svl_words_format("the drive's table has no segment to run");
    default:
        return svl_homing_objection_words(svl_drive_manual_homing(drive, axis).objection);
    }
}

struct svl_words svl_manual_event_words(const struct svl_drive *drive,
                                        const struct svl_event *event)
{
    const char *who = operator_words((uint32_t)event->argument[1]);
    const int argument = event->argument[2];
    switch (event->argument[0]) {
    case SVL_MANUAL_TAKEN:
        return svl_words_format("%s has taken the axis for manual control", who);
    case SVL_MANUAL_GIVEN_BACK:
        return svl_words_format("manual control by %s has ended", who);
    case SVL_MANUAL_FELL_SILENT:
        return svl_words_format("%s has gone silent, so the axis stops and is given back", who);
    case SVL_MANUAL_REFUSED:
        return svl_words_format(
            "manual control by %s is refused: %s", who,
            svl_manual_refusal_words(drive, event->axis, (enum svl_manual_refusal)argument).text);
    default:
        return svl_words_format("%s has no effect while %s holds the axis; end its manual control",
                                argument < 0 ? "the enable"
                                             : svl_words_format("controlword %04Xh", argument).text,
                                who);
    }
}

struct svl_words svl_manual_reason(const struct svl_manual *manual)
{
    return svl_words_format("%s holds the axis for manual control, and has %s; other commands "
                            "have no effect until it is given back",
                            operator_words(manual->holder),
                            manual->enable ? "asked for no motion" : "not enabled it");
}
