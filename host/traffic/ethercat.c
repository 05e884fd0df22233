/* EtherCAT traffic, datagram by datagram: registers, mailboxes and process data. */
#include "firmware/base/bytes.h"
#include "host/traffic/image.h"
#include "host/traffic/mail.h"
#include "host/traffic/taps.h"
#include "host/words/bus.h"

static const struct area {
    uint16_t first;
    bool is_routine; /* masters write it over and over, with ever other values */
    const char *name;
} AREAS[] = {
    {SVL_ESC_TYPE, false, "chip information"},
    {SVL_ESC_STATION_ADDRESS, false, "station address"},
    {SVL_ESC_STATION_ALIAS, false, "station alias"},
    {0x0020, false, "write protection"},
    {SVL_ESC_FORWARDING, false, "DL control"},
    {SVL_ESC_DL_STATUS, false, "DL status"},
    {SVL_ESC_AL_CONTROL, false, "AL control"},
    {SVL_ESC_AL_STATUS, false, "AL status"},
    {SVL_ESC_AL_STATUS_CODE, false, "AL status code"},
    {SVL_ESC_PDI_CONTROL, false, "PDI configuration"},
    {SVL_ESC_MASTER_EVENT_MASK, false, "events"},
    {SVL_ESC_INVALID_FRAMES, false, "error counters"},
    {SVL_ESC_WATCHDOG_DIVIDER, false, "watchdogs"},
    {SVL_ESC_EEPROM_OFFER, true, "EEPROM"},
    {0x0510, false, "PHY management"},
    {SVL_ESC_FMMUS, false, "FMMUs"},
    {SVL_ESC_SYNC_MANAGERS, false, "SyncManagers"},
    {SVL_ESC_RECEIVE_TIMES, false, "receive times"},
    {SVL_ESC_SYSTEM_TIME, true, "system time"},
    {SVL_ESC_RECEIVE_TIME_LOCAL, false, "distributed clock"},
    {SVL_ESC_CYCLIC_UNIT_CONTROL, false, "SYNC activation"},
    {SVL_ESC_SYNC0_START, false, "SYNC0 start"},
    {SVL_ESC_SYNC0_CYCLE, false, "SYNC0 cycle"},
    {SVL_ESC_SYNC1_CYCLE, false, "SYNC1 and latches"},
    {SVL_ESC_PRODUCT_DATA, false, "chip's own registers"},
    {SVL_ESC_PROCESS_MEMORY, true, "process memory"},
};

static const struct area *area_of(uint16_t address)
{
    size_t i = SVL_COUNT_OF(AREAS) - 1;
    while (AREAS[i].first > address) {
        i--;
    }
    return &AREAS[i];
}

static int32_t find_drive(const struct svl_machine *machine, const struct svl_datagram *sent)
{
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const uint8_t *memory = walk.station->esc.memory;
        const bool is_there =
            sent->addressing == SVL_ADDRESS_POSITION
                ? (uint16_t)(sent->slave + walk.position) == 0
                : sent->addressing == SVL_ADDRESS_STATION &&
                      sent->slave == svl_get_le16(memory + SVL_ESC_STATION_ADDRESS);
        if (is_there) {
            return (int32_t)(walk.node - machine->nodes);
        }
    }
    return SVL_NO_DRIVE;
}

static void take_physical(struct svl_traffic *traffic, const struct svl_datagram *sent,
                          const struct svl_datagram *returned)
{
    const bool writes = (sent->transfer & SVL_TRANSFER_WRITE) != 0;
    const bool is_routine = !writes || area_of(sent->offset)->is_routine;
    const bool may_be_mail = sent->offset >= SVL_ESC_PROCESS_MEMORY;
    const int32_t drive =
        !is_routine || may_be_mail ? find_drive(traffic->machine, sent) : SVL_NO_DRIVE;
    if (drive != SVL_NO_DRIVE && svl_is_mail(traffic->machine->nodes[drive].model, returned)) {
        svl_mail_take(traffic, drive, returned);
        return;
    }
    struct svl_bus_record record = {
        .kind = SVL_RECORD_REGISTER,
        .fold = is_routine ? SVL_FOLD_CYCLIC : SVL_FOLD_IF_SAME,
        .drive = drive,
        .address = sent->offset | (writes ? SVL_RECORD_WRITES : 0),
        .working_counter = returned->working_counter,
    };
    svl_payload_set(writes ? &record.request : &record.reply, writes ? sent->data : returned->data,
                    sent->size);
    svl_traffic_add(traffic, &record);
}

void svl_tap_ethercat(struct svl_traffic *traffic, enum svl_frame_fate fate, uint8_t *sent,
                      uint8_t *returned, size_t size)
{
    if (traffic == NULL) {
        return;
    }
    if (fate != SVL_FRAME_RETURNED) {
        struct svl_bus_record record = {.kind = SVL_RECORD_LOST_FRAME,
                                        .fold = SVL_FOLD_POLL,
                                        .drive = SVL_NO_DRIVE,
                                        .address = fate};
        svl_payload_set(&record.request, sent, size);
        svl_traffic_add(traffic, &record);
        return;
    }
    struct svl_frame before;
    struct svl_frame after;
    svl_frame_parse(&before, sent, size);
    svl_frame_parse(&after, returned, size);
    for (size_t i = 0; i < before.datagram_count && i < after.datagram_count; i++) {
        if (before.datagrams[i].addressing == SVL_ADDRESS_LOGICAL) {
            svl_image_take(traffic, &before.datagrams[i], &after.datagrams[i]);
        } else if (before.datagrams[i].addressing != SVL_ADDRESS_NOBODY) {
            take_physical(traffic, &before.datagrams[i], &after.datagrams[i]);
        }
    }
}

static void decode_register(const struct svl_bus_record *record, struct svl_decoded *decoded)
{
    const uint16_t address = (uint16_t)record->address;
    const bool writes = (record->address & SVL_RECORD_WRITES) != 0;
    const struct svl_payload *data = writes ? &record->request : &record->reply;
    const uint8_t first = data->bytes[0];
    if (writes && address == SVL_ESC_AL_CONTROL) {
        decoded->service = svl_words_format("state");
        decoded->summary = svl_words_format("request %s%s", svl_al_state_name(first),
                                            (first & SVL_AL_ERROR) != 0 ? ", and acknowledge" : "");
    } else {
        const struct svl_words value = data->size <= sizeof(uint32_t)
                                           ? svl_words_format(" = %Xh", svl_get_le32(data->bytes))
                                           : svl_words_format(", %u bytes", data->size);
        decoded->service = svl_words_format("register");
        decoded->summary = svl_words_format("%s %04Xh %s%s", writes ? "write" : "read", address,
                                            area_of(address)->name, value.text);
    }
    if (record->working_counter == 0) {
        decoded->outcome = svl_words_format("working counter 0");
    }
}

void svl_decode_ethercat(const struct svl_model *model, const struct svl_bus_record *record,
                         struct svl_decoded *decoded)
{
    decoded->bus = "EtherCAT";
    if (record->kind == SVL_RECORD_MAILBOX) {
        svl_decode_mail(model, record, decoded);
    } else if (record->kind == SVL_RECORD_REGISTER) {
        decode_register(record, decoded);
    } else {
        decoded->service = svl_words_format("frame");
        decoded->summary = svl_words_format("sent");
        svl_decoded_refuse(decoded, svl_words_format("not returned"),
                           record->address == SVL_FRAME_MALFORMED
                               ? "its datagrams do not fit it; check their lengths, and the "
                                 "\"more follow\" bit of the last"
                               : "it was lost to the fault link-down or frame-loss");
    }
}
