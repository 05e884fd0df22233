/*
 * The serial port behind an option such as --modbus-rtu PATH: the device at PATH if there is one,
 * or else a pty that is linked there. A device that is unplugged is opened again when it returns.
 */
#pragma once

#include "host/base/log.h"
#include "host/links/link.h"
#include "host/links/pty.h"

struct svl_serial_port {
    const char *path;
    struct svl_log *log;
    struct svl_serial_settings settings;
    bool is_pty;
    struct svl_pty pty;
    int descriptor; /* -1 while a device is away */
    int64_t retry_ns;
    int64_t sent_ns; /* until then a device is still sending */
};

/* The path must outlive the port. */
bool svl_serial_port_open(struct svl_serial_port *self, const char *path,
                          struct svl_serial_settings settings, struct svl_log *log,
                          struct svl_error *error);

void svl_serial_port_watch(const struct svl_serial_port *self, struct svl_watch *watch,
                           bool wants_bytes);

/* Call after each wait and its read. A device tells nothing of its clients. */
struct svl_pty_news svl_serial_port_look(struct svl_serial_port *self,
                                         const struct svl_watch *watch);

/* What has arrived; 0 if nothing has. */
size_t svl_serial_port_read(struct svl_serial_port *self, uint8_t *bytes, size_t room);

/* As on a wire, bytes that nobody takes are lost. */
void svl_serial_port_write(struct svl_serial_port *self, const uint8_t *bytes, size_t size);

/* The rate at which the bytes that are read were sent. */
uint32_t svl_serial_port_baud(const struct svl_serial_port *self);

/* Takes these settings, if they are new, once the last reply has left. Call at every turn. */
void svl_serial_port_follow(struct svl_serial_port *self, struct svl_serial_settings settings);

void svl_serial_port_close(struct svl_serial_port *self);
