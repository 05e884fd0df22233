#include "firmware/bus/canopen/emcy.h"

/* The newest is at sub-index 1, and pushes the others along. */
static void remember(struct svl_dictionary *dictionary, uint32_t newest)
{
    const struct svl_entry head = svl_find_object(dictionary->model, SVL_ERROR_FIELD_INDEX, 0);
    if (head.row == NULL) {
        return;
    }
    const int64_t count = svl_dictionary_read(dictionary, head);
    int64_t carried = newest;
    for (int sub = 1; sub <= count + 1 && sub < UINT8_MAX; sub++) {
        const struct svl_entry entry =
            svl_find_object(dictionary->model, SVL_ERROR_FIELD_INDEX, (uint8_t)sub);
        if (entry.row == NULL) {
            return;
        }
        const int64_t older = svl_dictionary_read(dictionary, entry);
        svl_dictionary_show(dictionary, entry, carried);
        svl_dictionary_show(dictionary, head, sub);
        carried = older;
    }
}

void svl_emcy_add(struct svl_emcy *self, struct svl_can_node *node, struct svl_emergency emergency)
{
    if (emergency.error_code != SVL_ERROR_RESET) {
        remember(node->dictionary, (uint32_t)emergency.alarm_number << 16 | emergency.error_code);
    }
    svl_emergencies_add(&self->waiting, emergency);
}

void svl_emcy_poll(struct svl_emcy *self, struct svl_can_node *node)
{
    const struct svl_canopen_settings *settings = node->settings;
    if (!svl_cob_is_in_use(settings->emcy_cob_id)) {
        self->waiting.count = 0;
    }
    struct svl_can_frame frame = {.id = svl_cob_identifier(settings->emcy_cob_id),
                                  .size = SVL_EMERGENCY_BYTES};
    while (node->state != SVL_NMT_STOPPED && node->now_us >= self->inhibited_until_us &&
           svl_can_has_room(node) && svl_emergencies_take(&self->waiting, frame.data)) {
        svl_can_send(node, &frame);
        self->inhibited_until_us = node->now_us + svl_inhibit_us(settings->emcy_inhibit_100us);
    }
}
