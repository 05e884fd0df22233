/* What a slave controller does with the datagrams that pass it. */
#include <string.h>

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    ALIAS_ENABLED = 1u << 0
};

static bool has_station(const struct svl_esc *self, uint16_t station)
{
    const bool has_alias = (self->memory[SVL_ESC_ALIAS_CONTROL] & ALIAS_ENABLED) != 0;
    return station == svl_get_le16(&self->memory[SVL_ESC_STATION_ADDRESS]) ||
           (has_alias && station == svl_get_le16(&self->memory[SVL_ESC_STATION_ALIAS]));
}

/* What a physical datagram asks of this chip, once `ahead` more chips have counted it up. */
static unsigned transfer_asked(const struct svl_esc *self, const struct svl_datagram *datagram,
                               uint16_t ahead)
{
    const unsigned otherwise = datagram->others_write ? SVL_TRANSFER_WRITE : 0;
    switch (datagram->addressing) {
    case SVL_ADDRESS_POSITION:
        return (uint16_t)(datagram->slave + ahead) == 0 ? datagram->transfer : otherwise;
    case SVL_ADDRESS_STATION:
        return has_station(self, datagram->slave) ? datagram->transfer : otherwise;
    default:
        return datagram->transfer;
    }
}

static struct svl_esc_access access_of(const struct svl_datagram *datagram)
{
    return (struct svl_esc_access){.address = datagram->offset,
                                   .size = datagram->size,
                                   .side = SVL_SIDE_MASTER,
                                   .relayed = datagram->others_write};
}

static bool read_physical(struct svl_esc *self, const struct svl_datagram *datagram)
{
    struct svl_esc_access access = access_of(datagram);
    if (datagram->addressing != SVL_ADDRESS_EVERYONE) {
        access.into = datagram->data;
        return svl_esc_access(self, access);
    }
    uint8_t own[SVL_FRAME_MAX_BYTES];
    memset(own, 0, datagram->size);
    access.into = own;
    const bool taken = svl_esc_access(self, access);
    for (size_t i = 0; i < datagram->size; i++) {
        datagram->data[i] |= own[i];
    }
    return taken;
}

static unsigned exchange_physical(struct svl_esc *self, const struct svl_datagram *datagram)
{
    uint8_t incoming[SVL_FRAME_MAX_BYTES];
    memcpy(incoming, datagram->data, datagram->size);
    struct svl_esc_access write = access_of(datagram);
    write.address =
        (uint16_t)(write.address + svl_get_le16(&self->memory[SVL_ESC_READ_WRITE_OFFSET]));
    write.from = incoming;

    const unsigned done = read_physical(self, datagram) ? SVL_TRANSFER_READ : 0;
    return done | (svl_esc_access(self, write) ? SVL_TRANSFER_WRITE : 0);
}

/* Returns the transfers that succeeded. */
static unsigned serve_physical(struct svl_esc *self, const struct svl_datagram *datagram)
{
    struct svl_esc_access write = access_of(datagram);
    write.from = datagram->data;
    switch (transfer_asked(self, datagram, 0)) {
    case SVL_TRANSFER_READ:
        return read_physical(self, datagram) ? SVL_TRANSFER_READ : 0;
    case SVL_TRANSFER_WRITE:
        return svl_esc_access(self, write) ? SVL_TRANSFER_WRITE : 0;
    case SVL_TRANSFER_BOTH:
        return exchange_physical(self, datagram);
    default:
        return 0;
    }
}

static void serve(struct svl_esc *self, struct svl_datagram *datagram)
{
    const unsigned done = datagram->addressing == SVL_ADDRESS_LOGICAL
                              ? svl_fmmus_serve(self, datagram)
                              : serve_physical(self, datagram);
    if ((done & SVL_TRANSFER_READ) != 0) {
        datagram->working_counter++;
    }
    if ((done & SVL_TRANSFER_WRITE) != 0) {
        datagram->working_counter += datagram->transfer == SVL_TRANSFER_BOTH ? 2 : 1;
    }
    if (datagram->addressing == SVL_ADDRESS_POSITION ||
        datagram->addressing == SVL_ADDRESS_EVERYONE) {
        datagram->slave++;
    }
}

void svl_esc_pass(struct svl_esc *self, struct svl_frame *frame, struct svl_passage passage)
{
    self->passage = passage;
    self->raised = 0;
    svl_eeprom_advance(self, passage.arrival_ns);
    for (size_t i = 0; i < frame->datagram_count; i++) {
        struct svl_datagram *datagram = &frame->datagrams[i];
        datagram->events |= svl_get_le16(&self->memory[SVL_ESC_MASTER_EVENT]) &
                            svl_get_le16(&self->memory[SVL_ESC_MASTER_EVENT_MASK]);
        serve(self, datagram);
    }
}

unsigned svl_esc_foresee(const struct svl_esc *self, const struct svl_frame *frame,
                         uint16_t position)
{
    unsigned ended = 0;
    for (size_t i = 0; i < frame->datagram_count; i++) {
        const struct svl_datagram *datagram = &frame->datagrams[i];
        ended |= datagram->addressing == SVL_ADDRESS_LOGICAL
                     ? svl_fmmus_foresee(self, datagram)
                     : svl_sm_ending_in(self, transfer_asked(self, datagram, position),
                                        datagram->offset, datagram->size);
    }
    return ended;
}
