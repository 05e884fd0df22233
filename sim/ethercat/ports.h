/* A slave controller's ports: links, loops and DL status. Port 0 faces the master. */
#pragma once

#include "sim/ethercat/memory.h"

enum {
    SVL_PORT_IN,
    SVL_PORT_OUT,
    SVL_ESC_PORTS = 4, /* in the registers; the last two are not built */
};

void svl_ports_reset(struct svl_esc *esc);

void svl_ports_set_link(struct svl_esc *esc, unsigned port, bool up);

/* Whether frames go on to the next chip, or turn back here. */
bool svl_ports_lead_on(const struct svl_esc *esc);

bool svl_ports_access_control(struct svl_esc *esc, struct svl_esc_access access);
bool svl_ports_access_status(struct svl_esc *esc, struct svl_esc_access access);
