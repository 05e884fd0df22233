/* Modbus RTU on a serial device or a pty, with every drive of the machine as a station. */
#pragma once

#include "host/serve/clock.h"

/* The path must outlive the link. */
bool svl_modbus_rtu_link_open(struct svl_server_link *link, const char *path,
                              struct svl_clock *clock, struct svl_error *error);
