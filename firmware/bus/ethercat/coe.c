#include "firmware/bus/ethercat/coe.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/dictionary/objects.h"

static size_t least(size_t one, size_t other)
{
    return one < other ? one : other;
}

static void reply_address(const struct svl_coe *self, struct svl_reply *reply, unsigned first_byte)
{
    svl_reply_number(reply, first_byte, 1);
    svl_reply_number(reply, self->address.index, 2);
    svl_reply_number(reply, self->address.sub, 1);
}

static void begin_response(const struct svl_coe *self, struct svl_reply *reply,
                           enum svl_sdo_response response, unsigned flags)
{
    svl_reply_service(reply, SVL_COE_SDO_RESPONSE);
    reply_address(self, reply,
                  response | flags | (self->address.complete ? SVL_SDO_COMPLETE_ACCESS : 0));
}

static void begin_transfer(struct svl_coe *self, const uint8_t *sdo)
{
    self->address =
        (struct svl_sdo_address){svl_get_le16(sdo + SVL_SDO_INDEX_AT), sdo[SVL_SDO_SUB_AT],
                                 (sdo[0] & SVL_SDO_COMPLETE_ACCESS) != 0};
    self->transfer = SVL_TRANSFER_NONE;
    self->toggle = 0;
    self->done = 0;
}

static void send_data(struct svl_coe *self, struct svl_reply *reply, size_t count)
{
    svl_reply_bytes(reply, self->data + self->done, count);
    self->done += count;
    self->transfer = self->done < self->size ? SVL_TRANSFER_UPLOAD : SVL_TRANSFER_NONE;
}

static enum svl_abort upload(struct svl_coe *self, struct svl_reply *reply)
{
    const enum svl_abort code = svl_sdo_read(&self->server, self->address, self->data, &self->size);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    if (self->size > 0 && self->size <= SVL_EXPEDITED_BYTES) {
        const unsigned unused = (unsigned)(SVL_EXPEDITED_BYTES - self->size);
        begin_response(self, reply, SVL_SDO_UPLOADED,
                       SVL_SDO_HAS_SIZE | SVL_SDO_EXPEDITED | unused << SVL_SDO_UNUSED_SHIFT);
        send_data(self, reply, self->size);
    } else {
        begin_response(self, reply, SVL_SDO_UPLOADED, SVL_SDO_HAS_SIZE);
        svl_reply_number(reply, (uint32_t)self->size, 4);
        send_data(self, reply, least(self->size, svl_reply_left(reply)));
    }
    return SVL_NO_ABORT;
}

static enum svl_abort check_segment(struct svl_coe *self, enum svl_sdo_transfer transfer,
                                    const uint8_t *sdo)
{
    if (self->transfer != transfer) {
        return svl_sdo_abort(&self->server, self->address, SVL_ABORT_COMMAND);
    }
    if ((sdo[0] & SVL_SEGMENT_TOGGLE) != self->toggle) {
        return svl_sdo_abort(&self->server, self->address, SVL_ABORT_TOGGLE);
    }
    self->toggle ^= SVL_SEGMENT_TOGGLE;
    return SVL_NO_ABORT;
}

static enum svl_abort upload_segment(struct svl_coe *self, const uint8_t *sdo,
                                     struct svl_reply *reply)
{
    const enum svl_abort code = check_segment(self, SVL_TRANSFER_UPLOAD, sdo);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    svl_reply_service(reply, SVL_COE_SDO_RESPONSE);
    const size_t count = least(self->size - self->done, svl_reply_left(reply) - 1);
    const unsigned unused = (unsigned)(SVL_SEGMENT_BYTES - least(count, SVL_SEGMENT_BYTES));
    const unsigned last = self->done + count == self->size ? SVL_SEGMENT_IS_LAST : 0;
    svl_reply_number(reply,
                     SVL_SDO_SEGMENT_UPLOADED | (sdo[0] & SVL_SEGMENT_TOGGLE) |
                         unused << SVL_SEGMENT_UNUSED_SHIFT | last,
                     1);
    send_data(self, reply, count);
    return SVL_NO_ABORT;
}

static enum svl_abort download(struct svl_coe *self, const uint8_t *sdo, size_t length,
                               struct svl_reply *reply)
{
    struct svl_entry entry;
    enum svl_abort code = svl_sdo_find(&self->server, self->address, &entry);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    if ((sdo[0] & SVL_SDO_EXPEDITED) != 0) {
        const size_t given = svl_sdo_expedited_size(sdo);
        const bool is_given = (sdo[0] & SVL_SDO_HAS_SIZE) != 0 || self->address.complete;
        const size_t size = is_given ? given : svl_type_bytes(entry.row->type);
        code = svl_sdo_write(&self->server, self->address, sdo + SVL_SDO_VALUE_AT, size);
    } else if ((self->size = svl_get_le32(sdo + SVL_SDO_VALUE_AT)) > sizeof self->data) {
        code = svl_sdo_abort(&self->server, self->address, SVL_ABORT_NO_MEMORY);
    } else if (self->size <= length - SVL_SDO_BYTES) {
        code = svl_sdo_write(&self->server, self->address, sdo + SVL_SDO_BYTES, self->size);
    } else {
        self->done = length - SVL_SDO_BYTES;
        memcpy(self->data, sdo + SVL_SDO_BYTES, self->done);
        self->transfer = SVL_TRANSFER_DOWNLOAD;
    }
    if (code == SVL_NO_ABORT) {
        begin_response(self, reply, SVL_SDO_DOWNLOADED, 0);
    }
    return code;
}

static enum svl_abort download_segment(struct svl_coe *self, const uint8_t *sdo, size_t length,
                                       struct svl_reply *reply)
{
    enum svl_abort code = check_segment(self, SVL_TRANSFER_DOWNLOAD, sdo);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    const size_t unused = sdo[0] >> SVL_SEGMENT_UNUSED_SHIFT & SVL_SEGMENT_UNUSED_MASK;
    const size_t count = length - 1 - (length == SVL_SDO_BYTES ? unused : 0);
    const bool last = (sdo[0] & SVL_SEGMENT_IS_LAST) != 0;
    if (self->done + count > self->size || (last && self->done + count < self->size)) {
        return svl_sdo_abort_length(&self->server, self->address, self->done + count, self->size);
    }
    memcpy(self->data + self->done, sdo + 1, count);
    self->done += count;
    if (last) {
        self->transfer = SVL_TRANSFER_NONE;
        code = svl_sdo_write(&self->server, self->address, self->data, self->size);
    }
    if (code == SVL_NO_ABORT) {
        svl_reply_service(reply, SVL_COE_SDO_RESPONSE);
        svl_reply_number(reply, SVL_SDO_SEGMENT_DOWNLOADED | (sdo[0] & SVL_SEGMENT_TOGGLE), 1);
    }
    return code;
}

static enum svl_abort run_command(struct svl_coe *self, const uint8_t *sdo, size_t length,
                                  struct svl_reply *reply)
{
    const unsigned command = svl_sdo_command_of(sdo);
    if (command == SVL_REQUEST_DOWNLOAD_SEGMENT) {
        return download_segment(self, sdo, length, reply);
    }
    if (command == SVL_REQUEST_UPLOAD_SEGMENT) {
        return upload_segment(self, sdo, reply);
    }
    begin_transfer(self, sdo);
    switch (command) {
    case SVL_REQUEST_DOWNLOAD:
        return download(self, sdo, length, reply);
    case SVL_REQUEST_UPLOAD:
        return upload(self, reply);
    case SVL_REQUEST_ABORT:
        return SVL_NO_ABORT;
    default:
        return svl_sdo_abort(&self->server, self->address, SVL_ABORT_COMMAND);
    }
}

static void serve_sdo(struct svl_coe *self, const uint8_t *sdo, size_t length,
                      struct svl_reply *reply)
{
    const enum svl_abort code = run_command(self, sdo, length, reply);
    if (code != SVL_NO_ABORT) {
        self->transfer = SVL_TRANSFER_NONE;
        svl_reply_service(reply, SVL_COE_SDO_REQUEST); /* an abort is one, whoever sends it */
        reply_address(self, reply, SVL_SDO_ABORT_BYTE);
        svl_reply_number(reply, code, 4);
    }
    if (reply->length > 0 && reply->length < SVL_COE_HEADER_BYTES + SVL_SDO_BYTES) {
        reply->length = SVL_COE_HEADER_BYTES + SVL_SDO_BYTES;
    }
}

enum svl_mailbox_error svl_coe_serve(struct svl_coe *self, const uint8_t *request, size_t length,
                                     struct svl_reply *reply)
{
    self->list.fragments_left = 0;
    if (length < SVL_COE_HEADER_BYTES) {
        return SVL_MAILBOX_TOO_SHORT;
    }
    const struct svl_dictionary *dictionary = self->server.dictionary;
    const unsigned service = svl_get_le16(request) >> SVL_COE_SERVICE_SHIFT;
    const uint8_t *body = request + SVL_COE_HEADER_BYTES;
    const size_t body_length = length - SVL_COE_HEADER_BYTES;
    if (service == SVL_COE_SDO_REQUEST) {
        if (body_length < SVL_SDO_BYTES) {
            return SVL_MAILBOX_TOO_SHORT;
        }
        serve_sdo(self, body, body_length, reply);
        return SVL_MAILBOX_SERVED;
    }
    if (service == SVL_COE_INFORMATION && dictionary->model->ethercat.sdo_information) {
        return svl_information_serve(&self->list, dictionary, body, body_length, reply);
    }
    const bool is_defined = service >= SVL_COE_EMERGENCY && service <= SVL_COE_INFORMATION;
    return is_defined ? SVL_MAILBOX_UNSUPPORTED_SERVICE : SVL_MAILBOX_INVALID_HEADER;
}

bool svl_coe_has_more(const struct svl_coe *self)
{
    return self->list.fragments_left > 0;
}

void svl_coe_more(struct svl_coe *self, struct svl_reply *reply)
{
    svl_information_continue(&self->list, self->server.dictionary->model, reply);
}

bool svl_coe_emergency(struct svl_emergencies *emergencies, struct svl_reply *reply)
{
    uint8_t bytes[SVL_EMERGENCY_BYTES];
    if (!svl_emergencies_take(emergencies, bytes)) {
        return false;
    }
    svl_reply_service(reply, SVL_COE_EMERGENCY);
    svl_reply_bytes(reply, bytes, sizeof bytes);
    return true;
}
