#include "firmware/dictionary/communication.h"

#include "firmware/base/can.h"
#include "firmware/dictionary/rules.h"

enum {
    FIRST_COMMUNICATION_INDEX = 0x1000,
    LAST_COMMUNICATION_INDEX = 0x1FFF,
};

static bool is_default_cob_id(const struct svl_parameter *row, int64_t raw)
{
    return (row->flags & SVL_PLUS_NODE_ID) != 0 && ((raw ^ row->factory) & SVL_CAN_ID_MASK) == 0;
}

int64_t svl_with_node_id(const struct svl_parameter *row, int64_t raw, uint8_t node_id)
{
    return is_default_cob_id(row, raw) ? raw + node_id : raw;
}

int64_t svl_without_node_id(const struct svl_parameter *row, int64_t raw, uint8_t node_id)
{
    return is_default_cob_id(row, raw - node_id) ? raw - node_id : raw;
}

bool svl_row_is_communication(const struct svl_parameter *row)
{
    return row->index >= FIRST_COMMUNICATION_INDEX && row->index <= LAST_COMMUNICATION_INDEX;
}

static void put_into_force(struct svl_dictionary *dictionary, struct svl_entry entry)
{
    const int64_t raw = svl_dictionary_read(dictionary, entry);
    svl_dictionary_command(dictionary, entry,
                           svl_with_node_id(entry.row, raw, dictionary->node_id));
}

void svl_communication_add_node_id(struct svl_dictionary *dictionary)
{
    dictionary->node_id = (uint8_t)dictionary->drive.canopen.node_id;
    for (struct svl_entry entry = {0}; svl_next_entry(dictionary->model, &entry);) {
        if ((entry.row->flags & SVL_PLUS_NODE_ID) != 0 && svl_row_has_own_value(entry.row)) {
            put_into_force(dictionary, entry);
        }
    }
}

void svl_communication_clear(struct svl_dictionary *dictionary)
{
    for (struct svl_entry entry = {0}; svl_next_entry(dictionary->model, &entry);) {
        if (svl_row_is_communication(entry.row)) {
            svl_dictionary_show(dictionary, entry, svl_factory_value(dictionary->nameplate, entry));
        }
    }
}

void svl_communication_start(struct svl_dictionary *dictionary)
{
    for (struct svl_entry entry = {0}; svl_next_entry(dictionary->model, &entry);) {
        if (svl_row_is_communication(entry.row)) {
            put_into_force(dictionary, entry);
        }
    }
    dictionary->changes++;
    svl_dictionary_commit(dictionary);
}
