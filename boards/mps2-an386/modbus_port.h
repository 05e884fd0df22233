/* The drive's Modbus RTU station on a UART. */
#pragma once

#include "boards/mps2-an386/uart.h"
#include "firmware/bus/modbus/framer.h"
#include "firmware/drive.h"

struct svl_modbus_port {
    struct svl_serial serial;
    struct svl_rtu_framer framer;
    size_t waiting_bytes; /* in the UART's input, at the last look */
    int32_t baud;
};

void svl_modbus_port_open(struct svl_modbus_port *self, const struct svl_drive *drive);

/* Once a millisecond, ahead of svl_drive_poll(). It answers at most one request. */
void svl_modbus_port_serve(struct svl_modbus_port *self, struct svl_drive *drive, int64_t now_ns);
