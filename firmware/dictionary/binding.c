#include "firmware/dictionary/binding.h"

#include <string.h>

#include "firmware/base/maths.h"

float svl_float_from_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

uint32_t svl_float_to_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static uint32_t field_mask(const struct svl_binding *self)
{
    return self->width == 0 ? UINT32_MAX : SVL_BIT(self->width) - 1;
}

static int64_t field(const struct svl_binding *self, int64_t raw)
{
    return self->width == 0 ? raw : ((uint32_t)raw >> self->shift) & field_mask(self);
}

const struct svl_choice *svl_binding_choice(const struct svl_binding *self, int64_t raw)
{
    for (size_t i = 0; i < self->choices->count; i++) {
        if (self->choices->list[i].raw == (int32_t)field(self, raw)) {
            return &self->choices->list[i];
        }
    }
    return NULL;
}

int32_t svl_binding_meaning(const struct svl_binding *self, int64_t raw)
{
    const struct svl_choice *choice = svl_binding_choice(self, raw);
    return choice != NULL ? choice->core : self->choices->otherwise;
}

void svl_binding_store(const struct svl_binding *self, enum svl_type type, int64_t raw, void *area)
{
    const int64_t whole = self->choices != NULL ? svl_binding_meaning(self, raw) : field(self, raw);
    const bool is_float = type == SVL_TYPE_F32;
    const float scaled =
        self->scale * (is_float ? svl_float_from_bits((uint32_t)raw) : svl_counts_to_float(whole));
    const int64_t integer = is_float || self->scale != 1.0f ? svl_round(scaled) : whole;

    void *member = (uint8_t *)area + self->offset;
    switch (self->kind) {
    case SVL_KIND_FLOAT:
        *(float *)member = scaled;
        break;
    case SVL_KIND_BOOL:
        *(bool *)member = integer != 0;
        break;
    case SVL_KIND_INT:
    case SVL_KIND_UNSIGNED:
        *(int32_t *)member = (int32_t)integer;
        break;
    default:
        *(int64_t *)member = integer;
        break;
    }
}

static uint32_t from_measurement(enum svl_type type, float value)
{
    static const struct {
        int32_t lowest;
        uint32_t highest;
    } RANGES[] = {
        [SVL_TYPE_U8] = {0, UINT8_MAX},   [SVL_TYPE_I8] = {INT8_MIN, INT8_MAX},
        [SVL_TYPE_U16] = {0, UINT16_MAX}, [SVL_TYPE_I16] = {INT16_MIN, INT16_MAX},
        [SVL_TYPE_U32] = {0, UINT32_MAX}, [SVL_TYPE_I32] = {INT32_MIN, INT32_MAX},
    };
    if (type >= SVL_TYPE_F32) {
        return svl_float_to_bits(value);
    }
    if (value <= (float)RANGES[type].lowest) {
        return (uint32_t)RANGES[type].lowest;
    }
    if (value >= (float)RANGES[type].highest) {
        return RANGES[type].highest;
    }
    /* A float past the range of svl_round() is whole already. */
    return value >= (float)INT32_MAX ? (uint32_t)value : (uint32_t)svl_round(value);
}

static uint32_t from_choice(const struct svl_choices *choices, int32_t core)
{
    for (size_t i = 0; i < choices->count; i++) {
        if (choices->list[i].core == core) {
            return (uint32_t)choices->list[i].raw;
        }
    }
    return 0;
}

static int64_t load_integer(const struct svl_binding *self, const void *member)
{
    switch (self->kind) {
    case SVL_KIND_BOOL:
        return *(const bool *)member;
    case SVL_KIND_INT:
        return *(const int32_t *)member;
    case SVL_KIND_UNSIGNED:
        return *(const uint32_t *)member;
    case SVL_KIND_LONG:
        return *(const int64_t *)member;
    default:
        return (int32_t)((uint64_t) * (const int64_t *)member >> 32);
    }
}

static uint32_t load_whole(const struct svl_binding *self, enum svl_type type, const void *member)
{
    if (self->kind == SVL_KIND_FLOAT) {
        return from_measurement(type, *(const float *)member / self->scale);
    }
    const int64_t integer = load_integer(self, member);
    if (self->choices != NULL) {
        return from_choice(self->choices, (int32_t)integer);
    }
    if (self->scale != 1.0f || type == SVL_TYPE_F32) {
        return from_measurement(type, svl_counts_to_float(integer) / self->scale);
    }
    return (uint32_t)integer;
}

uint32_t svl_binding_load(const struct svl_binding *self, enum svl_type type, const void *area)
{
    const uint32_t whole = load_whole(self, type, (const uint8_t *)area + self->offset);
    return (whole & field_mask(self)) << self->shift;
}
