/* Conversion between a parameter's raw value and the member that a binding ties it to. */
#pragma once

#include "firmware/base/model.h"

float svl_float_from_bits(uint32_t bits);
uint32_t svl_float_to_bits(float value);

/* The choice that this raw value makes, or NULL if it is not in the binding's list. */
const struct svl_choice *svl_binding_choice(const struct svl_binding *self, int64_t raw);

/* What the raw value means, for a binding with choices. */
int32_t svl_binding_meaning(const struct svl_binding *self, int64_t raw);

/* Set the member, in `area`, from a raw value. */
void svl_binding_store(const struct svl_binding *self, enum svl_type type, int64_t raw, void *area);

/* The member as raw bits. Measurements saturate at the type's range, and counters wrap. */
uint32_t svl_binding_load(const struct svl_binding *self, enum svl_type type, const void *area);
