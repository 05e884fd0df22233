/* The drive's CANopen node on a UART, as if it were alone on a bus behind an slcan adapter. */
#pragma once

#include "boards/mps2-an386/uart.h"
#include "firmware/bus/canopen/slcan.h"
#include "firmware/drive.h"

struct svl_slcan_port {
    struct svl_serial serial;
    struct svl_slcan adapter;
    struct svl_slcan_line line;
    size_t line_length;
};

void svl_slcan_port_open(struct svl_slcan_port *self);

/* Carries frames both ways. True if the node has got one, and so wants svl_drive_poll(). */
bool svl_slcan_port_serve(struct svl_slcan_port *self, struct svl_drive *drive);
