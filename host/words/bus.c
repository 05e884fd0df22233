#include "host/words/bus.h"

static const char *const REFUSALS[SVL_REFUSAL_COUNT] = {
    [SVL_REFUSED_WHILE_CYCLIC] = "the process data is running; go back to PreOP first",
    [SVL_REFUSED_COUNT_NOT_ZERO] =
        "sub-index 0 is not zero; write 0 there, then the entries, then their number",
    [SVL_REFUSED_MAPPED_MISSING] = "an entry names an object that this drive does not have",
    [SVL_REFUSED_NOT_MAPPABLE] = "an entry names an object that cannot be mapped in this direction",
    [SVL_REFUSED_MAPPED_LENGTH] = "an entry's lowest byte is not its object's length in bits",
    [SVL_REFUSED_EMPTY_MEMBER] = "an entry within that number is zero; write the entries first",
    [SVL_REFUSED_PDO_TOO_LONG] = "the entries add up to more than this drive takes; map fewer",
    [SVL_REFUSED_NOT_A_PDO] = "an entry is not one of this drive's PDOs for that direction",
    [SVL_REFUSED_PDOS_CLASH] = "a PDO is listed twice, or along with one that it excludes",
    [SVL_REFUSED_WHILE_VALID] =
        "its COB-ID is valid; set bit 31 of that first, and clear it afterwards",
    [SVL_REFUSED_MAPPING_IN_USE] =
        "the PDO is valid; set bit 31 of its COB-ID first, and clear it afterwards",
    [SVL_REFUSED_EXTENDED_ID] = "identifiers have 11 bits here; clear bits 11 to 29",
    [SVL_REFUSED_RESTRICTED_ID] =
        "CiA 301 keeps that identifier for other uses; take one from 181h to 57Fh",
    [SVL_REFUSED_RESERVED_VALUE] =
        "that value is reserved, or needs a service that this drive lacks",
    [SVL_REFUSED_WHILE_PRODUCING] = "the drive produces SYNC; clear bit 30 first",
    [SVL_REFUSED_WHILE_PERIOD_SET] = "1006h is not zero; write 0 there first",
    [SVL_REFUSED_WATCHED_TWICE] = "another entry watches that node already; change that one",
};

const char *svl_bus_refusal_text(enum svl_refusal refusal)
{
    return REFUSALS[refusal];
}

const char *svl_al_state_name(int state)
{
    static const char *const NAMES[SVL_AL_STATE_MASK + 1] = {
        [SVL_AL_INIT] = "Init",     [SVL_AL_PREOP] = "PreOP", [SVL_AL_BOOT] = "Boot",
        [SVL_AL_SAFEOP] = "SafeOP", [SVL_AL_OP] = "OP",
    };
    const char *name = NAMES[state & SVL_AL_STATE_MASK];
    return name != NULL ? name : "an unknown state";
}

static struct svl_words abort_cause(const struct svl_model *model, int code, int lengths)
{
    switch (code) {
    case SVL_ABORT_NO_OBJECT:
        return svl_words_format("there is no such object; `servoloom params list` has them all");
    case SVL_ABORT_NO_SUB:
        return svl_words_format("the object has no such sub-index");
    case SVL_ABORT_READ_ONLY:
        return svl_words_format("it is read-only");
    case SVL_ABORT_IN_RX_PDO:
        return svl_words_format(
            "it is mapped in an RxPDO; send it as process data, or go to PREOP");
    case SVL_ABORT_WRITE_ONLY:
        return svl_words_format("it is write-only");
    case SVL_ABORT_ACCESS:
        return svl_words_format("%s; access one sub-index at a time",
                                model->ethercat.complete_access
                                    ? "Complete Access takes a record or an array, from 0 or 1 on"
                                    : "this drive has no Complete Access");
    case SVL_ABORT_TOGGLE:
        return svl_words_format("the toggle bit of a segment did not alternate");
    case SVL_ABORT_COMMAND:
        return svl_words_format("the command is unknown, or a segment belongs to no transfer");
    case SVL_ABORT_NO_MEMORY:
        return svl_words_format("a transfer has at most %d bytes", SVL_SDO_MAX_BYTES);
    default:
        return svl_words_format("the data's length is %d, and should be %d; send the object's "
                                "own size in bytes",
                                lengths >> 16, lengths & 0xFFFF);
    }
}

static struct svl_words mailbox_cause(int error, int type)
{
    static const char *const PROTOCOLS[16] = {
        [1] = "AoE", [2] = "EoE", [4] = "FoE", [5] = "SoE", [15] = "VoE"};
    switch (error) {
    case SVL_MAILBOX_UNSUPPORTED_PROTOCOL:
        return svl_words_format("this drive speaks CoE, and not %s",
                                PROTOCOLS[type] != NULL ? PROTOCOLS[type] : "that protocol");
    case SVL_MAILBOX_INVALID_CHANNEL:
        return svl_words_format("the channel in the header must be 0");
    case SVL_MAILBOX_UNSUPPORTED_SERVICE:
    case SVL_MAILBOX_INVALID_HEADER:
        return svl_words_format("this drive does not have that CoE service");
    case SVL_MAILBOX_TOO_SHORT:
        return svl_words_format("the length in the header is too short for the service");
    default:
        return svl_words_format("the length in the header is more than the mailbox holds");
    }
}

static struct svl_words ignored_words(const struct svl_model *model, const struct svl_event *event)
{
    const struct svl_entry entry = {&model->parameters[event->argument[0]], event->axis};
    const int64_t raw = svl_type_widen(entry.row->type, (uint32_t)event->argument[2]);
    return svl_words_format("in the process data, %s; the last good value stays in force",
                            svl_refusal_words(model, entry, event->argument[1], raw).text);
}

bool svl_is_bus_event(const struct svl_event *event)
{
    return event->code >= SVL_EVENT_AL_STATE && event->code <= SVL_EVENT_PDO_VALUE_IGNORED;
}

struct svl_words svl_bus_event_words(const struct svl_drive *drive, const struct svl_event *event)
{
    const int first = event->argument[0];
    const int second = event->argument[1];
    switch (event->code) {
    case SVL_EVENT_AL_STATE:
        return svl_words_format("EtherCAT: %s", svl_al_state_name(first));
    case SVL_EVENT_AL_ERROR:
        return svl_objection_words(drive->model, event);
    case SVL_EVENT_AL_UNACKNOWLEDGED:
        return svl_words_format("EtherCAT: the request for %s is ignored while AL status code "
                                "%04Xh stands; acknowledge it, with bit 4 of AL control",
                                svl_al_state_name(first), second);
    case SVL_EVENT_OP_WAITS:
        return svl_words_format("EtherCAT: OP waits for outputs; send process data in SafeOP");
    case SVL_EVENT_MASTER_LATE:
        return svl_words_format("EtherCAT: the master missed %d cycle%s in a row (gap %d so far); "
                                "the jitter allowance forgives that, and hardware may not",
                                first, first == 1 ? "" : "s", second);
    case SVL_EVENT_MAILBOX_REFUSED:
        return svl_words_format("EtherCAT: mailbox error %d: %s", first,
                                mailbox_cause(first, second).text);
    case SVL_EVENT_MAILBOX_DUPLICATE:
        return svl_words_format("EtherCAT: a mailbox request is dropped, since its counter is %d "
                                "again; count each new one on, from 1 to 7",
                                first);
    case SVL_EVENT_SDO_ABORTED:
        return svl_words_format("the SDO for %04X:%02X aborts with %08Xh: %s", first >> 8,
                                first & 0xFF, second,
                                abort_cause(drive->model, second, event->argument[2]).text);
    default:
        return ignored_words(drive->model, event);
    }
}
