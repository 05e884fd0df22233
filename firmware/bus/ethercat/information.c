#include "firmware/bus/ethercat/information.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/pdo.h"
#include "firmware/bus/sdo.h"
#include "firmware/dictionary/objects.h"
#include "firmware/dictionary/rules.h"

enum opcode {
    GET_LIST = 1,
    LIST,
    GET_OBJECT,
    OBJECT,
    GET_ENTRY,
    ENTRY,
    FAILURE,
};

enum list_type {
    LENGTHS,
    ALL_OBJECTS,
    RX_MAPPABLE,
    TX_MAPPABLE,
    FOR_BACKUP,
    FOR_STARTUP,
};

enum {
    OPCODE_MASK = 0x7F,
    INCOMPLETE = 0x80,
    HEADER_BYTES = 4,
    EMPTY_ENTRY_BYTES = 7,

    WITH_UNIT = 0x08,
    WITH_DEFAULT = 0x10,
    WITH_MINIMUM = 0x20,
    WITH_MAXIMUM = 0x40,

    READ_IN_ANY_STATE = 0x0007,
    WRITE_IN_PREOP = 0x0008,
    WRITE_IN_ANY_STATE = 0x0038,
    MAPS_TO_RX = 0x0040,
    MAPS_TO_TX = 0x0080,
    IS_BACKUP = 0x0100,
    IS_SETTING = 0x0200,

    PDO_MAPPING_TYPE = 0x0021,
    IDENTITY_TYPE = 0x0023,
};

/* CiA 303-2: a power of ten, a numerator and a denominator, from the highest byte down. */
static const struct {
    const char *name;
    uint32_t code;
} UNITS[] = {
    {"s", 0x00030000},   {"ms", 0xFD030000},  {"us", 0xFA030000},    {"ns", 0xF7030000},
    {"A", 0x00040000},   {"mA", 0xFD040000},  {"V", 0x00260000},     {"mV", 0xFD260000},
    {"Hz", 0x00200000},  {"W", 0x00240000},   {"ohm", 0x00280000},   {"H", 0x002C0000},
    {"rad", 0x00100000}, {"rpm", 0x00B44700}, {"rad/s", 0x00100300}, {"Nm", 0x00560000},
};

static uint32_t unit_code(const char *name)
{
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++) {
        if (strcmp(UNITS[i].name, name) == 0) {
            return UNITS[i].code;
        }
    }
    return 0;
}

static uint16_t access_of(const struct svl_parameter *row)
{
    const unsigned write =
        (row->conditions & SVL_WHEN_PREOP) != 0 ? WRITE_IN_PREOP : WRITE_IN_ANY_STATE;
    return (row->access != SVL_ACCESS_WO ? READ_IN_ANY_STATE : 0) |
           (row->access != SVL_ACCESS_RO ? write : 0) |
           ((row->flags & SVL_RX_PDO) != 0 ? MAPS_TO_RX : 0) |
           ((row->flags & SVL_TX_PDO) != 0 ? MAPS_TO_TX : 0) |
           ((row->flags & SVL_STORED) != 0 ? IS_BACKUP | IS_SETTING : 0);
}

static bool is_listed(const struct svl_model *model, struct svl_entry entry, uint16_t type)
{
    static const uint16_t WANTED[] = {
        [ALL_OBJECTS] = UINT16_MAX, [RX_MAPPABLE] = MAPS_TO_RX, [TX_MAPPABLE] = MAPS_TO_TX,
        [FOR_BACKUP] = IS_BACKUP,   [FOR_STARTUP] = IS_SETTING,
    };
    do {
        if ((access_of(entry.row) & WANTED[type]) != 0) {
            return true;
        }
    } while (svl_next_member(model, &entry));
    return false;
}

static size_t list_length(const struct svl_model *model, uint16_t type)
{
    size_t count = 0;
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        count += is_listed(model, head, type);
    }
    return count;
}

static void begin(struct svl_reply *reply, enum opcode opcode, uint16_t fragments_left)
{
    svl_reply_service(reply, SVL_COE_INFORMATION);
    svl_reply_number(reply, opcode | (fragments_left > 0 ? INCOMPLETE : 0), 2);
    svl_reply_number(reply, fragments_left, 2);
}

static void fail(struct svl_reply *reply, enum svl_abort code)
{
    begin(reply, FAILURE, 0);
    svl_reply_number(reply, code, 4);
}

static void fill_list(struct svl_object_list *list, const struct svl_model *model,
                      struct svl_reply *reply)
{
    while (svl_reply_left(reply) >= 2 && svl_next_object(model, &list->last_sent)) {
        if (is_listed(model, list->last_sent, list->type)) {
            svl_reply_number(reply, svl_entry_index(model, list->last_sent), 2);
        }
    }
}

static void send_list(struct svl_object_list *list, const struct svl_model *model, uint16_t type,
                      struct svl_reply *reply)
{
    if (type > FOR_STARTUP) {
        fail(reply, SVL_ABORT_VALUE);
    } else if (type == LENGTHS) {
        begin(reply, LIST, 0);
        svl_reply_number(reply, type, 2);
        for (uint16_t other = ALL_OBJECTS; other <= (uint16_t)FOR_STARTUP; other++) {
            svl_reply_number(reply, (uint32_t)list_length(model, other), 2);
        }
    } else {
        /* The type takes the place of one index, in the first fragment only. */
        const size_t per_fragment = (reply->room - SVL_COE_HEADER_BYTES - HEADER_BYTES) / 2;
        const uint16_t further = (uint16_t)(list_length(model, type) / per_fragment);
        *list = (struct svl_object_list){.type = type, .fragments_left = further};
        begin(reply, LIST, further);
        svl_reply_number(reply, type, 2);
        fill_list(list, model, reply);
    }
}

void svl_information_continue(struct svl_object_list *list, const struct svl_model *model,
                              struct svl_reply *reply)
{
    begin(reply, LIST, --list->fragments_left);
    fill_list(list, model, reply);
}

/* An array has the type of its members, and a record none unless the standard names one. */
static uint16_t object_type(const struct svl_model *model, struct svl_entry head)
{
    const uint16_t index = head.row->index;
    if (svl_object_code(model, head) != SVL_OBJECT_RECORD) {
        svl_next_member(model, &head);
        return svl_row_data_type(head.row);
    }
    if (svl_is_pdo(index, SVL_RX) || svl_is_pdo(index, SVL_TX)) {
        return PDO_MAPPING_TYPE;
    }
    return index == SVL_IDENTITY_INDEX ? IDENTITY_TYPE : 0;
}

static void describe_object(const struct svl_model *model, uint16_t index, struct svl_reply *reply)
{
    const struct svl_entry head = svl_find_object(model, index, 0);
    if (head.row == NULL) {
        fail(reply, SVL_ABORT_NO_OBJECT);
        return;
    }
    begin(reply, OBJECT, 0);
    svl_reply_number(reply, index, 2);
    svl_reply_number(reply, object_type(model, head), 2);
    svl_reply_number(reply, svl_highest_sub(model, head), 1);
    svl_reply_number(reply, svl_object_code(model, head), 1);
    svl_reply_bytes(reply, svl_row_name(head.row), strlen(svl_row_name(head.row)));
}

/* Masters walk a record up to its highest sub-index, and pass over an entry of no type or length.
 */
static void describe_gap(const struct svl_model *model, const uint8_t *question,
                         struct svl_reply *reply)
{
    const struct svl_entry head = svl_find_object(model, svl_get_le16(question), 0);
    if (head.row == NULL || question[2] > svl_highest_sub(model, head)) {
        fail(reply, head.row != NULL ? SVL_ABORT_NO_SUB : SVL_ABORT_NO_OBJECT);
        return;
    }
    begin(reply, ENTRY, 0);
    svl_reply_bytes(reply, question, 3);
    reply->length += EMPTY_ENTRY_BYTES;
}

static void describe_entry(const struct svl_dictionary *dictionary, const uint8_t *question,
                           struct svl_reply *reply)
{
    const struct svl_model *model = dictionary->model;
    const uint16_t index = svl_get_le16(question);
    const struct svl_entry entry = svl_find_object(model, index, question[2]);
    const struct svl_parameter *row = entry.row;
    if (row == NULL) {
        describe_gap(model, question, reply);
        return;
    }
    const unsigned lacking =
        (unit_code(svl_row_unit(row)) == 0 ? WITH_UNIT : 0) |
        (row->type == SVL_TYPE_STR ? WITH_DEFAULT | WITH_MINIMUM | WITH_MAXIMUM : 0);
    const unsigned with = question[3] & ~lacking;
    const size_t bytes = svl_type_bytes(row->type);
    begin(reply, ENTRY, 0);
    svl_reply_bytes(reply, question, 3);
    svl_reply_number(reply, with, 1);
    svl_reply_number(reply, svl_row_data_type(row), 2);
    svl_reply_number(reply, (uint32_t)svl_row_bits(row), 2);
    svl_reply_number(reply, access_of(row), 2);
    svl_reply_number(reply, unit_code(svl_row_unit(row)), (with & WITH_UNIT) != 0 ? 4 : 0);
    svl_reply_number(reply, (uint32_t)svl_factory_value(dictionary->nameplate, entry),
                     (with & WITH_DEFAULT) != 0 ? bytes : 0);
    svl_reply_number(reply, row->minimum, (with & WITH_MINIMUM) != 0 ? bytes : 0);
    svl_reply_number(reply, row->maximum, (with & WITH_MAXIMUM) != 0 ? bytes : 0);
    const bool counts = row->sub == 0 && svl_object_code(model, entry) != SVL_OBJECT_VARIABLE;
    const char *name = counts ? "SubIndex 000" : svl_row_name(row);
    svl_reply_bytes(reply, name, strlen(name));
}

enum svl_mailbox_error svl_information_serve(struct svl_object_list *list,
                                             const struct svl_dictionary *dictionary,
                                             const uint8_t *request, size_t length,
                                             struct svl_reply *reply)
{
    const unsigned opcode = length > 0 ? request[0] & OPCODE_MASK : 0;
    if (length < HEADER_BYTES + (opcode == GET_ENTRY ? 4u : 2u)) {
        return SVL_MAILBOX_TOO_SHORT;
    }
    const uint8_t *question = request + HEADER_BYTES;
    switch (opcode) {
    case GET_LIST:
        send_list(list, dictionary->model, svl_get_le16(question), reply);
        break;
    case GET_OBJECT:
        describe_object(dictionary->model, svl_get_le16(question), reply);
        break;
    case GET_ENTRY:
        describe_entry(dictionary, question, reply);
        break;
    default:
        fail(reply, SVL_ABORT_COMMAND);
        break;
    }
    return SVL_MAILBOX_SERVED;
}
