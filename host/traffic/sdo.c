#include "host/traffic/sdo.h"

#include "firmware/base/bytes.h"
#include "host/setup/keys.h"

/* Places in an emergency. */
enum {
    ERROR_CODE = 0,
    ERROR_REGISTER = 2,
    ALARM_NUMBER = 4,
};

void svl_sdo_classify(const uint8_t request[SVL_SDO_BYTES], struct svl_bus_record *record)
{
    const enum svl_sdo_command command = svl_sdo_command_of(request);
    const bool has_address = command == SVL_REQUEST_UPLOAD || command == SVL_REQUEST_DOWNLOAD;
    record->address = has_address ? svl_get_le32(request) : 0;
    record->fold = !has_address                    ? SVL_FOLD_NEVER
                   : command == SVL_REQUEST_UPLOAD ? SVL_FOLD_POLL
                                                   : SVL_FOLD_IF_SAME;
}

static struct svl_entry entry_of(const struct svl_model *model, const uint8_t *sdo)
{
    return model != NULL
               ? svl_find_object(model, svl_get_le16(sdo + SVL_SDO_INDEX_AT), sdo[SVL_SDO_SUB_AT])
               : (struct svl_entry){0};
}

/* "read 6041:00 Statusword" */
static struct svl_words address_words(const char *verb, const struct svl_model *model,
                                      const uint8_t *sdo)
{
    const struct svl_entry entry = entry_of(model, sdo);
    return svl_words_format("%s %04X:%02X%s%s", verb, svl_get_le16(sdo + SVL_SDO_INDEX_AT),
                            sdo[SVL_SDO_SUB_AT], entry.row != NULL ? " " : "",
                            entry.row != NULL ? entry.row->name : "");
}

static size_t size_of_data(const uint8_t *sdo, struct svl_entry entry)
{
    if ((sdo[0] & SVL_SDO_EXPEDITED) == 0) {
        return svl_get_le32(sdo + SVL_SDO_VALUE_AT);
    }
    if ((sdo[0] & SVL_SDO_HAS_SIZE) == 0 && entry.row != NULL) {
        return svl_row_bytes(entry.row);
    }
    return svl_sdo_expedited_size(sdo);
}

/* The frame that begins a transfer, with its data or with their size. */
static void decode_data(const char *verb, const struct svl_model *model, struct svl_sdo_frame frame,
                        struct svl_decoded *decoded)
{
    const uint8_t *sdo = frame.bytes;
    const struct svl_entry entry = entry_of(model, sdo);
    const size_t size = size_of_data(sdo, entry);
    const size_t start = (sdo[0] & SVL_SDO_EXPEDITED) != 0 ? SVL_SDO_VALUE_AT : SVL_SDO_BYTES;
    const bool is_whole = (sdo[0] & SVL_SDO_COMPLETE_ACCESS) != 0;
    const bool is_here = entry.row != NULL && !is_whole && start + size <= frame.size;
    const struct svl_words address = address_words(verb, model, sdo);
    if (is_here && entry.row->type == SVL_TYPE_STR) {
        const struct svl_octets octets = {sdo + start, size};
        decoded->summary =
            svl_words_format("%s = \"%s\"", address.text, svl_key_octets(entry.row, octets).text);
    } else if (is_here && size == svl_row_bytes(entry.row)) {
        uint8_t value[sizeof(uint32_t)] = {0};
        memcpy(value, sdo + start, size);
        decoded->summary = svl_words_format("%s", verb);
        svl_decoded_add(decoded, entry, svl_get_le32(value));
    } else {
        decoded->summary =
            svl_words_format("%s, %zu byte%s%s", address.text, size, size == 1 ? "" : "s",
                             is_whole ? " of the whole object" : "");
    }
}

static void decode_request(const struct svl_model *model, struct svl_sdo_frame request,
                           const struct svl_sdo_frame *reply, struct svl_decoded *decoded)
{
    switch (svl_sdo_command_of(request.bytes)) {
    case SVL_REQUEST_DOWNLOAD:
        decode_data("write", model, request, decoded);
        break;
    case SVL_REQUEST_UPLOAD:
        if (reply != NULL) {
            decode_data("read", model, *reply, decoded);
        } else {
            decoded->summary = address_words("read", model, request.bytes);
        }
        break;
    case SVL_REQUEST_DOWNLOAD_SEGMENT:
        decoded->summary = svl_words_format("write a segment");
        break;
    case SVL_REQUEST_UPLOAD_SEGMENT:
        decoded->summary = svl_words_format("read a segment");
        break;
    case SVL_REQUEST_ABORT:
        decoded->summary = address_words("the master gives up on", model, request.bytes);
        break;
    case SVL_REQUEST_BLOCK_UPLOAD:
        decoded->summary = address_words("read in blocks", model, request.bytes);
        break;
    case SVL_REQUEST_BLOCK_DOWNLOAD:
        decoded->summary = address_words("write in blocks", model, request.bytes);
        break;
    default:
        decoded->summary = svl_words_format("the unknown command %02Xh", request.bytes[0]);
        break;
    }
}

void svl_decode_sdo(const struct svl_model *model, struct svl_sdo_frame request,
                    struct svl_sdo_frame reply, struct svl_decoded *decoded)
{
    const bool is_answered = reply.size >= SVL_SDO_BYTES;
    const bool is_aborted = is_answered && svl_sdo_command_of(reply.bytes) == SVL_REQUEST_ABORT;
    decoded->service = svl_words_format("SDO");
    if (request.size >= SVL_SDO_BYTES) {
        decode_request(model, request, is_answered && !is_aborted ? &reply : NULL, decoded);
    } else if (request.size > 0) {
        decoded->summary = svl_words_format("a request of %zu bytes", request.size);
    } else {
        decoded->summary = svl_words_format("unasked");
    }
    if (is_aborted) {
        svl_decoded_refuse(
            decoded, svl_words_format("abort %08Xh", svl_get_le32(reply.bytes + SVL_SDO_VALUE_AT)),
            "");
    } else if (!is_answered && svl_sdo_command_of(request.bytes) != SVL_REQUEST_ABORT) {
        svl_decoded_refuse(decoded, svl_words_format("no answer"),
                           model == NULL ? "no drive has that node id"
                                         : "the drive is stopped, did not hear it, or its answer "
                                           "was never fetched");
    }
}

/* Alarms may share an error code, and then their number tells them apart. */
static const struct svl_alarm *alarm_of(const struct svl_model *model, const uint8_t *bytes)
{
    for (size_t i = 0; i < model->alarm_count; i++) {
        const struct svl_alarm *alarm = &model->alarms[i];
        if (alarm->error_code == svl_get_le16(bytes + ERROR_CODE) &&
            alarm->number == svl_get_le16(bytes + ALARM_NUMBER)) {
            return alarm;
        }
    }
    return NULL;
}

void svl_decode_emergency(const struct svl_model *model, const uint8_t bytes[SVL_EMERGENCY_BYTES],
                          struct svl_decoded *decoded)
{
    const uint16_t code = svl_get_le16(bytes + ERROR_CODE);
    const struct svl_alarm *alarm = code != SVL_ERROR_RESET ? alarm_of(model, bytes) : NULL;
    decoded->service = svl_words_format("emergency");
    decoded->summary =
        code == SVL_ERROR_RESET
            ? svl_words_format("an error has gone")
            : svl_words_format("error %04Xh, error register %02Xh", code, bytes[ERROR_REGISTER]);
    decoded->is_refused = code != SVL_ERROR_RESET;
    if (alarm != NULL) {
        decoded->explanation =
            svl_words_format("%s: %s; %s", alarm->code, alarm->text, alarm->cure);
    }
}
