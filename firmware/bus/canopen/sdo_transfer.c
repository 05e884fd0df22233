#include "firmware/bus/canopen/sdo_transfer.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/canopen/emcy.h"
#include "firmware/bus/pdo_rules.h"
#include "firmware/dictionary/octets.h"

void svl_sdo_reply(struct svl_can_node *node, unsigned command, const uint8_t *bytes, size_t count)
{
    struct svl_can_frame frame = {.id = svl_can_own_id(node, SVL_SDO_REPLY_ID),
                                  .size = SVL_CAN_DATA_BYTES,
                                  .data = {(uint8_t)command}};
    if (count > 0) {
        memcpy(frame.data + 1, bytes, count);
    }
    svl_can_send(node, &frame);
}

void svl_sdo_reply_about(const struct svl_sdo_channel *self, struct svl_can_node *node,
                         unsigned command, uint32_t value)
{
    uint8_t bytes[SVL_SEGMENT_BYTES];
    svl_put_le16(bytes, self->address.index);
    bytes[2] = self->address.sub;
    svl_put_le32(bytes + 3, value);
    svl_sdo_reply(node, command, bytes, sizeof bytes);
}

static int32_t place_of(const struct svl_sdo_channel *self)
{
    return self->address.index << 8 | self->address.sub;
}

enum svl_abort svl_sdo_breach(const struct svl_sdo_channel *self, const struct svl_can_node *node,
                              enum svl_abort code)
{
    svl_can_tell(node, SVL_NOTICE_SDO_PROTOCOL, (int32_t)code, place_of(self));
    return code;
}

enum svl_abort svl_sdo_lacks(const struct svl_sdo_channel *self, const struct svl_can_node *node,
                             bool is_block)
{
    svl_can_tell(node, SVL_NOTICE_SDO_LACKING, is_block, place_of(self));
    return SVL_ABORT_COMMAND;
}

enum svl_abort svl_sdo_open_upload(struct svl_sdo_channel *self, const struct svl_can_node *node)
{
    const enum svl_abort code =
        svl_sdo_read(&self->server, self->address, self->bytes, &self->size);
    if (code == SVL_NO_ABORT && self->address.index == SVL_ERROR_FIELD_INDEX) {
        const uint32_t errors = svl_object_value(node->dictionary, SVL_ERROR_FIELD_INDEX, 0);
        if (self->address.sub > errors) {
            svl_can_tell(node, SVL_NOTICE_NO_ERROR_YET, self->address.sub, (int32_t)errors);
            return SVL_ABORT_NO_DATA;
        }
    }
    return code;
}

enum svl_abort svl_sdo_open_download(struct svl_sdo_channel *self, bool has_size, uint32_t size)
{
    struct svl_entry entry;
    const enum svl_abort code = svl_sdo_find(&self->server, self->address, &entry);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    if (entry.row->access == SVL_ACCESS_RO) {
        return svl_sdo_abort(&self->server, self->address, SVL_ABORT_READ_ONLY);
    }
    self->size = svl_row_bytes(entry.row);
    if (has_size && !svl_row_takes_length(entry.row, size)) {
        return svl_sdo_abort_length(&self->server, self->address,
                                    size < INT16_MAX ? size : INT16_MAX, self->size);
    }
    self->size = has_size ? size : self->size;
    return SVL_NO_ABORT;
}
