/* The firmware's events as lines for the log. */
#include "host/words/bus.h"
#include "host/words/canopen.h"
#include "host/words/manual.h"
#include "host/words/names.h"
#include "host/words/profile.h"
#include "host/words/tuning.h"

static const char *const HOMING_OBJECTIONS[] = {
    [SVL_HOMING_NOT_ENABLED] = "the servo is not running; enable it first",
    [SVL_HOMING_WRONG_MODE] = "it works only in position mode",
    [SVL_HOMING_SEGMENTS_RUN] = "the position segments have the axis; switch their run input off",
    [SVL_HOMING_ALREADY_RUNS] = "it is under way already; send the command only once",
    [SVL_HOMING_NO_METHOD] = "no method is chosen",
    [SVL_HOMING_NOT_A_SEARCH] =
        "this mode searches for nothing; start it as a return to the origin",
    [SVL_HOMING_NO_SWITCH] = "no input has the function of the switch that this mode looks for",
    [SVL_HOMING_OFFSET_BEYOND_MARK] = "the offset points past the end of travel; change its sign",
    [SVL_HOMING_ABSOLUTE] = "an absolute encoder has its own zero; use it as an incremental one",
    [SVL_HOMING_NO_SPEED] = "a speed that this method needs is zero; set both in 6099h",
};

static const char *const STORE_TROUBLES[] = {
    [SVL_STORE_DAMAGED] = "what was stored fails its check, so factory values are in force",
    [SVL_STORE_NEWER] = "what was stored has a newer format; it is neither read nor overwritten",
    [SVL_STORE_FAILED] = "the non-volatile memory failed; what it held before is still there",
};

/* An event has 32 bits for a value, which may be too wide for its row's own type. */
static int64_t raw_of(const struct svl_parameter *row, int32_t argument)
{
    return row->type == SVL_TYPE_U32 ? (uint32_t)argument : (int64_t)argument;
}

static struct svl_words parameter_words(const struct svl_model *model,
                                        const struct svl_event *event)
{
    const struct svl_entry entry = {&model->parameters[event->argument[0]], event->axis};
    const struct svl_words key = svl_entry_key(model, entry);
    const int second = event->argument[1];
    switch (event->code) {
    case SVL_EVENT_REFUSED:
        return svl_refusal_words(model, entry, (enum svl_refusal)second,
                                 raw_of(entry.row, event->argument[2]));
    case SVL_EVENT_WRITE_HAS_NO_USE:
        return svl_words_format("%s takes the value, but it changes nothing: %s", key.text,
                                entry.row->type == SVL_TYPE_STR ? "it is only kept"
                                                                : entry.row->note);
    case SVL_EVENT_VALUE_HAS_NO_USE:
        return svl_words_format("%s = %s is in range, but selects nothing that this model has",
                                key.text,
                                svl_value_words(entry.row, raw_of(entry.row, second)).text);
    case SVL_EVENT_WAITS_FOR_RESTART:
        return svl_words_format("%s acts only after a save and a restart", key.text);
    case SVL_EVENT_WAITS_FOR_PREOP:
        return svl_words_format("%s acts only after the next change from INIT to PREOP%s", key.text,
                                second != 0 ? ", or after homing" : "");
    case SVL_EVENT_STORED_VALUE_BAD:
        return svl_words_format(
            "the stored %s = %s is not allowed, so its factory value is in force", key.text,
            svl_value_words(entry.row, raw_of(entry.row, second)).text);
    default:
        return svl_words_format("Modbus: %s has 32 bits; write both of its registers at once, with "
                                "function 10h",
                                key.text);
    }
}

static struct svl_words alarm_words(const struct svl_model *model, const struct svl_event *event)
{
    const struct svl_alarm *alarm = &model->alarms[event->argument[0]];
    switch (event->code) {
    case SVL_EVENT_ALARM_RAISED:
        return svl_words_format("%s %s: %s; %s",
                                alarm->reaction == SVL_REACTION_WARN ? "warning" : "fault",
                                alarm->code, alarm->text, alarm->cure);
    case SVL_EVENT_ALARM_CLEARED:
        return svl_words_format("%s is cleared", alarm->code);
    default:
        return alarm->needs_restart
                   ? svl_words_format("%s cannot be reset; it needs a restart", alarm->code)
                   : svl_words_format("%s is not reset, since %s; %s", alarm->code, alarm->text,
                                      alarm->cure);
    }
}

static struct svl_words modbus_words(const struct svl_event *event)
{
    const int first = event->argument[0];
    const int second = event->argument[1];
    switch (event->code) {
    case SVL_EVENT_MODBUS_WRONG_RATE:
        return svl_words_format(
            "Modbus: no answer, since the client sends at %d baud and the drive "
            "listens at %d; set the client's baud rate to %d",
            first, second, second);
    case SVL_EVENT_MODBUS_BAD_CRC:
        return svl_words_format("Modbus: a frame's CRC is %02X %02X, and should be %02X %02X",
                                first & 0xFF, first >> 8, second & 0xFF, second >> 8);
    case SVL_EVENT_MODBUS_BAD_FUNCTION:
        return svl_words_format("Modbus: there is no function %02Xh; use 03, 06 or 10h on holding "
                                "registers",
                                first);
    case SVL_EVENT_MODBUS_BAD_LENGTH:
        return svl_words_format("Modbus: the counts in a request with function %02Xh are out of "
                                "range, or do not match its length",
                                first);
    case SVL_EVENT_MODBUS_NO_REGISTER:
        return svl_words_format("Modbus: no parameter starts at register %d (0x%04X); registers "
                                "count from 0, which is mbpoll's -0",
                                first, first);
    default:
        return svl_words_format("Modbus: a broadcast cannot read; address one station");
    }
}

struct svl_words svl_homing_objection_words(enum svl_homing_objection objection)
{
    return svl_words_format("homing does not start: %s", HOMING_OBJECTIONS[objection]);
}

struct svl_words svl_held_enable_words(const struct svl_drive *drive, unsigned axis)
{
    const struct svl_alarm *alarm = drive->channels[axis].axis.alarms.shown;
    if (alarm != NULL && alarm->reaction != SVL_REACTION_WARN) {
        return svl_words_format("the enable has no effect while %s stands; reset it", alarm->code);
    }
    return svl_words_format("the enable has no effect: %s",
                            drive->supply.sto_fed ? "the DC link is not charged; check the mains"
                                                  : "safe torque off is active; feed its inputs");
}

static struct svl_words axis_words(const struct svl_drive *drive, const struct svl_event *event)
{
    const int argument = event->argument[0];
    switch (event->code) {
    case SVL_EVENT_RUNNING:
        return svl_words_format("servo on");
    case SVL_EVENT_POWER_OFF:
        return svl_words_format("servo off");
    case SVL_EVENT_ENABLE_HELD:
        return svl_held_enable_words(drive, event->axis);
    case SVL_EVENT_HOMING_REFUSED:
        return svl_homing_objection_words((enum svl_homing_objection)argument);
    case SVL_EVENT_MANUAL:
        return svl_manual_event_words(drive, event);
    case SVL_EVENT_IDENTIFIED:
    case SVL_EVENT_ADOPTED:
        return svl_tuning_event_words(drive->model, event);
    case SVL_EVENT_HOMED:
        return svl_words_format("at home");
    case SVL_EVENT_CONTROLWORD_IGNORED:
    case SVL_EVENT_CONTROLWORD_UNHEEDED:
    case SVL_EVENT_QUICK_STOP:
    case SVL_EVENT_STALE_TARGET:
    case SVL_EVENT_SET_POINT_IGNORED:
    case SVL_EVENT_MODE_CHANGE_HELD:
    case SVL_EVENT_OFFSET_UNUSED:
        return svl_profile_event_words(drive, event);
    default:
        return alarm_words(drive->model, event);
    }
}

struct svl_words svl_event_words(const struct svl_drive *drive, const struct svl_event *event)
{
    if (event->code <= SVL_EVENT_STORED_VALUE_BAD || event->code == SVL_EVENT_MODBUS_HALF_VALUE) {
        return parameter_words(drive->model, event);
    }
    if (event->code == SVL_EVENT_CANOPEN) {
        return svl_canopen_event_words(drive, event);
    }
    if (svl_is_bus_event(event)) {
        return svl_bus_event_words(drive, event);
    }
    if (event->code >= SVL_EVENT_MODBUS_WRONG_RATE) {
        return modbus_words(event);
    }
    switch (event->code) {
    case SVL_EVENT_SAVED:
        return svl_words_format("the parameters are saved");
    case SVL_EVENT_RESTORED:
        return svl_words_format("factory values are restored");
    case SVL_EVENT_FORGOTTEN:
        return svl_words_format("factory values will be in force after the next reset");
    case SVL_EVENT_STORE_TROUBLE:
        return svl_words_format("%s", STORE_TROUBLES[event->argument[0]]);
    case SVL_EVENT_STORE_FELL_BACK:
        return svl_words_format("a stored copy fails its check, so the other, in bank %d, is in "
                                "force; it may lack the last save, so check the values and save",
                                event->argument[0]);
    default:
        break;
    }
    const struct svl_words words = axis_words(drive, event);
    return drive->model->axis_count > 1 ? svl_words_format("axis %u: %s", event->axis, words.text)
                                        : words;
}
