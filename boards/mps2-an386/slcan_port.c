#include "boards/mps2-an386/slcan_port.h"

#include <string.h>

void svl_slcan_port_open(struct svl_slcan_port *self)
{
    svl_serial_open(&self->serial, &svl_uart_slcan, SVL_IRQ_SLCAN, SVL_UART_USUAL_BAUD);
}

static bool has_room(const struct svl_slcan_port *self)
{
    return svl_ring_size(&self->serial.output) <= SVL_RING_BYTES - SVL_SLCAN_LINE_BYTES;
}

static void say(struct svl_slcan_port *self, struct svl_slcan_line line)
{
    svl_ring_add(&self->serial.output, line.text, strlen(line.text));
}

/* A line that is too long is cut, and then too long for any command. */
static bool has_whole_line(struct svl_slcan_port *self)
{
    for (uint8_t byte = 0; svl_ring_take(&self->serial.input, &byte);) {
        if (byte == SVL_SLCAN_END) {
            self->line.text[self->line_length] = '\0';
            self->line_length = 0;
            return true;
        }
        const bool is_line_feed = byte == '\n' && self->line_length == 0;
        if (!is_line_feed && self->line_length < sizeof self->line.text - 1) {
            self->line.text[self->line_length++] = (char)(byte != 0 ? byte : '?');
        }
    }
    return false;
}

/* At another bit rate, neither side hears the other. */
static bool rates_agree(const struct svl_slcan_port *self, const struct svl_drive *drive)
{
    return self->adapter.bit_rate == 0 ||
           self->adapter.bit_rate == drive->settings->canopen.bit_rate;
}

bool svl_slcan_port_serve(struct svl_slcan_port *self, struct svl_drive *drive)
{
    struct svl_canopen *canopen = drive->canopen;
    struct svl_can_frame frame;
    while (has_room(self) && svl_can_queue_take(&canopen->node.outbox, &frame)) {
        if (rates_agree(self, drive)) {
            say(self, svl_slcan_tell(&self->adapter, &frame, drive->uptime_ms));
        }
    }
    if (!has_room(self) || !has_whole_line(self)) {
        return false;
    }
    const struct svl_slcan_outcome outcome = svl_slcan_obey(&self->adapter, self->line.text);
    say(self, outcome.answer);
    return outcome.sends && rates_agree(self, drive) &&
           svl_canopen_receive(canopen, &outcome.frame);
}
