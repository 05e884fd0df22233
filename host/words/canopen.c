#include "host/words/canopen.h"

#include "host/setup/ties.h"

static const char *const ERRORS[SVL_CAN_ERROR_COUNT] = {
    [SVL_CAN_HEARTBEAT_LOST] = "a heartbeat that 1016h watches has stopped",
    [SVL_CAN_GUARDING_LOST] = "no guarding request came within 100Ch x 100Dh",
    [SVL_CAN_BUS_LOST] = "nothing acknowledges the drive's frames",
    [SVL_CAN_SYNC_LOST] = "SYNC does not come with the period in 1006h",
    [SVL_CAN_RPDO_LOST] = "an RPDO did not come within its event timer",
    [SVL_CAN_DISMISSED] = "an NMT command ended the process data while the servo was enabled",
};

static const char *const REACTIONS[] = {
    [SVL_ON_ABORT_GO_ON] = "the axis goes on, as 6007h says",
    [SVL_ON_ABORT_FAULT] = "the axis goes on, since this drive has no alarm for that",
    [SVL_ON_ABORT_DISABLE_VOLTAGE] = "the voltage is disabled, as 6007h says",
    [SVL_ON_ABORT_QUICK_STOP] = "a quick stop follows, as 6007h says",
};

const char *svl_nmt_state_name(enum svl_nmt_state state)
{
    switch (state) {
    case SVL_NMT_STOPPED:
        return "stopped";
    case SVL_NMT_OPERATIONAL:
        return "operational";
    case SVL_NMT_PRE_OPERATIONAL:
        return "pre-operational";
    default:
        return "initialising";
    }
}

/* "H02_00 = 8": what switches CANopen on. */
static struct svl_words gate_words(const struct svl_model *model)
{
    const struct svl_tie tie = SVL_DRIVE_TIE(model, canopen.enabled);
    if (tie.row == NULL) {
        return svl_words_format("the parameter that chooses the bus");
    }
    const struct svl_binding *binding = tie.binding;
    int raw = 1;
    for (size_t i = 0; binding->choices != NULL && i < binding->choices->count; i++) {
        raw = binding->choices->list[i].core != 0 ? binding->choices->list[i].raw : raw;
    }
    return binding->width == 0
               ? svl_words_format("%s = %d", tie.row->key, raw)
               : svl_words_format("bits %d to %d of %s = %Xh", binding->shift,
                                  binding->shift + binding->width - 1, tie.row->key, raw);
}

static struct svl_words network_words(const struct svl_drive *drive, enum svl_can_notice notice,
                                      int first, int second)
{
    switch (notice) {
    case SVL_NOTICE_SWITCHED_OFF:
        return svl_words_format("the frame %03Xh is ignored, since this drive is not set to "
                                "CANopen; store %s, and restart it",
                                first, gate_words(drive->model).text);
    case SVL_NOTICE_WRONG_RATE:
        return svl_words_format("no answer, since frames come at %d bit/s and the drive listens at "
                                "%d; set the sender's bit rate to %d",
                                first, second, second);
    case SVL_NOTICE_SAME_NODE_ID:
        return svl_words_format("another node has the node id %d too; give each its own", first);
    case SVL_NOTICE_BOOTED:
        return svl_words_format("node %d has booted, and is pre-operational", first);
    case SVL_NOTICE_STATE:
        return svl_words_format("%s%s", svl_nmt_state_name((enum svl_nmt_state)first),
                                second != 0 ? ", because of an error; start it again by NMT" : "");
    case SVL_NOTICE_BAD_NMT:
        return svl_words_format("an NMT frame of %d bytes with the command %02Xh is ignored; send "
                                "01h, 02h, 80h, 81h or 82h, and then the node id",
                                second, first);
    case SVL_NOTICE_STOPPED:
        return svl_words_format("the frame %03Xh is ignored, since the node is stopped; send the "
                                "NMT command 01h or 80h",
                                first);
    case SVL_NOTICE_NO_REMOTE:
        return svl_words_format("the remote frame %03Xh is ignored, since this drive takes none; "
                                "use the heartbeat, and PDOs that send themselves",
                                first);
    case SVL_NOTICE_GUARD_REFUSED:
        return svl_words_format("node guarding is off while the heartbeat runs (%d ms); write 0 to "
                                "1017h to use it",
                                first);
    default:
        return first == SVL_CAN_OVERRUN
                   ? svl_words_format("frames are lost, since they come faster than the drive or "
                                      "the bus takes them; send fewer, or raise the bit rate")
                   : svl_words_format("%s; %s", ERRORS[first], REACTIONS[second]);
    }
}

static const char *breach_text(enum svl_abort code)
{
    switch (code) {
    case SVL_ABORT_TOGGLE:
        return "the toggle bit must start at 0, and alternate";
    case SVL_ABORT_TIMEOUT:
        return "the client fell silent for a second; finish a transfer, or abort it";
    case SVL_ABORT_BLOCK_SIZE:
        return "a block has 1 to 127 segments";
    case SVL_ABORT_SEQUENCE:
        return "that sequence number is none of this block's";
    case SVL_ABORT_CHECKSUM:
        return "the CRC is not that of the data; it is CRC-16/XMODEM";
    default:
        return "the first byte is no command, or none that fits the transfer; start it again";
    }
}

static struct svl_words sdo_words(enum svl_can_notice notice, int first, int second)
{
    switch (notice) {
    case SVL_NOTICE_SDO_SIZE:
        return svl_words_format("an SDO of %d bytes is ignored; pad it to 8", first);
    case SVL_NOTICE_SDO_PROTOCOL:
        return svl_words_format("the SDO for %04X:%02X aborts with %08Xh: %s", second >> 8,
                                second & 0xFF, first, breach_text((enum svl_abort)first));
    case SVL_NOTICE_SDO_LACKING:
        return svl_words_format(
            "the SDO for %04X:%02X aborts, since this drive has no %s transfer; "
            "use the expedited one, for up to 4 bytes",
            second >> 8, second & 0xFF, first != 0 ? "block" : "segmented");
    default:
        return svl_words_format("1003:%02X has no data, since the history holds %d; read 1003:00 "
                                "first",
                                first, second);
    }
}

static struct svl_words pdo_words(enum svl_can_notice notice, int first, int second)
{
    switch (notice) {
    case SVL_NOTICE_SYNC_SIZE:
        return svl_words_format("a SYNC of %d bytes is ignored, since 1019h asks for %d", first,
                                second);
    case SVL_NOTICE_NOT_OPERATIONAL:
        return svl_words_format("the PDO %03Xh is ignored, since the node is pre-operational; send "
                                "the NMT command 01h",
                                first);
    case SVL_NOTICE_RPDO_OFF:
        return svl_words_format("RPDO%d is ignored, since it is switched off; clear bit 31 of "
                                "%04X:01",
                                first + 1, SVL_FIRST_RPDO_PARAMETER + first);
    case SVL_NOTICE_RPDO_SHORT:
        return svl_words_format("RPDO%d is ignored, since it is too short; send the %d bytes that "
                                "%04Xh maps",
                                first + 1, second, SVL_FIRST_RX_PDO + first);
    case SVL_NOTICE_RPDO_LATE:
        return svl_words_format("RPDO%d is ignored, since it came after the synchronous window; "
                                "send it sooner after SYNC, or widen 1007h",
                                first + 1);
    case SVL_NOTICE_RPDO_UNUSED:
        return svl_words_format("RPDO%d is ignored, since it maps nothing; fill %04Xh", first + 1,
                                SVL_FIRST_RX_PDO + first);
    case SVL_NOTICE_BAD_MAPPING:
        return svl_words_format("the stored entries of %04Xh make no PDO; map it again", first);
    case SVL_NOTICE_TPDO_NO_REQUEST:
        return svl_words_format("TPDO%d answers no request; map it, and clear bits 30 and 31 of "
                                "%04X:01",
                                first + 1, SVL_FIRST_TPDO_PARAMETER + first);
    default:
        return svl_words_format("TPDO%d has nothing to answer with; type 252 needs a SYNC first",
                                first + 1);
    }
}

struct svl_words svl_canopen_event_words(const struct svl_drive *drive,
                                         const struct svl_event *event)
{
    const enum svl_can_notice notice = (enum svl_can_notice)event->argument[0];
    const int first = event->argument[1];
    const int second = event->argument[2];
    const struct svl_words words = notice >= SVL_NOTICE_SYNC_SIZE ? pdo_words(notice, first, second)
                                   : notice >= SVL_NOTICE_SDO_SIZE
                                       ? sdo_words(notice, first, second)
                                       : network_words(drive, notice, first, second);
    return svl_words_format("CANopen: %s", words.text);
}
