/* A parameter's value as the number on the display, and back. A float is edited in fixed point. */
#include "firmware/dictionary/binding.h"
#include "firmware/panel/parts.h"

enum {
    USUAL_DECIMALS = 3,
    MOST_DECIMALS = 8,
};

static const float FOUR_DIGITS = 999.5f;
static const float NINE_DIGITS = 999999936.0f; /* the last float that has no more */

static uint32_t power(unsigned base, unsigned exponent)
{
    uint32_t result = 1;
    while (exponent-- > 0) {
        result *= base;
    }
    return result;
}

/* Enough for four digits; a measurement about zero would otherwise be all noise. */
static uint8_t decimals_for(const struct svl_parameter *row, float value)
{
    const bool is_plain = value == 0.0f || row->access == SVL_ACCESS_RO;
    uint8_t decimals = 0;
    while (decimals < (is_plain ? USUAL_DECIMALS : MOST_DECIMALS) &&
           fabsf(value) * (float)power(10, decimals) < FOUR_DIGITS) {
        decimals++;
    }
    return decimals;
}

static int64_t shown_value(const struct svl_parameter *row, uint32_t bits, unsigned decimals)
{
    if (row->type != SVL_TYPE_F32) {
        return svl_type_widen(row->type, bits);
    }
    const float scaled = svl_float_from_bits(bits) * (float)power(10, decimals);
    return svl_round(svl_clamp(scaled, -NINE_DIGITS, NINE_DIGITS));
}

struct svl_number svl_editor_read(const struct svl_panel *self, const struct svl_menu_item *item)
{
    const struct svl_entry entry = svl_panel_entry(self, item->row);
    const struct svl_parameter *row = entry.row;
    const uint32_t bits = (uint32_t)svl_dictionary_read(self->dictionary, entry);
    if (item->line->format != SVL_FORMAT_DECIMAL) {
        return (struct svl_number){.value = bits, .base = 16, .least_digits = item->line->count};
    }
    struct svl_number number = {.base = 10, .decimals = item->decimals};
    if (row->type == SVL_TYPE_F32) {
        number.decimals = decimals_for(row, svl_float_from_bits(bits));
    }
    number.value = shown_value(row, bits, number.decimals);
    if (self->layout->pads_with_zeros && row->access != SVL_ACCESS_RO) {
        const bool is_signed = shown_value(row, row->minimum, number.decimals) < 0;
        number.least_digits = (uint8_t)(svl_field_width(self->layout) - (is_signed ? 1 : 0));
    }
    return number;
}

static struct svl_entry entry_of(const struct svl_panel *self)
{
    return svl_panel_entry(self, svl_panel_item(self)->row);
}

void svl_editor_open(struct svl_panel *self)
{
    const struct svl_parameter *row = entry_of(self).row;
    struct svl_number widest = svl_editor_read(self, svl_panel_item(self));
    self->number = widest;
    if (widest.base == 10) {
        const int64_t least = shown_value(row, row->minimum, widest.decimals);
        const int64_t most = shown_value(row, row->maximum, widest.decimals);
        widest.value = -least > most ? least : most;
        self->number.least_digits = (uint8_t)svl_number_digits(widest);
        self->number.may_be_negative = least < 0;
    }
}

/* A decimal digit carries, and stops at the range. Hex digits are switches, each on its own. */
void svl_editor_step(struct svl_panel *self, int direction)
{
    struct svl_number *number = &self->number;
    const int64_t weight = power(number->base, self->cursor);
    if (number->base == 16) {
        const int digit = (int)((uint32_t)number->value / (uint32_t)weight % 16);
        number->value += ((digit + direction + 16) % 16 - digit) * weight;
        return;
    }
    const struct svl_parameter *row = entry_of(self).row;
    const int64_t least = shown_value(row, row->minimum, number->decimals);
    const int64_t most = shown_value(row, row->maximum, number->decimals);
    const int64_t value = number->value + direction * weight;
    number->value = value < least ? least : value > most ? most : value;
}

bool svl_editor_write(struct svl_panel *self, struct svl_entry entry, int64_t raw)
{
    struct svl_dictionary *dictionary = self->dictionary;
    if (svl_dictionary_check(dictionary, entry, raw) != SVL_ACCEPTED) {
        return false;
    }
    svl_dictionary_put_unstored(dictionary, entry, raw);
    const struct svl_parameter *own = entry.row->original != NULL ? entry.row->original : entry.row;
    if ((own->flags & SVL_STORED) != 0) {
        svl_dictionary_note_unsaved(dictionary, entry);
    }
    svl_dictionary_commit(dictionary);
    return true;
}

bool svl_editor_save(struct svl_panel *self)
{
    const struct svl_entry entry = entry_of(self);
    const struct svl_number *number = &self->number;
    int64_t raw = svl_type_widen(entry.row->type, (uint32_t)number->value);
    if (entry.row->type == SVL_TYPE_F32) {
        /* One that was left as it stood keeps the digits that the display has no room for. */
        raw = svl_dictionary_read(self->dictionary, entry);
        if (number->value != shown_value(entry.row, (uint32_t)raw, number->decimals)) {
            raw = svl_float_to_bits((float)(int32_t)number->value /
                                    (float)power(10, number->decimals));
        }
    }
    return svl_editor_write(self, entry, raw);
}
