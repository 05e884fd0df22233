#include "host/traffic/decode.h"

#include "host/traffic/can_identifiers.h"
#include "host/words/bus.h"

void svl_decoded_add(struct svl_decoded *self, struct svl_entry entry, uint32_t bits)
{
    if (entry.row != NULL && self->value_count < SVL_MOST_DECODED_VALUES) {
        self->values[self->value_count++] =
            (struct svl_decoded_value){entry, svl_type_widen(entry.row->type, bits)};
    }
}

void svl_decoded_refuse(struct svl_decoded *self, struct svl_words outcome, const char *explanation)
{
    self->is_refused = true;
    self->outcome = outcome;
    self->explanation = svl_words_format("%s", explanation);
}

static bool is_refusal(const struct svl_event *event)
{
    switch (event->code) {
    case SVL_EVENT_AL_STATE:
    case SVL_EVENT_OP_WAITS:
    case SVL_EVENT_MASTER_LATE:
    case SVL_EVENT_QUICK_STOP:
    case SVL_EVENT_STALE_TARGET:
        return false;
    case SVL_EVENT_CANOPEN:
        return event->argument[0] != SVL_NOTICE_BOOTED && event->argument[0] != SVL_NOTICE_STATE;
    default:
        return true;
    }
}

static const char *bus_of(const struct svl_event *event, const struct svl_node *node)
{
    if (event->code == SVL_EVENT_CANOPEN || (svl_is_bus_event(event) && node->can.is_attached)) {
        return "CANopen";
    }
    if (svl_is_bus_event(event)) {
        return "EtherCAT";
    }
    return event->code >= SVL_EVENT_MODBUS_WRONG_RATE ? "Modbus" : "CiA 402";
}

/* The log's line, without the bus's name in front. */
static struct svl_words plain_words(const struct svl_node *node, const struct svl_event *event)
{
    const struct svl_words words = svl_event_words(&node->drive, event);
    const struct svl_words start = svl_words_format("%s: ", bus_of(event, node));
    const size_t length = strlen(start.text);
    const bool has_start = strncmp(words.text, start.text, length) == 0;
    return svl_words_format("%s", words.text + (has_start ? length : 0));
}

static void decode_event(const struct svl_node *node, const struct svl_event *event,
                         struct svl_decoded *decoded)
{
    decoded->bus = bus_of(event, node);
    decoded->service = svl_words_format("drive");
    decoded->is_refused = is_refusal(event);
    if (decoded->is_refused) {
        decoded->summary = svl_words_format("objects");
        decoded->explanation = plain_words(node, event);
    } else {
        const char *verb = event->code == SVL_EVENT_AL_STATE ? "is in " : "";
        decoded->summary = svl_words_format("%s%s", verb, plain_words(node, event).text);
    }
}

void svl_decode(const struct svl_machine *machine, const struct svl_bus_record *record,
                struct svl_decoded *decoded)
{
    *decoded = (struct svl_decoded){.drive = svl_record_owner(machine, record)};
    const bool has_drive = record->drive != SVL_NO_DRIVE;
    switch (record->kind) {
    case SVL_RECORD_EVENT:
        decode_event(&machine->nodes[record->drive], &record->event, decoded);
        return;
    case SVL_RECORD_MODBUS:
        svl_decode_modbus(machine, record, decoded);
        break;
    case SVL_RECORD_CAN_FRAME:
    case SVL_RECORD_CAN_SDO:
    case SVL_RECORD_CAN_BLOCK:
        svl_decode_can(machine, record, decoded);
        break;
    default:
        svl_decode_ethercat(has_drive ? machine->nodes[record->drive].model : NULL, record,
                            decoded);
        break;
    }
    if (record->has_event) {
        decoded->explanation = plain_words(&machine->nodes[record->drive], &record->event);
    }
}
