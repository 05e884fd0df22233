#include "boards/mps2-an386/uart.h"

enum {
    SENDER_FULL = 1u << 0,
    RECEIVER_FULL = 1u << 1,
    SENDS_AND_RECEIVES = 1u << 0 | 1u << 1,
    INTERRUPTS_ON_RECEIPT = 1u << 3,
    RECEIPT = 1u << 1,
    BELOW_THE_TICK = 0x80,
};

void svl_uart_open(volatile struct svl_uart_registers *uart, int32_t baud)
{
    uart->divider = SVL_CLOCK_HZ / (uint32_t)baud;
    uart->control |= SENDS_AND_RECEIVES;
}

bool svl_uart_get(volatile struct svl_uart_registers *uart, uint8_t *byte)
{
    if ((uart->state & RECEIVER_FULL) == 0) {
        return false;
    }
    *byte = (uint8_t)uart->data;
    return true;
}

void svl_uart_put(volatile struct svl_uart_registers *uart, uint8_t byte)
{
    while ((uart->state & SENDER_FULL) != 0) {
    }
    uart->data = byte;
}

static void print_number(volatile struct svl_uart_registers *uart, int32_t number)
{
    const uint32_t magnitude = number < 0 ? 0 - (uint32_t)number : (uint32_t)number;
    if (number < 0) {
        svl_uart_put(uart, '-');
    }
    uint32_t place = 1;
    while (magnitude / place >= 10) {
        place *= 10;
    }
    for (; place > 0; place /= 10) {
        svl_uart_put(uart, (uint8_t)('0' + magnitude / place % 10));
    }
}

void svl_uart_print(volatile struct svl_uart_registers *uart, const char *label,
                    const int32_t *numbers, size_t count)
{
    for (; *label != '\0'; label++) {
        svl_uart_put(uart, (uint8_t)*label);
    }
    for (size_t i = 0; i < count; i++) {
        svl_uart_put(uart, ' ');
        print_number(uart, numbers[i]);
    }
    svl_uart_put(uart, '\n');
}

bool svl_ring_add(struct svl_ring *self, const void *bytes, size_t count)
{
    if (count > SVL_RING_BYTES - svl_ring_size(self)) {
        return false;
    }
    const unsigned first = self->added;
    for (size_t i = 0; i < count; i++) {
        self->bytes[(first + i) % SVL_RING_BYTES] = ((const uint8_t *)bytes)[i];
    }
    self->added = first + count;
    return true;
}

bool svl_ring_take(struct svl_ring *self, uint8_t *byte)
{
    if (svl_ring_size(self) == 0) {
        return false;
    }
    *byte = self->bytes[self->taken % SVL_RING_BYTES];
    self->taken++;
    return true;
}

void svl_serial_open(struct svl_serial *self, volatile struct svl_uart_registers *uart,
                     unsigned irq, int32_t baud)
{
    self->uart = uart;
    self->irq = irq;
    svl_uart_open(uart, baud);
    uart->control |= INTERRUPTS_ON_RECEIPT;
    svl_irq_priority[irq] = BELOW_THE_TICK;
    svl_irq_enable = 1u << irq;
}

void svl_serial_gather(struct svl_serial *self)
{
    if (self->uart == NULL) {
        return;
    }
    self->uart->interrupts = RECEIPT;
    uint8_t byte = 0;
    while (svl_ring_size(&self->input) < SVL_RING_BYTES && svl_uart_get(self->uart, &byte)) {
        svl_ring_add(&self->input, &byte, 1);
    }
}

void svl_serial_pump(struct svl_serial *self)
{
    uint8_t byte = 0;
    while (svl_ring_size(&self->output) > 0 && (self->uart->state & SENDER_FULL) == 0) {
        svl_ring_take(&self->output, &byte);
        self->uart->data = byte;
    }
    if ((self->uart->state & RECEIVER_FULL) != 0) {
        svl_irq_raise = 1u << self->irq;
    }
}
