/* The line settings of a serial device or a pty, at any baud rate. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "firmware/base/settings.h"

struct svl_serial_settings {
    uint32_t baud;
    enum svl_serial_format format;
};

/* Bytes pass unchanged, with no echo and no flow control. On failure, errno says why. */
bool svl_terminal_set_raw(int descriptor, struct svl_serial_settings settings);

/* 0 if it cannot be read. */
uint32_t svl_terminal_baud(int descriptor);

void svl_terminal_stop_echo(int descriptor);

/* Discards what waits to be read, and lifts an exclusive hold or a stop of the output. */
void svl_terminal_release(int descriptor);

/* "8N1" */
const char *svl_serial_format_name(enum svl_serial_format format);

/* How long so many characters take on the wire. */
int64_t svl_serial_time_ns(struct svl_serial_settings settings, double characters);

/* The silence that ends a Modbus RTU frame, before which nobody else may send. */
int64_t svl_serial_silence_ns(struct svl_serial_settings settings);
