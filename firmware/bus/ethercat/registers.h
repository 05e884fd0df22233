/* The slave controller's registers as numbers. */
#pragma once

#include <stdbool.h>

#include "firmware/base/bytes.h"
#include "firmware/base/esc.h"

static inline uint32_t svl_register_read(const struct svl_esc_port *port, uint16_t address,
                                         size_t bytes)
{
    uint8_t value[4] = {0};
    port->read(port->context, address, value, bytes);
    return svl_get_le32(value);
}

static inline void svl_register_write(const struct svl_esc_port *port, uint16_t address,
                                      size_t bytes, uint32_t number)
{
    uint8_t value[4];
    svl_put_le32(value, number);
    port->write(port->context, address, value, bytes);
}

static inline uint16_t svl_sm_register(enum svl_sync_manager number, unsigned offset)
{
    return (uint16_t)(SVL_ESC_SYNC_MANAGERS + SVL_SM_REGISTER_BYTES * number + offset);
}

static inline bool svl_sm_has(const struct svl_esc_port *port, enum svl_sync_manager number,
                              unsigned offset, uint8_t bit)
{
    return (svl_register_read(port, svl_sm_register(number, offset), 1) & bit) != 0;
}

static inline void svl_sm_control(const struct svl_esc_port *port, enum svl_sync_manager number,
                                  uint8_t bits)
{
    svl_register_write(port, svl_sm_register(number, SVL_SM_PDI_CONTROL), 1, bits);
}
