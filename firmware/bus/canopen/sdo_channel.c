#include "firmware/bus/canopen/sdo_channel.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/canopen/sdo_block.h"

/* In the first byte of a block transfer's request. */
enum {
    BLOCK_UPLOAD_STEP = 0x03,
    BLOCK_DOWNLOAD_STEP = 0x01,
};

static enum svl_abort download(struct svl_sdo_channel *self, struct svl_can_node *node,
                               const uint8_t *request)
{
    const bool is_expedited = (request[0] & SVL_SDO_EXPEDITED) != 0;
    if (!is_expedited && !node->traits->segmented_sdo) {
        return svl_sdo_lacks(self, node, false);
    }
    const uint8_t *value = request + SVL_SDO_VALUE_AT;
    enum svl_abort code = svl_sdo_open_download(
        self, (request[0] & SVL_SDO_HAS_SIZE) != 0,
        is_expedited ? (uint32_t)svl_sdo_expedited_size(request) : svl_get_le32(value));
    if (code == SVL_NO_ABORT && is_expedited) {
        code = svl_sdo_write(&self->server, self->address, value, self->size);
    }
    if (code == SVL_NO_ABORT) {
        self->phase = is_expedited ? SVL_SDO_IDLE : SVL_SDO_DOWNLOADS;
        svl_sdo_reply_about(self, node, SVL_SDO_DOWNLOADED, 0);
    }
    return code;
}

static enum svl_abort upload(struct svl_sdo_channel *self, struct svl_can_node *node)
{
    const enum svl_abort code = svl_sdo_open_upload(self, node);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    if (self->size > 0 && self->size <= SVL_EXPEDITED_BYTES) {
        const unsigned unused = SVL_EXPEDITED_BYTES - (unsigned)self->size;
        memset(self->bytes + self->size, 0, unused);
        svl_sdo_reply_about(self, node,
                            SVL_SDO_UPLOADED | unused << SVL_SDO_UNUSED_SHIFT | SVL_SDO_EXPEDITED |
                                SVL_SDO_HAS_SIZE,
                            svl_get_le32(self->bytes));
        return SVL_NO_ABORT;
    }
    if (!node->traits->segmented_sdo) {
        return svl_sdo_lacks(self, node, false);
    }
    self->phase = SVL_SDO_UPLOADS;
    svl_sdo_reply_about(self, node, SVL_SDO_UPLOADED | SVL_SDO_HAS_SIZE, (uint32_t)self->size);
    return SVL_NO_ABORT;
}

static enum svl_abort take_segment(struct svl_sdo_channel *self, struct svl_can_node *node,
                                   const uint8_t *request)
{
    const size_t unused = (request[0] >> SVL_SEGMENT_UNUSED_SHIFT) & SVL_SEGMENT_UNUSED_MASK;
    memcpy(self->bytes + self->done, request + 1, SVL_SEGMENT_BYTES - unused);
    self->done += SVL_SEGMENT_BYTES - unused;
    enum svl_abort code = SVL_NO_ABORT;
    if ((request[0] & SVL_SEGMENT_IS_LAST) != 0 || self->done > self->size) {
        self->phase = SVL_SDO_IDLE;
        code = svl_sdo_write(&self->server, self->address, self->bytes, self->done);
    }
    if (code == SVL_NO_ABORT) {
        svl_sdo_reply(node, SVL_SDO_SEGMENT_DOWNLOADED | (request[0] & SVL_SEGMENT_TOGGLE), NULL,
                      0);
    }
    return code;
}

static enum svl_abort give_segment(struct svl_sdo_channel *self, struct svl_can_node *node,
                                   const uint8_t *request)
{
    const size_t left = self->size - self->done;
    const bool is_last = left <= SVL_SEGMENT_BYTES;
    const unsigned count = is_last ? (unsigned)left : SVL_SEGMENT_BYTES;
    svl_sdo_reply(node,
                  (request[0] & SVL_SEGMENT_TOGGLE) |
                      (SVL_SEGMENT_BYTES - count) << SVL_SEGMENT_UNUSED_SHIFT |
                      (is_last ? SVL_SEGMENT_IS_LAST : 0),
                  self->bytes + self->done, count);
    self->done += count;
    self->phase = is_last ? SVL_SDO_IDLE : self->phase;
    return SVL_NO_ABORT;
}

static enum svl_abort segment(struct svl_sdo_channel *self, struct svl_can_node *node,
                              const uint8_t *request, enum svl_sdo_phase phase)
{
    if (self->phase != phase) {
        return svl_sdo_breach(self, node, SVL_ABORT_COMMAND);
    }
    if (((request[0] & SVL_SEGMENT_TOGGLE) != 0) != self->toggle) {
        return svl_sdo_breach(self, node, SVL_ABORT_TOGGLE);
    }
    self->toggle = !self->toggle;
    return (phase == SVL_SDO_DOWNLOADS ? take_segment : give_segment)(self, node, request);
}

static bool names_an_object(enum svl_sdo_command kind, uint8_t first)
{
    return kind == SVL_REQUEST_BLOCK_UPLOAD ? (first & BLOCK_UPLOAD_STEP) == 0
           : kind == SVL_REQUEST_BLOCK_DOWNLOAD
               ? (first & BLOCK_DOWNLOAD_STEP) == 0
               : kind != SVL_REQUEST_DOWNLOAD_SEGMENT && kind != SVL_REQUEST_UPLOAD_SEGMENT;
}

static enum svl_abort obey(struct svl_sdo_channel *self, struct svl_can_node *node,
                           const uint8_t *request)
{
    if (self->phase == SVL_SDO_TAKES_BLOCKS && request[0] != SVL_SDO_ABORT_BYTE) {
        return svl_sdo_block_segment(self, node, request);
    }
    const enum svl_sdo_command kind = (enum svl_sdo_command)svl_sdo_command_of(request);
    if (names_an_object(kind, request[0])) {
        /* This ends whatever was under way. */
        self->address = (struct svl_sdo_address){svl_get_le16(request + 1), request[3], false};
        self->phase = SVL_SDO_IDLE;
        self->done = 0;
        self->toggle = false;
    }
    switch (kind) {
    case SVL_REQUEST_DOWNLOAD:
        return download(self, node, request);
    case SVL_REQUEST_UPLOAD:
        return upload(self, node);
    case SVL_REQUEST_DOWNLOAD_SEGMENT:
        return segment(self, node, request, SVL_SDO_DOWNLOADS);
    case SVL_REQUEST_UPLOAD_SEGMENT:
        return segment(self, node, request, SVL_SDO_UPLOADS);
    case SVL_REQUEST_BLOCK_UPLOAD:
    case SVL_REQUEST_BLOCK_DOWNLOAD:
        if (!node->traits->block_sdo) {
            return svl_sdo_lacks(self, node, true);
        }
        return (kind == SVL_REQUEST_BLOCK_UPLOAD ? svl_sdo_block_upload
                                                 : svl_sdo_block_download)(self, node, request);
    case SVL_REQUEST_ABORT:
        return SVL_NO_ABORT;
    default:
        return svl_sdo_breach(self, node, SVL_ABORT_COMMAND);
    }
}

static void abort_transfer(struct svl_sdo_channel *self, struct svl_can_node *node,
                           enum svl_abort code)
{
    self->phase = SVL_SDO_IDLE;
    svl_sdo_reply_about(self, node, SVL_SDO_ABORT_BYTE, code);
}

void svl_sdo_channel_receive(struct svl_sdo_channel *self, struct svl_can_node *node,
                             const struct svl_can_frame *frame)
{
    if (frame->size != SVL_CAN_DATA_BYTES) {
        svl_can_tell(node, SVL_NOTICE_SDO_SIZE, frame->size, 0);
        return;
    }
    self->watch = svl_can_heard(node);
    const enum svl_abort code = obey(self, node, frame->data);
    if (code != SVL_NO_ABORT) {
        abort_transfer(self, node, code);
    }
}

void svl_sdo_channel_poll(struct svl_sdo_channel *self, struct svl_can_node *node)
{
    if (node->state == SVL_NMT_STOPPED) {
        self->phase = SVL_SDO_IDLE;
    }
    if (self->phase == SVL_SDO_SENDS_BLOCKS) {
        svl_sdo_block_send(self, node);
    }
    if (self->phase != SVL_SDO_IDLE &&
        svl_can_is_overdue(node, self->watch, svl_ms_to_us(SVL_SDO_TIMEOUT_MS))) {
        abort_transfer(self, node, svl_sdo_breach(self, node, SVL_ABORT_TIMEOUT));
    }
}
