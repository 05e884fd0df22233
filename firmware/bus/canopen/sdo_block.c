#include "firmware/bus/canopen/sdo_block.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"

/* The parts of a first byte. */
enum {
    DOWNLOAD_REPLY = 0xA0,
    UPLOAD_REPLY = 0xC0,
    HAS_SIZE = 0x02,
    HAS_CHECKSUM = 0x04,
    UNUSED_SHIFT = 2,
    UNUSED_MASK = 7,
    LAST_SEGMENT = 0x80,
    SEQUENCE_MASK = 0x7F,
    STEP_MASK = 3,
};

enum step {
    INITIATE,
    END,
    CONFIRM,
    START
};

enum {
    LARGEST_BLOCK = 127
};

static enum svl_abort begin_download(struct svl_sdo_channel *self, struct svl_can_node *node,
                                     const uint8_t *request)
{
    const enum svl_abort code = svl_sdo_open_download(self, (request[0] & HAS_SIZE) != 0,
                                                      svl_get_le32(request + SVL_SDO_VALUE_AT));
    if (code == SVL_NO_ABORT) {
        self->phase = SVL_SDO_TAKES_BLOCKS;
        self->has_checksum = (request[0] & HAS_CHECKSUM) != 0;
        self->sequence = 0;
        svl_sdo_reply_about(self, node, DOWNLOAD_REPLY | HAS_CHECKSUM | INITIATE, LARGEST_BLOCK);
    }
    return code;
}

static enum svl_abort end_download(struct svl_sdo_channel *self, struct svl_can_node *node,
                                   const uint8_t *request)
{
    const size_t size = self->done - ((request[0] >> UNUSED_SHIFT) & UNUSED_MASK);
    if (self->has_checksum && svl_crc16_xmodem(self->bytes, size) != svl_get_le16(request + 1)) {
        return svl_sdo_breach(self, node, SVL_ABORT_CHECKSUM);
    }
    const enum svl_abort code = svl_sdo_write(&self->server, self->address, self->bytes, size);
    if (code == SVL_NO_ABORT) {
        self->phase = SVL_SDO_IDLE;
        svl_sdo_reply(node, DOWNLOAD_REPLY | END, NULL, 0);
    }
    return code;
}

enum svl_abort svl_sdo_block_download(struct svl_sdo_channel *self, struct svl_can_node *node,
                                      const uint8_t *request)
{
    if ((request[0] & END) == 0) {
        return begin_download(self, node, request);
    }
    return self->phase == SVL_SDO_AWAITS_CHECKSUM ? end_download(self, node, request)
                                                  : svl_sdo_breach(self, node, SVL_ABORT_COMMAND);
}

/* One that is out of order is dropped: the confirmation makes the client send it again. */
enum svl_abort svl_sdo_block_segment(struct svl_sdo_channel *self, struct svl_can_node *node,
                                     const uint8_t *request)
{
    const unsigned sequence = request[0] & SEQUENCE_MASK;
    const bool is_last = (request[0] & LAST_SEGMENT) != 0;
    if (sequence == 0) {
        return svl_sdo_breach(self, node, SVL_ABORT_SEQUENCE);
    }
    if (sequence == self->sequence + 1u) {
        if (self->done > self->size) {
            return svl_sdo_abort_length(&self->server, self->address, self->done, self->size);
        }
        memcpy(self->bytes + self->done, request + 1, SVL_SEGMENT_BYTES);
        self->done += SVL_SEGMENT_BYTES;
        self->sequence++;
        self->phase = is_last ? SVL_SDO_AWAITS_CHECKSUM : self->phase;
    }
    if (is_last || sequence == LARGEST_BLOCK) {
        svl_sdo_reply(node, DOWNLOAD_REPLY | CONFIRM, (uint8_t[]){self->sequence, LARGEST_BLOCK},
                      2);
        self->sequence = 0;
    }
    return SVL_NO_ABORT;
}

/* Even no data at all takes a segment. */
static size_t segments_left(const struct svl_sdo_channel *self)
{
    const size_t left = self->size - self->done;
    return left > 0 ? (left + SVL_SEGMENT_BYTES - 1) / SVL_SEGMENT_BYTES : 1;
}

void svl_sdo_block_send(struct svl_sdo_channel *self, struct svl_can_node *node)
{
    while (self->sequence < self->block_size && self->sequence < segments_left(self) &&
           svl_can_has_room(node)) {
        const size_t at = self->done + (size_t)self->sequence++ * SVL_SEGMENT_BYTES;
        const bool is_last = self->sequence == segments_left(self);
        svl_sdo_reply(node, self->sequence | (is_last ? LAST_SEGMENT : 0), self->bytes + at,
                      is_last ? self->size - at : SVL_SEGMENT_BYTES);
        self->watch = svl_can_heard(node);
    }
}

static enum svl_abort take_block_size(struct svl_sdo_channel *self, const struct svl_can_node *node,
                                      uint8_t block_size)
{
    self->block_size = block_size;
    self->sequence = 0;
    return block_size > 0 && block_size <= LARGEST_BLOCK
               ? SVL_NO_ABORT
               : svl_sdo_breach(self, node, SVL_ABORT_BLOCK_SIZE);
}

/* The client's threshold for a change of protocol is only a permission, and is not taken up. */
static enum svl_abort begin_upload(struct svl_sdo_channel *self, struct svl_can_node *node,
                                   const uint8_t *request)
{
    enum svl_abort code = take_block_size(self, node, request[SVL_SDO_VALUE_AT]);
    code = code == SVL_NO_ABORT ? svl_sdo_open_upload(self, node) : code;
    if (code == SVL_NO_ABORT) {
        self->phase = SVL_SDO_AWAITS_START;
        self->has_checksum = (request[0] & HAS_CHECKSUM) != 0;
        svl_sdo_reply_about(self, node, UPLOAD_REPLY | HAS_CHECKSUM | HAS_SIZE | INITIATE,
                            (uint32_t)self->size);
    }
    return code;
}

static enum svl_abort confirm_upload(struct svl_sdo_channel *self, struct svl_can_node *node,
                                     const uint8_t *request)
{
    const size_t confirmed = request[1];
    if (confirmed > self->sequence) {
        return svl_sdo_breach(self, node, SVL_ABORT_SEQUENCE);
    }
    const bool is_all = confirmed == segments_left(self);
    self->done += confirmed * SVL_SEGMENT_BYTES;
    if (!is_all) {
        return take_block_size(self, node, request[2]);
    }
    uint8_t checksum[sizeof(uint16_t)];
    svl_put_le16(checksum, self->has_checksum ? svl_crc16_xmodem(self->bytes, self->size) : 0);
    const unsigned unused = (unsigned)(self->done - self->size);
    svl_sdo_reply(node, UPLOAD_REPLY | unused << UNUSED_SHIFT | END, checksum, sizeof checksum);
    self->phase = SVL_SDO_AWAITS_END;
    return SVL_NO_ABORT;
}

enum svl_abort svl_sdo_block_upload(struct svl_sdo_channel *self, struct svl_can_node *node,
                                    const uint8_t *request)
{
    const enum step step = (enum step)(request[0] & STEP_MASK);
    if (step == INITIATE) {
        return begin_upload(self, node, request);
    }
    if (step == CONFIRM && self->phase == SVL_SDO_SENDS_BLOCKS) {
        return confirm_upload(self, node, request);
    }
    if (step == START && self->phase == SVL_SDO_AWAITS_START) {
        self->phase = SVL_SDO_SENDS_BLOCKS;
    } else if (step == END && self->phase == SVL_SDO_AWAITS_END) {
        self->phase = SVL_SDO_IDLE;
    } else {
        return svl_sdo_breach(self, node, SVL_ABORT_COMMAND);
    }
    return SVL_NO_ABORT;
}
