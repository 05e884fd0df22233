/* Mending what both buses have: lists, and the objects that PDOs map. */
#include "host/import/mend.h"
#include "host/import/standard.h"

enum {
    FIRST_OBJECT_INDEX = 0x1000,
    LONGEST_NUMBER_BITS = 32,
};

static uint32_t word_of(struct svl_pdo_entry entry)
{
    return (uint32_t)entry.index << 16 | (uint32_t)entry.sub << 8 | entry.bits;
}

static struct svl_member *mapped_member(struct svl_device *device, struct svl_pdo_entry *entry,
                                        bool is_described)
{
    svl_add_standard_object(device, entry->index);
    const struct svl_object *object = device->objects[entry->index];
    if (object != NULL && object->code != SVL_OBJECT_VARIABLE && entry->sub == 0 &&
        entry->bits > 16) {
        svl_assume(device, entry->line, "a PDO maps %04X:00, which is a count: sub-index 1",
                   entry->index);
        entry->sub = 1;
    } else if (!is_described) {
        svl_assume(device, entry->line, "a PDO maps %04X:%02X, which the dictionary lacks: added",
                   entry->index, entry->sub);
    }
    struct svl_member *member = svl_device_member(device, entry->index, entry->sub);
    return member != NULL ? member : svl_add_used_member(device, entry);
}

static void mend_length(struct svl_device *device, struct svl_member *member,
                        struct svl_pdo_entry entry)
{
    const bool is_number = svl_member_is_number(member);
    if (member->bits != 0) {
        svl_assume(device, entry.line,
                   "a PDO maps %u bits of %04X:%02X, which has %u: any length is taken", entry.bits,
                   entry.index, entry.sub, member->bits);
        device->model.pdo.loose_lengths = true;
    }
    if (entry.bits > (is_number ? LONGEST_NUMBER_BITS : member->bits)) {
        member->type = svl_data_type_sized(entry.bits > LONGEST_NUMBER_BITS ? entry.bits : 0);
        member->bits = entry.bits;
    }
}

uint32_t svl_mend_entry(struct svl_device *device, enum svl_direction direction,
                        struct svl_pdo_entry entry)
{
    if (entry.index < FIRST_OBJECT_INDEX) {
        entry.index = entry.index <= SVL_LAST_DUMMY_INDEX ? entry.index : 0;
        return word_of(entry);
    }
    const bool is_described = svl_device_member(device, entry.index, entry.sub) != NULL;
    struct svl_member *member = mapped_member(device, &entry, is_described);
    if (entry.bits != member->bits) {
        mend_length(device, member, entry);
    }
    const uint16_t flag = direction == SVL_RX ? SVL_RX_PDO : SVL_TX_PDO;
    if (is_described && (member->flags & flag) == 0) {
        svl_assume(device, member->line,
                   "a PDO maps %04X:%02X, which is not marked for it: it is mappable, "
                   "and so is what the standard has as mappable",
                   entry.index, entry.sub);
        device->omits_mappability = true;
    }
    member->flags |= flag;
    if (direction == SVL_RX) {
        member->is_output = true;
        member->only_in_preop = false;
        member->access = member->access == SVL_ACCESS_RO ? SVL_ACCESS_RW : member->access;
    }
    return word_of(entry);
}

void svl_mend_list(struct svl_device *device, struct svl_object *list, uint16_t data_type,
                   size_t capacity)
{
    const size_t highest = svl_object_highest_sub(list);
    list->code = list->code == SVL_OBJECT_VARIABLE ? SVL_OBJECT_RECORD : list->code;
    for (size_t sub = 0; (sub <= capacity || sub <= highest) && sub < SVL_SUB_COUNT; sub++) {
        const struct svl_data_type *type =
            svl_data_type_numbered(sub == 0 ? SVL_DATA_U8 : data_type);
        const bool is_new = list->members[sub] == NULL;
        struct svl_member *member = svl_object_member(device, list, (uint8_t)sub, "", type);
        if (is_new && sub > 0) {
            member->name = svl_arena_format(device->arena, "Entry %zu", sub);
            member->access = list->members[0]->access;
        }
        svl_member_retype(member, type);
        member->factory.raw = svl_type_widen(type->type, (uint32_t)member->factory.raw);
        member->minimum = member->maximum = (struct svl_given){0};
    }
}

void svl_open_list(struct svl_object *list)
{
    for (size_t sub = 0; sub < SVL_SUB_COUNT && list->members[sub] != NULL; sub++) {
        list->members[sub]->access = SVL_ACCESS_RW;
    }
}

void svl_mend_mapping(struct svl_device *device, struct svl_object *mapping, unsigned most_bits)
{
    svl_mend_list(device, mapping, SVL_DATA_U32, 0);
    struct svl_member *head = mapping->members[0];
    const int64_t stated = head->factory.is_given ? head->factory.raw : UINT8_MAX;
    unsigned count = 0;
    for (unsigned bits = 0; count < stated && mapping->members[count + 1] != NULL; count++) {
        struct svl_member *member = mapping->members[count + 1];
        const struct svl_mapped mapped = svl_mapped_of((uint32_t)member->factory.raw);
        bits += mapped.bits;
        if (mapped.bits == 0 || bits > most_bits || svl_configures_pdos(mapped.index)) {
            break;
        }
        member->factory.raw =
            svl_mend_entry(device, svl_is_pdo(mapping->index, SVL_RX) ? SVL_RX : SVL_TX,
                           (struct svl_pdo_entry){.line = member->line,
                                                  .index = mapped.index,
                                                  .sub = mapped.sub,
                                                  .bits = mapped.bits});
    }
    if (head->factory.is_given && count < stated) {
        svl_assume(device, head->line,
                   "%04Xh counts %d entries, of which %u are there and fit: those", mapping->index,
                   (int)stated, count);
    }
    head->factory = svl_given(count);
}
