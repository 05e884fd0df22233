/* A copy of the slave controller's error counters. Only the master can clear them. */
#pragma once

#include "firmware/base/signals.h"
#include "firmware/bus/ethercat/registers.h"

enum {
    SVL_COUNTERS_PORT_0 = 0x0300,
    SVL_COUNTERS_PORT_1 = 0x0302,
    SVL_COUNTERS_FORWARDED = 0x0308,
    SVL_COUNTERS_PROCESSING = 0x030C,
    SVL_COUNTERS_LOST_LINKS = 0x0310,
};

static inline struct svl_link_errors svl_read_link_errors(const struct svl_esc_port *port)
{
    return (struct svl_link_errors){
        .port = {svl_register_read(port, SVL_COUNTERS_PORT_0, 2),
                 svl_register_read(port, SVL_COUNTERS_PORT_1, 2)},
        .forwarded = svl_register_read(port, SVL_COUNTERS_FORWARDED, 2),
        .processing = svl_register_read(port, SVL_COUNTERS_PROCESSING, 2),
        .lost_links = svl_register_read(port, SVL_COUNTERS_LOST_LINKS, 2),
    };
}
