#include "firmware/bus/sdo.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/bits.h"
#include "firmware/bus/sdo_complete.h"
#include "firmware/dictionary/objects.h"
#include "firmware/dictionary/octets.h"

enum {
    STORE_INDEX = 0x1010,
    RESTORE_INDEX = 0x1011,
};

static const enum svl_abort ABORTS[SVL_REFUSAL_COUNT] = {
    [SVL_REFUSED_READ_ONLY] = SVL_ABORT_READ_ONLY,
    [SVL_REFUSED_WRITE_ONLY] = SVL_ABORT_WRITE_ONLY,
    [SVL_REFUSED_TOO_LOW] = SVL_ABORT_TOO_LOW,
    [SVL_REFUSED_TOO_HIGH] = SVL_ABORT_TOO_HIGH,
    [SVL_REFUSED_NOT_A_CHOICE] = SVL_ABORT_VALUE,
    [SVL_REFUSED_WHILE_ENABLED] = SVL_ABORT_STATE,
    [SVL_REFUSED_WHILE_MOVING] = SVL_ABORT_STATE,
    [SVL_REFUSED_LOCKED] = SVL_ABORT_LOCAL_CONTROL,
    [SVL_REFUSED_AUTOMATIC] = SVL_ABORT_STATE,
    [SVL_REFUSED_WHILE_CYCLIC] = SVL_ABORT_STATE,
    [SVL_REFUSED_COUNT_NOT_ZERO] = SVL_ABORT_COUNT_NOT_ZERO,
    [SVL_REFUSED_MAPPED_MISSING] = SVL_ABORT_NO_OBJECT,
    [SVL_REFUSED_NOT_MAPPABLE] = SVL_ABORT_NOT_MAPPABLE,
    [SVL_REFUSED_MAPPED_LENGTH] = SVL_ABORT_NOT_MAPPABLE,
    [SVL_REFUSED_EMPTY_MEMBER] = SVL_ABORT_INCOMPATIBLE,
    [SVL_REFUSED_PDO_TOO_LONG] = SVL_ABORT_PDO_TOO_LONG,
    [SVL_REFUSED_NOT_A_PDO] = SVL_ABORT_VALUE,
    [SVL_REFUSED_PDOS_CLASH] = SVL_ABORT_INCOMPATIBLE,
    [SVL_REFUSED_WHILE_VALID] = SVL_ABORT_VALUE,
    [SVL_REFUSED_MAPPING_IN_USE] = SVL_ABORT_ACCESS,
    [SVL_REFUSED_EXTENDED_ID] = SVL_ABORT_VALUE,
    [SVL_REFUSED_RESTRICTED_ID] = SVL_ABORT_VALUE,
    [SVL_REFUSED_RESERVED_VALUE] = SVL_ABORT_VALUE,
    [SVL_REFUSED_WHILE_PRODUCING] = SVL_ABORT_VALUE,
    [SVL_REFUSED_WHILE_PERIOD_SET] = SVL_ABORT_STATE,
    [SVL_REFUSED_WATCHED_TWICE] = SVL_ABORT_INCOMPATIBLE,
};

enum svl_abort svl_abort_of(const struct svl_model *model, struct svl_entry entry,
                            enum svl_refusal refusal)
{
    const enum svl_abort code = ABORTS[refusal];
    const uint16_t index = entry.row->index;
    switch (code) {
    case SVL_ABORT_VALUE:
        return index == STORE_INDEX || index == RESTORE_INDEX ? SVL_ABORT_NOT_STORED : code;
    case SVL_ABORT_COUNT_NOT_ZERO: /* only EtherCAT has this code */
        return model->canopen.present ? SVL_ABORT_ACCESS : code;
    case SVL_ABORT_TOO_LOW:
    case SVL_ABORT_TOO_HIGH:
        return model->sdo.one_range_abort ? SVL_ABORT_VALUE : code;
    case SVL_ABORT_STATE:
        if (index == RESTORE_INDEX && model->sdo.restore_not_stored) {
            return SVL_ABORT_NOT_STORED;
        }
        return model->sdo.wrong_state_abort != 0 ? model->sdo.wrong_state_abort : code;
    default:
        return refusal != SVL_ACCEPTED && code == SVL_NO_ABORT ? SVL_ABORT_NOT_STORED : code;
    }
}

static enum svl_abort report(const struct svl_sdo_server *self, struct svl_sdo_address address,
                             enum svl_abort code, int32_t lengths)
{
    const int32_t place = address.index << 8 | address.sub;
    svl_events_post(self->dictionary->events,
                    (struct svl_event){SVL_EVENT_SDO_ABORTED, 0, {place, code, lengths}});
    return code;
}

enum svl_abort svl_sdo_abort(const struct svl_sdo_server *self, struct svl_sdo_address address,
                             enum svl_abort code)
{
    return report(self, address, code, 0);
}

enum svl_abort svl_sdo_abort_length(const struct svl_sdo_server *self,
                                    struct svl_sdo_address address, size_t given, size_t wanted)
{
    const enum svl_abort exact = given > wanted ? SVL_ABORT_TOO_LONG : SVL_ABORT_TOO_SHORT;
    const bool is_vague = self->dictionary->model->sdo.one_length_abort;
    return report(self, address, is_vague ? SVL_ABORT_LENGTH : exact,
                  (int32_t)(given << 16 | wanted));
}

enum svl_abort svl_sdo_find(const struct svl_sdo_server *self, struct svl_sdo_address address,
                            struct svl_entry *entry)
{
    const struct svl_model *model = self->dictionary->model;
    *entry = svl_find_object(model, address.index, address.complete ? 0 : address.sub);
    if (entry->row == NULL) {
        const bool has_head = svl_find_object(model, address.index, 0).row != NULL;
        return svl_sdo_abort(self, address, has_head ? SVL_ABORT_NO_SUB : SVL_ABORT_NO_OBJECT);
    }
    if (address.complete && (!model->ethercat.complete_access || address.sub > 1 ||
                             svl_object_code(model, *entry) == SVL_OBJECT_VARIABLE)) {
        return svl_sdo_abort(self, address, SVL_ABORT_ACCESS);
    }
    return SVL_NO_ABORT;
}

enum svl_abort svl_sdo_read(const struct svl_sdo_server *self, struct svl_sdo_address address,
                            uint8_t bytes[SVL_SDO_MAX_BYTES], size_t *count)
{
    struct svl_entry entry;
    const enum svl_abort code = svl_sdo_find(self, address, &entry);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    if (address.complete) {
        return svl_sdo_read_complete(self, address, entry, bytes, count);
    }
    if (entry.row->access == SVL_ACCESS_WO) {
        return svl_sdo_abort(self, address, SVL_ABORT_WRITE_ONLY);
    }
    *count = svl_row_bytes(entry.row);
    if (*count > SVL_SDO_MAX_BYTES) {
        return svl_sdo_abort(self, address, SVL_ABORT_NO_MEMORY);
    }
    if (entry.row->type == SVL_TYPE_STR) {
        const struct svl_octets value = svl_octets_read(self->dictionary, entry.row);
        memcpy(bytes, value.bytes, value.count);
        *count = value.count;
    } else {
        svl_put_le32(bytes, (uint32_t)svl_dictionary_read(self->dictionary, entry));
    }
    return SVL_NO_ABORT;
}

enum svl_abort svl_sdo_write(const struct svl_sdo_server *self, struct svl_sdo_address address,
                             const uint8_t *bytes, size_t count)
{
    struct svl_entry entry;
    const enum svl_abort code = svl_sdo_find(self, address, &entry);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    if (address.complete) {
        return svl_sdo_write_complete(self, address, entry, bytes, count);
    }
    if (entry.row->access == SVL_ACCESS_RO) {
        return svl_sdo_abort(self, address, SVL_ABORT_READ_ONLY);
    }
    if (self->is_output != NULL && self->is_output(self->context, entry)) {
        return svl_sdo_abort(self, address, SVL_ABORT_IN_RX_PDO);
    }
    if (!svl_row_takes_length(entry.row, count)) {
        return svl_sdo_abort_length(self, address, count, svl_row_bytes(entry.row));
    }
    const bool is_number = entry.row->type != SVL_TYPE_STR;
    const int64_t raw =
        is_number ? svl_type_widen(entry.row->type, svl_get_bits(bytes, 0, 8 * count)) : 0;
    const enum svl_refusal refusal = svl_dictionary_write(self->dictionary, entry, raw);
    if (refusal != SVL_ACCEPTED) {
        return svl_abort_of(self->dictionary->model, entry, refusal);
    }
    if (!is_number) {
        svl_octets_write(self->dictionary, entry.row, (struct svl_octets){bytes, count});
    }
    return self->finish_writes(self->context) ? SVL_NO_ABORT : SVL_ABORT_HARDWARE;
}
