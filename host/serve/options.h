/* What `serve` was asked to do: the command line laid over the machine file, and checked. */
#pragma once

#include "host/cli/options.h"
#include "host/links/endpoint.h"
#include "host/serve/clock.h"
#include "host/setup/plan.h"

struct svl_port_option {
    bool wanted;
    struct svl_endpoint endpoint;
};

/* The texts live in the plan, or in argv. Each is NULL if it was not given. */
struct svl_serve_options {
    struct svl_plan plan;
    struct svl_clock_settings clock;
    bool busy_poll;
    const char *ethercat_interface;
    const char *slcan_path;
    struct svl_port_option socketcand;
    const char *socketcan_interface;
    const char *modbus_rtu_path;
    struct svl_port_option modbus_tcp;
    struct svl_port_option http;
    const char *token;
    const char *state_path;
    const char *capture_path;
    char **command;
};

extern const struct svl_usage svl_serve_usage;

/*
 * With a `machine_text`, the operand only names the machine file, which is not read. Free the plan
 * afterwards, after a failure too.
 */
bool svl_serve_options_read(struct svl_serve_options *self, const struct svl_arguments *arguments,
                            const char *machine_text, struct svl_error *error);
