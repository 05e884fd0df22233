/*
 * The RS-485 line behind a Modbus link: it carries one request and its reply at a time.
 *
 * A request is executed at once. Its reply is held back for as long as both frames would take on
 * the wire, in real time; or until the cycle that the request set off has passed, in lock-step.
 */
#pragma once

#include "firmware/bus/modbus/framer.h"
#include "host/base/monotonic.h"
#include "host/links/terminal.h"
#include "host/serve/clock.h"

enum {
    SVL_MODBUS_MAX_STATIONS = 247
};

struct svl_modbus_line {
    struct svl_clock *clock;
    bool is_physical; /* the frames take their time by themselves */
    bool busy;
    struct svl_moment due;
    struct svl_rtu_frame reply; /* of size 0 if no station answered */
};

/* Fails if a drive has no Modbus map, or if there are too many. */
bool svl_modbus_line_check(const struct svl_machine *machine, struct svl_error *error);

/* Logs the stations, once they have powered up, and warns of any that share a number. */
void svl_modbus_line_survey(const struct svl_machine *machine, struct svl_log *log);

/* Those of the first drive. */
struct svl_serial_settings svl_modbus_line_settings(const struct svl_machine *machine);
uint8_t svl_modbus_first_station(const struct svl_machine *machine);

bool svl_modbus_line_is_free(const struct svl_modbus_line *self);

/* The line must be free. A baud rate of 0 stands for whatever each drive uses. */
void svl_modbus_line_send(struct svl_modbus_line *self, uint32_t baud,
                          const struct svl_rtu_frame *request);

/* True once for each request, when its `reply` is due. */
bool svl_modbus_line_finish(struct svl_modbus_line *self);

void svl_modbus_line_watch(const struct svl_modbus_line *self, struct svl_watch *watch);
