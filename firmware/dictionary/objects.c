#include "firmware/dictionary/objects.h"

#include <string.h>

bool svl_next_object(const struct svl_model *model, struct svl_entry *head)
{
    const uint32_t index = head->row != NULL ? svl_entry_index(model, *head) + 1u : 0;
    *head = index <= UINT16_MAX ? svl_find_object_from(model, (uint16_t)index, 0)
                                : (struct svl_entry){0};
    return head->row != NULL;
}

bool svl_next_member(const struct svl_model *model, struct svl_entry *entry)
{
    if (entry->row->sub == UINT8_MAX) {
        return false;
    }
    const uint16_t index = svl_entry_index(model, *entry);
    const struct svl_entry next = svl_find_object_from(model, index, entry->row->sub + 1);
    if (next.row == NULL || svl_entry_index(model, next) != index) {
        return false;
    }
    *entry = next;
    return true;
}

enum svl_object_code svl_object_code(const struct svl_model *model, struct svl_entry head)
{
    if ((head.row->flags & SVL_ARRAY) != 0) {
        return SVL_OBJECT_ARRAY;
    }
    return svl_next_member(model, &head) ? SVL_OBJECT_RECORD : SVL_OBJECT_VARIABLE;
}

uint8_t svl_highest_sub(const struct svl_model *model, struct svl_entry head)
{
    struct svl_entry last = head;
    while (svl_next_member(model, &last)) {
    }
    return last.row->sub;
}

uint16_t svl_row_data_type(const struct svl_parameter *row)
{
    static const uint8_t BOOLEAN = 1;
    static const uint8_t NUMBERS[] = {
        [SVL_TYPE_I8] = 2,  [SVL_TYPE_I16] = 3, [SVL_TYPE_I32] = 4, [SVL_TYPE_U8] = 5,
        [SVL_TYPE_U16] = 6, [SVL_TYPE_U32] = 7, [SVL_TYPE_F32] = 8, [SVL_TYPE_STR] = 9,
    };
    if (svl_row_shape(row) != NULL) {
        return svl_row_shape(row)->data_type;
    }
    return (row->flags & SVL_ONE_BIT) != 0 ? BOOLEAN : NUMBERS[row->type];
}

size_t svl_row_bytes(const struct svl_parameter *row)
{
    if (svl_row_shape(row) != NULL) {
        return (svl_row_shape(row)->bits + 7u) / 8;
    }
    return row->type == SVL_TYPE_STR ? strlen(row->note) : svl_type_bytes(row->type);
}

size_t svl_row_bits(const struct svl_parameter *row)
{
    if (svl_row_shape(row) != NULL) {
        return svl_row_shape(row)->bits;
    }
    return (row->flags & SVL_ONE_BIT) != 0 ? 1 : 8 * svl_row_bytes(row);
}

uint32_t svl_object_default(const struct svl_model *model, uint16_t index, uint8_t sub)
{
    const struct svl_entry entry = svl_find_object(model, index, sub);
    return entry.row != NULL ? entry.row->factory : 0;
}
