/* What a mailbox protocol answers with. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum svl_mailbox_error {
    SVL_MAILBOX_SERVED,
    SVL_MAILBOX_UNSUPPORTED_PROTOCOL = 2,
    SVL_MAILBOX_INVALID_CHANNEL = 3,
    SVL_MAILBOX_UNSUPPORTED_SERVICE = 4,
    SVL_MAILBOX_INVALID_HEADER = 5,
    SVL_MAILBOX_TOO_SHORT = 6,
    SVL_MAILBOX_INVALID_SIZE = 8,
};

enum svl_coe_service {
    SVL_COE_EMERGENCY = 1,
    SVL_COE_SDO_REQUEST = 2,
    SVL_COE_SDO_RESPONSE = 3,
    SVL_COE_INFORMATION = 8,
};

enum {
    SVL_COE_HEADER_BYTES = 2,
    SVL_COE_SERVICE_SHIFT = 12,
};

/* It starts as zeros. What does not fit is left out. */
struct svl_reply {
    uint8_t *bytes;
    size_t room;
    size_t length; /* 0: there is no answer */
};

static inline size_t svl_reply_left(const struct svl_reply *self)
{
    return self->room - self->length;
}

static inline void svl_reply_number(struct svl_reply *self, uint32_t number, size_t bytes)
{
    for (size_t i = 0; i < bytes && self->length < self->room; i++) {
        self->bytes[self->length++] = (uint8_t)(number >> 8 * i);
    }
}

static inline void svl_reply_bytes(struct svl_reply *self, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        svl_reply_number(self, ((const uint8_t *)bytes)[i], 1);
    }
}

static inline void svl_reply_service(struct svl_reply *self, enum svl_coe_service service)
{
    svl_reply_number(self, (uint32_t)service << SVL_COE_SERVICE_SHIFT, SVL_COE_HEADER_BYTES);
}
