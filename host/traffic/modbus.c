/* Modbus traffic: recorded as whole RTU frames, and decoded by the drive's register map. */
#include "firmware/base/bytes.h"
#include "firmware/bus/modbus/registers.h"
#include "host/traffic/decode.h"
#include "host/traffic/taps.h"

/* Places in a frame. */
enum {
    STATION = 0,
    FUNCTION = 1,
    REGISTER = 2,
    COUNT_OR_VALUE = 4,
    WRITTEN_DATA = 7,
    EXCEPTION = 2,
    READ_DATA = 3,

    CRC_BYTES = 2,
    SHORTEST_REQUEST_BYTES = 8,
};

static int32_t drive_or_none(const struct svl_traffic *traffic, size_t drive)
{
    return drive < traffic->machine->node_count ? (int32_t)drive : SVL_NO_DRIVE;
}

void svl_tap_modbus_request(struct svl_traffic *traffic, size_t drive, const uint8_t *frame,
                            size_t size)
{
    if (traffic == NULL) {
        return;
    }
    struct svl_bus_record record = {.kind = SVL_RECORD_MODBUS,
                                    .fold = SVL_FOLD_IF_SAME,
                                    .drive = drive_or_none(traffic, drive)};
    svl_payload_set(&record.request, frame, size);
    const uint8_t *bytes = record.request.bytes;
    const uint64_t count = bytes[FUNCTION] == SVL_MODBUS_READ ? bytes[COUNT_OR_VALUE + 1] : 0;
    record.address = count << 32 | svl_get_le32(bytes);
    svl_traffic_ask(traffic, &record);
}

void svl_tap_modbus_reply(struct svl_traffic *traffic, size_t drive, const uint8_t *frame,
                          size_t size)
{
    if (traffic != NULL) {
        svl_traffic_answer(traffic, drive_or_none(traffic, drive), frame, size);
    }
}

/* As far as there are parameters, and whole values for them. */
static void add_values(const struct svl_drive *drive, uint16_t first, const uint8_t *data,
                       size_t size, struct svl_decoded *decoded)
{
    const struct svl_model *model = drive->model;
    const struct svl_modbus_settings *modbus = &drive->settings->modbus;
    struct svl_entry entry = svl_find_register(model, (uint16_t)(first - modbus->address_offset));
    while (entry.row != NULL) {
        const size_t bytes = svl_type_bytes(entry.row->type) > 2 ? 4 : 2;
        if (bytes > size) {
            return;
        }
        uint32_t bits = svl_get_be16(data);
        if (bytes == 4) {
            const uint32_t second = svl_get_be16(data + 2);
            bits = modbus->high_word_first ? bits << 16 | second : second << 16 | bits;
        }
        svl_decoded_add(decoded, entry, bits);
        data += bytes;
        size -= bytes;
        const uint16_t next = (uint16_t)(svl_entry_register(model, entry) + bytes / 2);
        entry =
            model->modbus.walks ? svl_next_register(model, entry) : svl_find_register(model, next);
    }
}

/* The register values that the request or its reply carries. */
static size_t find_data(const struct svl_bus_record *record, const uint8_t **data)
{
    const uint8_t function = record->request.bytes[FUNCTION];
    const struct svl_payload *frame =
        function == SVL_MODBUS_READ ? &record->reply : &record->request;
    const size_t start = function == SVL_MODBUS_READ        ? READ_DATA
                         : function == SVL_MODBUS_WRITE_ONE ? COUNT_OR_VALUE
                                                            : WRITTEN_DATA;
    *data = frame->bytes + start;
    return frame->size > start + CRC_BYTES ? frame->size - start - CRC_BYTES : 0;
}

static void decode_request(const struct svl_machine *machine, const struct svl_bus_record *record,
                           struct svl_decoded *decoded)
{
    const uint8_t *request = record->request.bytes;
    const uint8_t function = request[FUNCTION];
    const bool writes = function == SVL_MODBUS_WRITE_ONE || function == SVL_MODBUS_WRITE_MANY;
    if (record->request.size < SHORTEST_REQUEST_BYTES || (!writes && function != SVL_MODBUS_READ)) {
        decoded->summary = svl_words_format("a request of %u bytes", record->request.size);
        return;
    }
    const uint16_t first = svl_get_be16(request + REGISTER);
    const uint8_t *data = NULL;
    const size_t size = find_data(record, &data);
    if (record->drive != SVL_NO_DRIVE) {
        add_values(&machine->nodes[record->drive].drive, first, data, size, decoded);
    }
    const char *verb = writes ? "write" : "read";
    const unsigned count =
        function == SVL_MODBUS_WRITE_ONE ? 1 : svl_get_be16(request + COUNT_OR_VALUE);
    decoded->summary =
        decoded->value_count > 0
            ? svl_words_format("%s", verb)
            : svl_words_format("%s %u register%s at %04Xh of station %u", verb, count,
                               count == 1 ? "" : "s", first, request[STATION]);
}

void svl_decode_modbus(const struct svl_machine *machine, const struct svl_bus_record *record,
                       struct svl_decoded *decoded)
{
    const uint8_t *reply = record->reply.bytes;
    decoded->bus = "Modbus";
    decoded->service = svl_words_format("function %02Xh", record->request.bytes[FUNCTION]);
    decode_request(machine, record, decoded);
    if (record->request.bytes[STATION] == SVL_MODBUS_BROADCAST) {
        decoded->outcome = svl_words_format("broadcast");
    } else if (record->reply.size == 0) {
        svl_decoded_refuse(decoded, svl_words_format("no answer"),
                           record->drive == SVL_NO_DRIVE ? "no drive has that station number"
                                                         : "the drive could not read the frame");
    } else if ((reply[FUNCTION] & SVL_MODBUS_EXCEPTION_FLAG) != 0) {
        svl_decoded_refuse(decoded, svl_words_format("exception %02X", reply[EXCEPTION]), "");
    }
}
