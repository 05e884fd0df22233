/* CAN frames in the order of their coming. A zeroed queue is an empty one. */
#pragma once

#include <stddef.h>

#include "firmware/base/can.h"

enum {
    SVL_CAN_QUEUE_FRAMES = 32
};

struct svl_can_queue {
    struct svl_can_frame frames[SVL_CAN_QUEUE_FRAMES];
    uint8_t first;
    uint8_t count;
};

/* The frame that has so many ahead of it, or NULL. */
static inline const struct svl_can_frame *svl_can_queue_at(const struct svl_can_queue *self,
                                                           unsigned place)
{
    return place < self->count ? &self->frames[(self->first + place) % SVL_CAN_QUEUE_FRAMES] : NULL;
}

/* False if there is no room. */
static inline bool svl_can_queue_add(struct svl_can_queue *self, const struct svl_can_frame *frame)
{
    if (self->count == SVL_CAN_QUEUE_FRAMES) {
        return false;
    }
    self->frames[(self->first + self->count++) % SVL_CAN_QUEUE_FRAMES] = *frame;
    return true;
}

static inline bool svl_can_queue_take(struct svl_can_queue *self, struct svl_can_frame *frame)
{
    if (self->count == 0) {
        return false;
    }
    *frame = self->frames[self->first];
    self->first = (self->first + 1) % SVL_CAN_QUEUE_FRAMES;
    self->count--;
    return true;
}
