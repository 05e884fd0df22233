#include "host/traffic/mail.h"

#include "firmware/base/bytes.h"
#include "host/traffic/sdo.h"

/* Without its padding. */
static void take_letter(struct svl_payload *payload, const struct svl_datagram *datagram)
{
    const size_t size = svl_letter_size(datagram->data);
    svl_payload_set(payload, datagram->data, size < datagram->size ? size : datagram->size);
}

void svl_mail_take(struct svl_traffic *traffic, int32_t drive, const struct svl_datagram *mail)
{
    struct svl_bus_record record = {.kind = SVL_RECORD_MAILBOX, .drive = drive};
    if (mail->transfer == SVL_TRANSFER_WRITE) {
        take_letter(&record.request, mail);
        if (svl_letter_service(record.request.bytes) == SVL_COE_SDO_REQUEST) {
            svl_sdo_classify(record.request.bytes + SVL_LETTER_BODY_AT, &record);
        }
        svl_traffic_ask(traffic, &record);
        return;
    }
    take_letter(&record.reply, mail);
    if (svl_letter_service(record.reply.bytes) == SVL_COE_EMERGENCY ||
        !svl_traffic_answer(traffic, drive, record.reply.bytes, record.reply.size)) {
        svl_traffic_add(traffic, &record);
    }
}

bool svl_is_mail(const struct svl_model *model, const struct svl_datagram *datagram)
{
    const uint16_t box = datagram->transfer == SVL_TRANSFER_WRITE
                             ? model->ethercat.mailbox_out_address
                             : model->ethercat.mailbox_in_address;
    return datagram->offset == box && datagram->size >= SVL_LETTER_BODY_AT &&
           datagram->working_counter > 0;
}

static struct svl_sdo_frame body_of(const struct svl_payload *letter)
{
    return (struct svl_sdo_frame){
        letter->bytes + SVL_LETTER_BODY_AT,
        letter->size > SVL_LETTER_BODY_AT ? letter->size - SVL_LETTER_BODY_AT : 0};
}

void svl_decode_mail(const struct svl_model *model, const struct svl_bus_record *record,
                     struct svl_decoded *decoded)
{
    const uint8_t *reply = record->reply.bytes;
    const uint8_t *first = record->request.size > 0 ? record->request.bytes : reply;
    const unsigned service = svl_letter_service(first);
    if (record->reply.size > 0 && svl_letter_type(reply) == SVL_LETTER_TYPE_ERROR) {
        decoded->service = svl_words_format("mailbox");
        decoded->summary = svl_words_format("a request of type %u", svl_letter_type(first));
        svl_decoded_refuse(
            decoded, svl_words_format("error %u", svl_get_le16(reply + SVL_LETTER_BODY_AT)), "");
    } else if (service == SVL_COE_EMERGENCY) {
        svl_decode_emergency(model, first + SVL_LETTER_BODY_AT, decoded);
    } else if (service == SVL_COE_SDO_REQUEST || service == SVL_COE_SDO_RESPONSE) {
        svl_decode_sdo(model, body_of(&record->request), body_of(&record->reply), decoded);
    } else {
        const bool is_information = service == SVL_COE_INFORMATION;
        decoded->service = svl_words_format(is_information ? "SDO info" : "mailbox");
        decoded->summary = svl_words_format("%u bytes asked, %u answered", record->request.size,
                                            record->reply.size);
        decoded->is_refused = record->has_event;
    }
}
