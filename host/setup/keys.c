#include "host/setup/keys.h"

#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/rules.h"
#include "host/base/number.h"

static const struct {
    const char *name;
    int64_t minimum;
    int64_t maximum;
} integer_types[] = {
    [SVL_TYPE_U8] = {"u8", 0, UINT8_MAX},    [SVL_TYPE_I8] = {"i8", INT8_MIN, INT8_MAX},
    [SVL_TYPE_U16] = {"u16", 0, UINT16_MAX}, [SVL_TYPE_I16] = {"i16", INT16_MIN, INT16_MAX},
    [SVL_TYPE_U32] = {"u32", 0, UINT32_MAX}, [SVL_TYPE_I32] = {"i32", INT32_MIN, INT32_MAX},
};

bool svl_split_axis(const struct svl_model *model, const char *text, struct svl_axis_name *split,
                    struct svl_error *error)
{
    const char *at = strchr(text, '@');
    *split = (struct svl_axis_name){.has_axis = at != NULL};
    (void)snprintf(split->name, sizeof split->name, "%.*s", (int)strcspn(text, "@"), text);
    int64_t axis = 0;
    if (at != NULL && !svl_parse_integer(at + 1, &axis, error)) {
        return svl_fail(error, "\"%.100s\" needs the number of an axis after the @", text);
    }
    if (axis < 0 || axis >= model->axis_count) {
        return svl_fail(error,
                        "\"%.100s\": %s has no axis %" PRId64 "; axes count from 0, and it "
                        "has %u",
                        text, model->name, axis, model->axis_count);
    }
    split->axis = (unsigned)axis;
    return true;
}

/* Reads 6040, 0x6040 or 6040h, and returns what follows; NULL if there is no such number. */
static const char *scan_hex(const char *text, unsigned long limit, unsigned long *value)
{
    if (!isxdigit((unsigned char)*text)) {
        return NULL;
    }
    char *end = NULL;
    *value = strtoul(text, &end, 16);
    return *value > limit ? NULL : end + (tolower((unsigned char)*end) == 'h');
}

bool svl_key_address(const char *name, uint16_t *index, uint8_t *sub)
{
    unsigned long numbers[2] = {0};
    const char *rest = scan_hex(name, UINT16_MAX, &numbers[0]);
    if (rest != NULL && *rest == ':') {
        rest = scan_hex(rest + 1, UINT8_MAX, &numbers[1]);
    }
    *index = (uint16_t)numbers[0];
    *sub = (uint8_t)numbers[1];
    return rest != NULL && *rest == '\0';
}

struct svl_entry svl_key_lookup(const struct svl_model *model, const char *name)
{
    for (size_t i = 0; i < model->parameter_count; i++) {
        if (svl_names_match(model->parameters[i].key, name)) {
            return (struct svl_entry){.row = &model->parameters[i]};
        }
    }
    uint16_t index = 0;
    uint8_t sub = 0;
    return svl_key_address(name, &index, &sub) ? svl_find_object(model, index, sub)
                                               : (struct svl_entry){0};
}

void svl_key_offer_all(const struct svl_model *model, struct svl_nearest *nearest)
{
    const bool wants_object = strchr(nearest->wanted, ':') != NULL && model->object_count > 0;
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        if (!wants_object) {
            svl_nearest_offer(nearest, entry.row->key);
        } else if ((entry.row->flags & SVL_HAS_OBJECT) != 0) {
            char object[sizeof "6040:00"];
            (void)snprintf(object, sizeof object, "%04X:%02X", svl_entry_index(model, entry),
                           entry.row->sub);
            svl_nearest_offer(nearest, object);
        }
    }
}

bool svl_key_find(const struct svl_model *model, const char *key, struct svl_entry *entry,
                  struct svl_error *error)
{
    struct svl_axis_name split;
    if (!svl_split_axis(model, key, &split, error)) {
        return false;
    }
    *entry = svl_key_lookup(model, split.name);
    if (entry->row == NULL) {
        struct svl_nearest nearest = {.wanted = split.name};
        svl_key_offer_all(model, &nearest);
        svl_nearest_explain(&nearest, "parameter", error);
        return false;
    }
    if (split.has_axis && entry->axis != 0 && entry->axis != split.axis) {
        return svl_fail(error, "\"%.100s\": that object belongs to axis %u", key, entry->axis);
    }
    if (split.axis != 0 && (entry->row->flags & SVL_PER_AXIS) == 0) {
        return svl_fail(error, "%s belongs to the whole drive; leave out the @%u", entry->row->key,
                        split.axis);
    }
    entry->axis = split.has_axis ? (uint8_t)split.axis : entry->axis;
    return true;
}

bool svl_key_find_on(const struct svl_model *model, const char *key, unsigned axis,
                     struct svl_entry *entry, struct svl_error *error)
{
    if (!svl_key_find(model, key, entry, error)) {
        return false;
    }
    if (entry->axis == 0 && strchr(key, '@') == NULL && (entry->row->flags & SVL_PER_AXIS) != 0) {
        entry->axis = (uint8_t)axis;
    }
    return true;
}

struct svl_key_text svl_key_name(const struct svl_model *model, struct svl_entry entry)
{
    struct svl_key_text name;
    if (entry.axis > 0 && model->axis_count > 1) {
        (void)snprintf(name.text, sizeof name.text, "%s@%u", entry.row->key, entry.axis);
    } else {
        (void)snprintf(name.text, sizeof name.text, "%s", entry.row->key);
    }
    return name;
}

static bool misfit(const struct svl_parameter *row, double number, struct svl_error *error)
{
    return svl_fail(error, "%s: %.15g does not fit its type, %s; use %s to %s", row->key, number,
                    row->type == SVL_TYPE_F32 ? "f32" : integer_types[row->type].name,
                    svl_key_format(row, svl_type_widen(row->type, row->minimum)).text,
                    svl_key_format(row, svl_type_widen(row->type, row->maximum)).text);
}

bool svl_key_from_number(const struct svl_parameter *row, double number, int64_t *raw,
                         struct svl_error *error)
{
    if (row->type == SVL_TYPE_STR) {
        return svl_fail(error,
                        row->access == SVL_ACCESS_RO
                            ? "%s is read-only text"
                            : "%s is no number of 32 bits or fewer; only an SDO can write it",
                        row->key);
    }
    if (row->type == SVL_TYPE_F32) {
        if (!(fabs(number) <= FLT_MAX)) {
            return misfit(row, number, error);
        }
        *raw = svl_float_to_bits((float)number);
        return true;
    }
    if (number != floor(number)) {
        return svl_fail(error, "%s: %.15g is not a whole number; values are raw%s%s", row->key,
                        number, row->unit[0] != '\0' ? ", in units of " : "", row->unit);
    }
    if (number < (double)integer_types[row->type].minimum ||
        number > (double)integer_types[row->type].maximum) {
        return misfit(row, number, error);
    }
    *raw = (int64_t)number;
    return true;
}

bool svl_key_parse(const struct svl_parameter *row, const char *text, int64_t *raw,
                   struct svl_error *error)
{
    double number = 0;
    if (row->type != SVL_TYPE_STR && !svl_parse_number(text, &number, error)) {
        return svl_fail(error, "%s: %s", row->key, error->message);
    }
    const bool is_bits = row->type < SVL_TYPE_F32 && strpbrk(text, "xXhH") != NULL;
    if (is_bits && number >= 0 && number < ldexp(1, 8 * (int)svl_type_bytes(row->type))) {
        number = (double)svl_type_widen(row->type, (uint32_t)number);
    }
    return svl_key_from_number(row, number, raw, error);
}

static void list_choices(const struct svl_parameter *row, struct svl_error *error)
{
    const struct svl_binding *binding = row->bindings;
    if (binding->choices == NULL || binding->width != 0) {
        return;
    }
    for (size_t i = 0; i < binding->choices->count; i++) {
        const struct svl_choice *choice = &binding->choices->list[i];
        svl_error_append(error, "%s%" PRId32 " (%s)", i == 0 ? "; use " : ", ", choice->raw,
                         choice->name);
    }
}

bool svl_key_check_stored(const struct svl_parameter *row, int64_t raw, struct svl_error *error)
{
    if (row->access == SVL_ACCESS_RO) {
        return svl_fail(error, "%s (%s) is read-only", row->key, row->name);
    }
    const enum svl_refusal refusal = svl_judge_value(row, raw);
    if (refusal == SVL_ACCEPTED) {
        return true;
    }
    svl_fail(error, "%s (%s): %s is ", row->key, row->name, svl_key_format(row, raw).text);
    if (refusal == SVL_REFUSED_NOT_A_CHOICE) {
        svl_error_append(error, "not one of its choices");
        list_choices(row, error);
    } else {
        svl_error_append(error, "out of range; use %s to %s",
                         svl_key_format(row, svl_type_widen(row->type, row->minimum)).text,
                         svl_key_format(row, svl_type_widen(row->type, row->maximum)).text);
    }
    return false;
}

double svl_key_number(const struct svl_parameter *row, int64_t raw)
{
    return row->type == SVL_TYPE_F32 ? (double)svl_float_from_bits((uint32_t)raw) : (double)raw;
}

struct svl_key_text svl_key_format(const struct svl_parameter *row, int64_t raw)
{
    struct svl_key_text value;
    if (row->type == SVL_TYPE_STR) {
        (void)snprintf(value.text, sizeof value.text, "%s", row->note);
    } else if (row->type != SVL_TYPE_F32) {
        (void)snprintf(value.text, sizeof value.text, "%" PRId64, raw);
    } else {
        const float number = svl_float_from_bits((uint32_t)raw);
        int digits = FLT_DIG;
        do {
            (void)snprintf(value.text, sizeof value.text, "%.*g", digits, number);
        } while (strtof(value.text, NULL) != number && ++digits <= FLT_DECIMAL_DIG);
    }
    return value;
}
