#include "boards/mps2-an386/modbus_port.h"

_Static_assert((int)SVL_RING_BYTES >= SVL_MODBUS_MAX_FRAME_BYTES, "a reply is queued whole");

void svl_modbus_port_open(struct svl_modbus_port *self, const struct svl_drive *drive)
{
    self->baud = drive->settings->modbus.baud;
    svl_serial_open(&self->serial, &svl_uart_modbus, SVL_IRQ_MODBUS, self->baud);
}

/* The framer takes each piece for a possible start, so bytes wait here until the line pauses. */
static void listen(struct svl_modbus_port *self, int64_t now_ns)
{
    const size_t waiting = svl_ring_size(&self->serial.input);
    const bool pauses = waiting == self->waiting_bytes;
    self->waiting_bytes = waiting;
    if (!pauses) {
        return;
    }
    uint8_t bytes[SVL_RING_BYTES];
    size_t size = 0;
    while (size < waiting && size < svl_rtu_framer_room(&self->framer)) {
        svl_ring_take(&self->serial.input, &bytes[size++]);
    }
    if (size > 0) {
        svl_rtu_framer_put(&self->framer, bytes, size, now_ns);
        self->waiting_bytes -= size;
    }
}

void svl_modbus_port_serve(struct svl_modbus_port *self, struct svl_drive *drive, int64_t now_ns)
{
    listen(self, now_ns);
    if (svl_ring_size(&self->serial.output) > 0) {
        return;
    }
    if (self->baud != drive->settings->modbus.baud) {
        svl_modbus_port_open(self, drive);
    }
    struct svl_rtu_frame frame;
    if (svl_rtu_framer_take(&self->framer, now_ns, &frame) == SVL_RTU_FRAME) {
        svl_modbus_rtu_receive(&drive->modbus, frame.bytes, frame.size);
        frame.size = svl_modbus_rtu_silence(&drive->modbus, &drive->dictionary, frame.bytes);
        svl_ring_add(&self->serial.output, frame.bytes, frame.size);
    }
}
