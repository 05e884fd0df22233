#include "firmware/bus/canopen/mapping.h"

uint8_t svl_can_mapping_follow(struct svl_can_mapping *self, const struct svl_can_node *node,
                               unsigned index)
{
    if (!self->is_made || self->changes != node->dictionary->changes) {
        const bool was_broken = self->is_broken;
        self->is_made = true;
        self->changes = node->dictionary->changes;
        svl_pdo_plan_init(&self->plan, self->slots, SVL_MOST_MAPPED);

        /* Only stored values and presets can get past the rules of a write. */
        self->is_broken =
            svl_pdo_plan_add(&self->plan, node->dictionary, (uint16_t)index) != SVL_ACCEPTED ||
            svl_pdo_plan_bytes(&self->plan) > SVL_CAN_DATA_BYTES;
        if (self->is_broken && !was_broken) {
            svl_can_tell(node, SVL_NOTICE_BAD_MAPPING, (int32_t)index, 0);
        }
    }
    return self->is_broken ? 0 : (uint8_t)svl_pdo_plan_bytes(&self->plan);
}
