#include "firmware/base/events.h"

void svl_events_post(struct svl_events *self, struct svl_event event)
{
    /* The slot is claimed before it is filled, so a tick that cuts in gets the next one. */
    unsigned slot = atomic_load(&self->posted);
    do {
        if (slot - atomic_load(&self->taken) >= SVL_EVENT_RING_SIZE) {
            atomic_fetch_add(&self->dropped, 1);
            return;
        }
    } while (!atomic_compare_exchange_weak(&self->posted, &slot, slot + 1));
    self->ring[slot % SVL_EVENT_RING_SIZE] = event;
}

bool svl_events_take(struct svl_events *self, struct svl_event *event)
{
    const unsigned slot = atomic_load(&self->taken);
    if (slot == atomic_load(&self->posted)) {
        return false;
    }
    *event = self->ring[slot % SVL_EVENT_RING_SIZE];
    atomic_store(&self->taken, slot + 1);
    return true;
}
