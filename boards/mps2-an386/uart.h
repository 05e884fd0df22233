/* The board's UARTs, which know only 8N1 and hold one byte each way. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "boards/mps2-an386/chip.h"

enum {
    SVL_UART_USUAL_BAUD = 115200,
    SVL_RING_BYTES = 256,
};

void svl_uart_open(volatile struct svl_uart_registers *uart, int32_t baud);

/* False if no byte has come. */
bool svl_uart_get(volatile struct svl_uart_registers *uart, uint8_t *byte);

/* These two wait for the line. The second sends a line: the label, and each number after a space.
 */
void svl_uart_put(volatile struct svl_uart_registers *uart, uint8_t byte);
void svl_uart_print(volatile struct svl_uart_registers *uart, const char *label,
                    const int32_t *numbers, size_t count);

/* One side adds and the other takes. Zeroed, it is empty. */
struct svl_ring {
    uint8_t bytes[SVL_RING_BYTES];
    atomic_uint added;
    atomic_uint taken;
};

static inline size_t svl_ring_size(const struct svl_ring *self)
{
    return self->added - self->taken;
}

/* All of the bytes, or else none and false. */
bool svl_ring_add(struct svl_ring *self, const void *bytes, size_t count);
bool svl_ring_take(struct svl_ring *self, uint8_t *byte);

/* A UART for a bus, which never makes the main loop wait. */
struct svl_serial {
    volatile struct svl_uart_registers *uart;
    unsigned irq;
    struct svl_ring input;
    struct svl_ring output;
};

void svl_serial_open(struct svl_serial *self, volatile struct svl_uart_registers *uart,
                     unsigned irq, int32_t baud);

/* From its interrupt. */
void svl_serial_gather(struct svl_serial *self);

/* From the main loop: sends what the line will take, and asks for a byte that found no room. */
void svl_serial_pump(struct svl_serial *self);
