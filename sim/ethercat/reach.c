#include "sim/ethercat/reach.h"

#include "firmware/base/bytes.h"
#include "sim/machine.h"

static bool writes_registers(const struct svl_station *station)
{
    bool maps = false;
    for (size_t i = 0; i < station->esc.fmmus.count; i++) {
        const struct svl_fmmu *fmmu = &station->esc.fmmus.active[i];
        maps = maps || ((fmmu->transfer & SVL_TRANSFER_WRITE) != 0 &&
                        fmmu->physical_bit < 8 * SVL_ESC_PROCESS_MEMORY);
    }
    return maps;
}

/* The event of a change in DL status comes only with a change of the cables. */
static bool is_plain(const struct svl_station *station, bool is_last)
{
    if (station == NULL) {
        return false;
    }
    const uint8_t *memory = station->esc.memory;
    const unsigned told = svl_get_le16(&memory[SVL_ESC_MASTER_EVENT_MASK]);
    const unsigned possible =
        svl_get_le16(&memory[SVL_ESC_MASTER_EVENT]) | ~(unsigned)SVL_MASTER_EVENT_DL_STATUS;
    return !station->link_down && station->frames_to_lose == 0 && (told & possible) == 0 &&
           svl_ports_lead_on(&station->esc) != is_last && !writes_registers(station);
}

static void survey(struct svl_reach *self, const struct svl_machine *machine)
{
    const size_t count = machine->node_count;
    *self = (struct svl_reach){true, count > 0, .drives_per_block = count / SVL_REACH_BLOCKS + 1};
    for (size_t block = 0; block < SVL_REACH_BLOCKS; block++) {
        self->mapped[block].first_bit = UINT64_MAX;
    }
    for (size_t drive = 0; self->is_plain && drive < count; drive++) {
        const struct svl_station *station = machine->nodes[drive].station;
        self->is_plain = is_plain(station, drive + 1 == count);
        for (size_t i = 0; self->is_plain && i < station->esc.fmmus.count; i++) {
            const struct svl_fmmu *fmmu = &station->esc.fmmus.active[i];
            uint64_t *first_bit = &self->mapped[drive / self->drives_per_block].first_bit;
            uint64_t *end_bit = &self->mapped[drive / self->drives_per_block].end_bit;
            *first_bit = fmmu->first_bit < *first_bit ? fmmu->first_bit : *first_bit;
            *end_bit = fmmu->end_bit > *end_bit ? fmmu->end_bit : *end_bit;
        }
    }
}

static void widen(const struct svl_reach *self, const struct svl_datagram *datagram,
                  struct svl_span *span)
{
    const uint64_t first_bit = 8 * (uint64_t)svl_datagram_logical_address(datagram);
    const uint64_t end_bit = first_bit + 8 * (uint64_t)datagram->size;
    for (size_t block = 0; block < SVL_REACH_BLOCKS; block++) {
        if (self->mapped[block].first_bit < end_bit && first_bit < self->mapped[block].end_bit) {
            const size_t first = block * self->drives_per_block;
            const size_t end = first + self->drives_per_block;
            span->first = first < span->first ? first : span->first;
            span->end = end > span->end ? end : span->end;
        }
    }
}

/* Even a read of a register may clear an event. The system time comes round in every cycle. */
static bool may_set_up(const struct svl_datagram *datagram)
{
    const bool is_time = datagram->offset == SVL_ESC_SYSTEM_TIME && datagram->size <= 8;
    return datagram->offset < SVL_ESC_PROCESS_MEMORY && !is_time;
}

bool svl_reach_narrow(struct svl_reach *self, const struct svl_machine *machine,
                      const struct svl_frame *frame, struct svl_span *span)
{
    bool is_logical = true;
    for (size_t i = 0; i < frame->datagram_count; i++) {
        if (frame->datagrams[i].addressing != SVL_ADDRESS_LOGICAL) {
            is_logical = false;
            self->is_known = self->is_known && !may_set_up(&frame->datagrams[i]);
        }
    }
    if (is_logical && !self->is_known) {
        survey(self, machine);
    }
    if (!is_logical || !self->is_plain) {
        return false;
    }
    *span = (struct svl_span){machine->node_count, 0};
    for (size_t i = 0; i < frame->datagram_count; i++) {
        widen(self, &frame->datagrams[i], span);
    }
    span->end = span->end < machine->node_count ? span->end : machine->node_count;
    return true;
}
