/* The options that say how a drive is reached: --via, and what goes with each kind of link. */
#pragma once

#include "host/cli/options.h"
#include "host/client/client.h"

// clang-format off
#define SVL_VIA_OPTIONS                                                                            \
    {"--via", "LINK", .help = "modbus-rtu:PATH, modbus-tcp:HOST:PORT, slcan:PATH, "                \
                              "socketcan:IFACE, ethercat:IFACE or http://HOST:PORT"},              \
    {"--drive", "N", .help = "The drive, from 0, where stations count up from the factory's; "     \
                             "on HTTP also an alias"},                                             \
    {"--station", "N", .help = "Modbus: the station (default: the factory's)"},                    \
    {"--node", "N", .help = "CANopen: the node id (default: the factory's)"},                      \
    {"--position", "N", .help = "EtherCAT: the place in the line, from 0 (default 0)"},            \
    {"--baud", "N", .help = "The serial port's rate (default: the factory's; slcan 115200)"},      \
    {"--parity", "none|even|odd", "Modbus RTU (default: the factory's)", .choices = svl_parities}, \
    {"--stop-bits", "1|2", .help = "Modbus RTU (default: the factory's)"},                         \
    {"--address-offset", "N", .help = "Modbus: from a register to its address on the wire"},       \
    {"--bit-rate", "N", .help = "slcan: in bit/s (default: the factory's)"},                       \
    {"--token", "TEXT", .help = "HTTP: the server's token (default: $SERVOLOOM_TOKEN)"},           \
    {"--timeout", "MS", .help = "How long to wait for each answer (default 1000)"},                \
    {"--retries", "N", .help = "How often to ask again after a silence (default 2)"},              \
    {"--ignore-identity", NULL, .help = "Go on though the drive tells of another model"}
// clang-format on

extern const char *const svl_parities[];

/*
 * Opens the link of --via. The model is a family's first descriptor; on Modbus, which does not
 * tell the drive's other bus, the client gets `on_modbus`. Close the client after a failure too.
 * SVL_CLIENT_REFUSED means that the options were at fault.
 */
enum svl_client_result svl_via_open(struct svl_client *client,
                                    const struct svl_arguments *arguments,
                                    const struct svl_model *model,
                                    const struct svl_model *on_modbus, struct svl_error *error);
