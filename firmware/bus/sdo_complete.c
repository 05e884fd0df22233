#include "firmware/bus/sdo_complete.h"

#include <string.h>

#include "firmware/bus/bits.h"
#include "firmware/bus/pdo.h"
#include "firmware/dictionary/commands.h"
#include "firmware/dictionary/octets.h"
#include "firmware/dictionary/reading.h"

enum {
    HEAD_BITS = 16
};

/* Steps through the members up to a sub-index, and knows where each lies in the data. */
struct cursor {
    const struct svl_model *model;
    struct svl_entry entry;
    uint8_t last_sub;
    size_t first_bit;
    size_t end_bit;
};

static struct cursor cursor_of(const struct svl_sdo_server *self, struct svl_sdo_address address,
                               struct svl_entry head, uint8_t last_sub)
{
    const size_t end_bit = address.sub == 0 ? HEAD_BITS : 0;
    return (struct cursor){self->dictionary->model, head, last_sub, 0, end_bit};
}

static bool advance(struct cursor *self)
{
    if (!svl_next_member(self->model, &self->entry) || self->entry.row->sub > self->last_sub) {
        return false;
    }
    const size_t bits = svl_row_bits(self->entry.row);
    self->first_bit = bits < 8 ? self->end_bit : (self->end_bit + 7) / 8 * 8;
    self->end_bit = self->first_bit + bits;
    return true;
}

static bool advance_to_writable(struct cursor *self)
{
    while (advance(self)) {
        if (self->entry.row->access != SVL_ACCESS_RO) {
            return true;
        }
    }
    return false;
}

static size_t bytes_of(struct cursor cursor)
{
    while (advance(&cursor)) {
    }
    return (cursor.end_bit + 7) / 8;
}

static int64_t given_value(const struct cursor *cursor, const uint8_t *bytes)
{
    const bool is_number = cursor->entry.row->type != SVL_TYPE_STR;
    const size_t bits = is_number ? cursor->end_bit - cursor->first_bit : 0;
    return svl_type_widen(cursor->entry.row->type, svl_get_bits(bytes, cursor->first_bit, bits));
}

enum svl_abort svl_sdo_read_complete(const struct svl_sdo_server *self,
                                     struct svl_sdo_address address, struct svl_entry head,
                                     uint8_t bytes[SVL_SDO_MAX_BYTES], size_t *count)
{
    const uint8_t last_sub = (uint8_t)svl_dictionary_read(self->dictionary, head);
    struct cursor cursor = cursor_of(self, address, head, last_sub);
    *count = bytes_of(cursor);
    if (*count > SVL_SDO_MAX_BYTES) {
        return svl_sdo_abort(self, address, SVL_ABORT_NO_MEMORY);
    }
    memset(bytes, 0, *count);
    if (address.sub == 0) {
        bytes[0] = last_sub;
    }
    struct svl_reading reading;
    svl_reading_begin(&reading, self->dictionary, SVL_REACH_ALL);
    while (advance(&cursor)) {
        const struct svl_parameter *row = cursor.entry.row;
        if (row->type == SVL_TYPE_STR) {
            const struct svl_octets value = svl_octets_read(self->dictionary, row);
            memcpy(bytes + cursor.first_bit / 8, value.bytes, value.count);
        } else if (row->access != SVL_ACCESS_WO) {
            svl_put_bits(bytes, cursor.first_bit, svl_row_bits(row),
                         svl_reading_bits(&reading, &cursor.entry));
        }
    }
    return SVL_NO_ABORT;
}

static enum svl_abort check(const struct svl_dictionary *dictionary, struct svl_entry entry,
                            int64_t raw)
{
    return svl_abort_of(dictionary->model, entry, svl_dictionary_check(dictionary, entry, raw));
}

static enum svl_abort check_members(const struct svl_dictionary *dictionary, struct cursor cursor,
                                    const uint8_t *bytes)
{
    enum svl_abort code = SVL_NO_ABORT;
    while (code == SVL_NO_ABORT && advance_to_writable(&cursor)) {
        code = check(dictionary, cursor.entry, given_value(&cursor, bytes));
    }
    return code;
}

/* The rules of PDOs look at the dictionary, so the steps of a master are tried there and undone. */
static enum svl_abort check_pdo_object(struct svl_dictionary *dictionary, struct cursor start,
                                       const uint8_t *bytes)
{
    const struct svl_entry head = start.entry;
    uint32_t before[UINT8_MAX + 1];
    before[0] = (uint32_t)svl_dictionary_read(dictionary, head);
    svl_dictionary_show(dictionary, head, 0);
    enum svl_abort code = check_members(dictionary, start, bytes);
    if (code == SVL_NO_ABORT) {
        for (struct cursor cursor = start; advance_to_writable(&cursor);) {
            before[cursor.entry.row->sub] = (uint32_t)svl_dictionary_read(dictionary, cursor.entry);
            svl_dictionary_show(dictionary, cursor.entry, given_value(&cursor, bytes));
        }
        code = check(dictionary, head, bytes[0]);
        for (struct cursor cursor = start; advance_to_writable(&cursor);) {
            svl_dictionary_show(dictionary, cursor.entry, before[cursor.entry.row->sub]);
        }
    }
    svl_dictionary_show(dictionary, head, before[0]);
    return code;
}

static enum svl_abort check_object(struct svl_dictionary *dictionary, struct cursor start,
                                   const uint8_t *bytes, bool with_head)
{
    if (with_head && svl_configures_pdos(start.entry.row->index)) {
        return check_pdo_object(dictionary, start, bytes);
    }
    const enum svl_abort code = with_head ? check(dictionary, start.entry, bytes[0]) : SVL_NO_ABORT;
    return code != SVL_NO_ABORT ? code : check_members(dictionary, start, bytes);
}

static bool put_object(const struct svl_sdo_server *self, struct cursor start, const uint8_t *bytes,
                       bool with_head)
{
    svl_commands_hold(self->dictionary);
    for (struct cursor cursor = start; advance_to_writable(&cursor);) {
        const struct svl_parameter *row = cursor.entry.row;
        svl_dictionary_put(self->dictionary, cursor.entry, given_value(&cursor, bytes));
        if (row->type == SVL_TYPE_STR) {
            svl_octets_write(self->dictionary, row,
                             (struct svl_octets){bytes + cursor.first_bit / 8, svl_row_bytes(row)});
        }
    }
    if (with_head) {
        svl_dictionary_put(self->dictionary, start.entry, bytes[0]);
    }
    svl_commands_release(self->dictionary);
    svl_dictionary_commit(self->dictionary);
    return self->finish_writes(self->context);
}

/* Of a list whose length is not given: the last member that the data reaches into. */
static uint8_t last_sub_within(struct cursor cursor, size_t count)
{
    uint8_t sub = 1;
    while (advance(&cursor) && cursor.first_bit < 8 * count) {
        sub = cursor.entry.row->sub;
    }
    return sub;
}

enum svl_abort svl_sdo_write_complete(const struct svl_sdo_server *self,
                                      struct svl_sdo_address address, struct svl_entry head,
                                      const uint8_t *bytes, size_t count)
{
    const struct cursor whole = cursor_of(self, address, head, UINT8_MAX);
    const bool is_list = head.row->access != SVL_ACCESS_RO;
    const bool with_head = is_list && address.sub == 0 && count > 0;
    struct cursor probe = whole;
    if (!is_list && !advance_to_writable(&probe)) {
        return svl_sdo_abort(self, address, SVL_ABORT_READ_ONLY);
    }
    struct cursor start = whole;
    if (is_list) {
        start.last_sub = with_head ? bytes[0] : last_sub_within(whole, count);
    }
    /* Some masters pad to whole words, and some send a list with its unused members. */
    if (count < bytes_of(start) || count > (bytes_of(whole) + 1) / 2 * 2) {
        return svl_sdo_abort_length(self, address, count, bytes_of(start));
    }
    const enum svl_abort code = check_object(self->dictionary, start, bytes, with_head);
    if (code != SVL_NO_ABORT) {
        return code;
    }
    return put_object(self, start, bytes, with_head) ? SVL_NO_ABORT : SVL_ABORT_HARDWARE;
}
