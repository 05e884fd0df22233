#include "firmware/bus/emergency.h"

#include <string.h>

#include "firmware/base/bytes.h"

enum {
    ANY_ERROR = 1u << 0,
    CURRENT = 1u << 1,
    VOLTAGE = 1u << 2,
    TEMPERATURE = 1u << 3,
    COMMUNICATION = 1u << 4,
    PROFILE = 1u << 5,
    MAKER = 1u << 7,
};

static const struct {
    uint16_t first;
    uint16_t last;
    uint8_t bit;
} CLASSES[] = {
    {0x2000, 0x2FFF, CURRENT},       {0x3000, 0x3FFF, VOLTAGE}, {0x4000, 0x4FFF, TEMPERATURE},
    {0x8100, 0x82FF, COMMUNICATION}, {0x8300, 0x8FFF, PROFILE}, {0xFF00, 0xFFFF, MAKER},
};

uint8_t svl_error_register_bits(uint16_t error_code)
{
    for (size_t i = 0; i < sizeof CLASSES / sizeof *CLASSES; i++) {
        if (error_code >= CLASSES[i].first && error_code <= CLASSES[i].last) {
            return ANY_ERROR | CLASSES[i].bit;
        }
    }
    return ANY_ERROR;
}

static void drop_oldest(struct svl_emergencies *self)
{
    self->count--;
    memmove(self->queue, self->queue + 1, self->count * sizeof *self->queue);
}

void svl_emergencies_add(struct svl_emergencies *self, struct svl_emergency emergency)
{
    if (self->count == SVL_EMERGENCY_QUEUE_SIZE) {
        drop_oldest(self);
    }
    self->queue[self->count++] = emergency;
}

bool svl_emergencies_take(struct svl_emergencies *self, uint8_t bytes[SVL_EMERGENCY_BYTES])
{
    if (self->count == 0) {
        return false;
    }
    const struct svl_emergency *oldest = self->queue;
    memset(bytes, 0, SVL_EMERGENCY_BYTES);
    svl_put_le16(bytes, oldest->error_code);
    bytes[2] = oldest->error_register;
    bytes[3] = oldest->axis;
    svl_put_le16(bytes + 4, oldest->alarm_number);
    drop_oldest(self);
    return true;
}
