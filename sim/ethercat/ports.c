#include "sim/ethercat/ports.h"

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum loop_mode {
    LOOP_AUTO,
    LOOP_AUTO_CLOSE, /* once closed, it opens only when the master writes the mode again */
    LOOP_OPEN,
    LOOP_CLOSED,
};

enum {
    BITS_PER_PORT = 2,
    LOOP_MODE_MASK = 0x3,
    DESTROY_OTHER_FRAMES = 0x01,
    FIFO_SIZE_AT = SVL_ESC_FORWARDING + 2,
    LARGEST_FIFO = 0x07,

    STATUS_CONFIGURED = 1u << 0,
    STATUS_PDI_WATCHDOG_RUNS = 1u << 1,
    STATUS_LOOP_CLOSED_PORT0 = 1u << 8,
    STATUS_COMMUNICATION_PORT0 = 1u << 9,
};

static unsigned closed_bit(unsigned port)
{
    return STATUS_LOOP_CLOSED_PORT0 << (BITS_PER_PORT * port);
}

static bool is_open(const struct svl_esc *esc, unsigned port)
{
    return (svl_get_le16(&esc->memory[SVL_ESC_DL_STATUS]) & closed_bit(port)) == 0;
}

static bool should_be_open(const struct svl_esc *esc, unsigned port, bool mode_written)
{
    if (port != SVL_PORT_OUT) {
        /* A chip never shuts the master out. */
        return port == SVL_PORT_IN && (esc->has_link[port] || !esc->has_link[SVL_PORT_OUT]);
    }
    switch (esc->memory[SVL_ESC_LOOP_CONTROL] >> (BITS_PER_PORT * port) & LOOP_MODE_MASK) {
    case LOOP_AUTO:
        return esc->has_link[port];
    case LOOP_AUTO_CLOSE:
        return esc->has_link[port] && (mode_written || is_open(esc, port));
    case LOOP_OPEN:
        return true;
    default:
        return false;
    }
}

static void update_status(struct svl_esc *esc, bool mode_written)
{
    unsigned status = 0;
    for (unsigned port = 0; port < SVL_ESC_PORTS; port++) {
        if (esc->has_link[port]) {
            status |= SVL_DL_LINK_PORT0 << port;
            status |= STATUS_COMMUNICATION_PORT0 << (BITS_PER_PORT * port);
        }
        status |= should_be_open(esc, port, mode_written) ? 0 : closed_bit(port);
    }
    if (status != svl_get_le16(&esc->memory[SVL_ESC_DL_STATUS])) {
        svl_put_le16(&esc->memory[SVL_ESC_DL_STATUS], (uint16_t)status);
        svl_esc_set_master_event(esc, SVL_MASTER_EVENT_DL_STATUS, true);
    }
}

void svl_ports_reset(struct svl_esc *esc)
{
    esc->memory[SVL_ESC_FORWARDING] = DESTROY_OTHER_FRAMES;
    esc->memory[FIFO_SIZE_AT] = LARGEST_FIFO;
    update_status(esc, true);
}

void svl_ports_set_link(struct svl_esc *esc, unsigned port, bool up)
{
    if (esc->has_link[port] && !up && is_open(esc, port)) {
        svl_esc_count(esc, (uint16_t)(SVL_ESC_LOST_LINKS + port));
    }
    esc->has_link[port] = up;
    update_status(esc, false);
}

bool svl_ports_lead_on(const struct svl_esc *esc)
{
    return is_open(esc, SVL_PORT_OUT);
}

bool svl_ports_access_control(struct svl_esc *esc, struct svl_esc_access access)
{
    svl_esc_copy(esc, access);
    if (access.from != NULL && svl_esc_access_covers(access, SVL_ESC_LOOP_CONTROL)) {
        update_status(esc, true);
    }
    return true;
}

bool svl_ports_access_status(struct svl_esc *esc, struct svl_esc_access access)
{
    svl_esc_copy(esc, access);
    if (access.address == SVL_ESC_DL_STATUS) {
        access.into[0] |= esc->has_configuration ? STATUS_CONFIGURED : 0;
        access.into[0] |= svl_watchdogs_hear_application(esc) ? STATUS_PDI_WATCHDOG_RUNS : 0;
    }
    if (access.side == SVL_SIDE_MASTER) {
        svl_esc_set_master_event(esc, SVL_MASTER_EVENT_DL_STATUS, false);
    }
    return true;
}
