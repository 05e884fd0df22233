#include "firmware/bus/pdo_plan.h"

#include <string.h>

#include "firmware/bus/bits.h"
#include "firmware/dictionary/commands.h"
#include "firmware/dictionary/octets.h"
#include "firmware/dictionary/reading.h"
#include "firmware/dictionary/rules.h"

enum {
    MODE_INDEX = 0x6060
};

void svl_pdo_plan_init(struct svl_pdo_plan *self, struct svl_pdo_slot *slots, size_t capacity)
{
    *self = (struct svl_pdo_plan){.slots = slots, .capacity = capacity};
}

enum svl_refusal svl_pdo_plan_add(struct svl_pdo_plan *self,
                                  const struct svl_dictionary *dictionary, uint16_t pdo)
{
    const uint32_t count = svl_object_value(dictionary, pdo, 0);
    const enum svl_refusal refusal = svl_pdo_judge_members(dictionary, pdo, count);
    if (refusal != SVL_ACCEPTED) {
        return refusal;
    }
    for (uint32_t sub = 1; sub <= count; sub++) {
        const struct svl_mapped mapped = svl_mapped_of(svl_object_value(dictionary, pdo, sub));
        if (!svl_is_padding(mapped)) {
            if (self->count == self->capacity) {
                return SVL_REFUSED_PDO_TOO_LONG;
            }
            const struct svl_entry entry =
                svl_find_object(dictionary->model, mapped.index, mapped.sub);
            self->slots[self->count++] = (struct svl_pdo_slot){
                .entry = entry,
                .first_bit = (uint16_t)self->bits,
                .bits = mapped.bits,
                .is_command = svl_row_is_command(entry.row),
                .is_plain_command = svl_command_is_plain(dictionary->model, entry.row),
                .is_plain_monitor = svl_monitor_is_plain(entry.row),
            };
            const enum svl_signal_reach reach = svl_row_reach(entry.row);
            self->reach = reach > self->reach ? reach : self->reach;
        }
        self->bits += mapped.bits;
    }
    return SVL_ACCEPTED;
}

static bool is_bit(const struct svl_parameter *row)
{
    return row != NULL && (row->flags & SVL_ONE_BIT) != 0;
}

static bool follows(const struct svl_pdo_slot *slot, const struct svl_pdo_slot *before)
{
    return slot->entry.row->index == before->entry.row->index &&
           slot->entry.row->sub == before->entry.row->sub + 1 &&
           slot->first_bit == before->first_bit + 1;
}

uint16_t svl_pdo_plan_split_object(const struct svl_pdo_plan *self, const struct svl_model *model)
{
    for (size_t i = 0; i < self->count; i++) {
        const struct svl_pdo_slot *slot = &self->slots[i];
        const struct svl_parameter *row = slot->entry.row;
        if (!is_bit(row) || row->sub == 0) {
            continue;
        }
        const bool is_first = !is_bit(svl_find_object(model, row->index, row->sub - 1).row);
        const bool is_last = !is_bit(svl_find_object(model, row->index, row->sub + 1).row);
        if (!(is_first || (i > 0 && follows(slot, slot - 1))) ||
            !(is_last || (i + 1 < self->count && follows(slot + 1, slot)))) {
            return row->index;
        }
    }
    return 0;
}

static void complain_once(struct svl_pdo_slot *slot, const struct svl_dictionary *dictionary,
                          enum svl_event_code code, enum svl_refusal refusal, int64_t raw)
{
    if (!slot->has_complained) {
        slot->has_complained = true;
        const int32_t row = svl_row_number(dictionary->model, slot->entry.row);
        svl_events_post(dictionary->events,
                        (struct svl_event){code, slot->entry.axis, {row, refusal, (int32_t)raw}});
    }
}

static bool take_command(struct svl_pdo_slot *slot, struct svl_dictionary *dictionary, int64_t raw)
{
    const struct svl_parameter *row = slot->entry.row;
    const enum svl_refusal refusal = svl_judge_value(row, raw);
    if (refusal != SVL_ACCEPTED) {
        complain_once(slot, dictionary, SVL_EVENT_PDO_VALUE_IGNORED, refusal, raw);
        return false;
    }
    if (row->effect >= SVL_EFFECT_INERT && raw != svl_type_widen(row->type, row->factory)) {
        complain_once(slot, dictionary, SVL_EVENT_WRITE_HAS_NO_USE, refusal, raw);
    }
    svl_dictionary_command(dictionary, slot->entry, raw);
    return true;
}

static void unpack_octets(const struct svl_pdo_slot *slot, struct svl_dictionary *dictionary,
                          const uint8_t *bytes)
{
    uint8_t value[UINT8_MAX / 8];
    const size_t count = slot->bits / 8;
    for (size_t i = 0; i < count; i++) {
        value[i] = (uint8_t)svl_get_bits(bytes, slot->first_bit + 8 * i, 8);
    }
    svl_octets_write(dictionary, slot->entry.row, (struct svl_octets){value, count});
}

static void pack_octets(const struct svl_pdo_slot *slot, const struct svl_dictionary *dictionary,
                        uint8_t *bytes)
{
    const struct svl_octets value = svl_octets_read(dictionary, slot->entry.row);
    for (size_t i = 0; i < value.count && i < slot->bits / 8; i++) {
        svl_put_bits(bytes, slot->first_bit + 8 * i, 8, value.bytes[i]);
    }
}

void svl_pdo_unpack(struct svl_pdo_plan *self, struct svl_dictionary *dictionary,
                    const uint8_t *bytes)
{
    self->bad_modes = 0;
    for (size_t i = 0; i < self->count; i++) {
        struct svl_pdo_slot *slot = &self->slots[i];
        if (slot->entry.row->type == SVL_TYPE_STR) {
            unpack_octets(slot, dictionary, bytes);
            continue;
        }
        const uint32_t bits = svl_get_bits(bytes, slot->first_bit, slot->bits);
        if (slot->is_plain_command && svl_commands_take(dictionary, &slot->entry, bits)) {
            continue;
        }
        if (slot->is_command) {
            const struct svl_parameter *row = slot->entry.row;
            if (!take_command(slot, dictionary, svl_type_widen(row->type, bits)) &&
                row->index == MODE_INDEX) {
                self->bad_modes |= 1u << slot->entry.axis;
            }
        } else if (!atomic_load_explicit(&self->takes_settings, memory_order_relaxed)) {
            slot->latest = bits;
            atomic_store_explicit(&self->has_new_settings, true, memory_order_release);
        }
    }
}

void svl_pdo_apply_settings(struct svl_pdo_plan *self, struct svl_dictionary *dictionary)
{
    if (!atomic_load(&self->has_new_settings)) {
        return;
    }
    atomic_store(&self->takes_settings, true);
    atomic_store(&self->has_new_settings, false);
    for (size_t i = 0; i < self->count; i++) {
        struct svl_pdo_slot *slot = &self->slots[i];
        const int64_t raw = svl_type_widen(slot->entry.row->type, slot->latest);
        if (slot->is_command || raw == svl_dictionary_read(dictionary, slot->entry)) {
            continue;
        }
        const enum svl_refusal refusal = svl_dictionary_judge(dictionary, slot->entry, raw);
        if (refusal == SVL_ACCEPTED) {
            svl_dictionary_put_unstored(dictionary, slot->entry, raw);
        } else {
            complain_once(slot, dictionary, SVL_EVENT_PDO_VALUE_IGNORED, refusal, raw);
        }
    }
    atomic_store(&self->takes_settings, false);
    svl_dictionary_commit(dictionary);
}

void svl_pdo_pack(const struct svl_pdo_plan *self, const struct svl_dictionary *dictionary,
                  uint8_t *bytes)
{
    memset(bytes, 0, svl_pdo_plan_bytes(self));
    struct svl_reading reading;
    svl_reading_begin(&reading, dictionary, self->reach);
    const struct svl_pdo_slot *end = self->slots + self->count;
    for (unsigned axis = 0; axis < svl_axis_count(dictionary->model); axis++) {
        for (const struct svl_pdo_slot *slot = self->slots; slot < end; slot++) {
            if (slot->entry.row->type == SVL_TYPE_STR) {
                pack_octets(slot, dictionary, bytes);
            } else if (slot->entry.axis == axis) {
                const uint32_t bits = slot->is_plain_monitor
                                          ? svl_reading_plain_bits(&reading, &slot->entry)
                                          : svl_reading_bits(&reading, &slot->entry);
                svl_put_bits(bytes, slot->first_bit, slot->bits, bits);
            }
        }
    }
}
