#include "sim/ethercat/sync_manager.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    BUFFER_COUNT = 3,
    CONTROL_MASTER_EVENT = 0x10,
    STATUS_NEWEST_SHIFT = 4,
    STATUS_NEWEST_MASK = 0x30, /* all set: no buffer has been written yet */
};

static uint8_t *registers_of(struct svl_esc *esc, unsigned number)
{
    return &esc->memory[svl_sm_address(number)];
}

static void set_event(struct svl_esc *esc, unsigned number, enum svl_side receiver, bool on)
{
    const uint8_t control = registers_of(esc, number)[SVL_SM_CONTROL];
    if (receiver == SVL_SIDE_APPLICATION) {
        svl_esc_set_al_event(esc, SVL_AL_EVENT_SM0 << number,
                             on && (control & SVL_SM_CONTROL_PDI_EVENT) != 0);
        esc->raised |= on ? SVL_AL_EVENT_SM0 << number : 0;
    } else {
        svl_esc_set_master_event(esc, (uint16_t)(SVL_MASTER_EVENT_SM0 << number),
                                 on && (control & CONTROL_MASTER_EVENT) != 0);
    }
}

void svl_sm_restart(struct svl_esc *esc, unsigned number)
{
    uint8_t *registers = registers_of(esc, number);
    const uint8_t control = registers[SVL_SM_CONTROL];
    const bool enabled = (registers[SVL_SM_ACTIVATE] & SVL_SM_ACTIVATE_ENABLE) != 0;
    const bool is_mailbox = (control & SVL_SM_CONTROL_MODE_MASK) == SVL_SM_CONTROL_MAILBOX;
    const bool outward = (control & SVL_SM_CONTROL_DIRECTION_MASK) == SVL_SM_CONTROL_MASTER_WRITES;
    esc->buffers[number] = (struct svl_buffers){
        .start = svl_get_le16(registers + SVL_SM_START),
        .size = enabled ? svl_get_le16(registers + SVL_SM_LENGTH) : 0,
        .is_mailbox = is_mailbox,
        .writer = outward ? SVL_SIDE_MASTER : SVL_SIDE_APPLICATION,
        .reading = is_mailbox ? 0 : 2,
        .spare = 1,
        .activation_unseen = esc->buffers[number].activation_unseen,
    };
    if (number == SVL_SM_OUTPUTS) {
        svl_backlog_clear(&esc->backlog, outward && !is_mailbox ? esc->buffers[number].size : 0);
    }
    registers[SVL_SM_STATUS] = is_mailbox ? 0 : STATUS_NEWEST_MASK;
    set_event(esc, number, SVL_SIDE_MASTER, false);
    set_event(esc, number, SVL_SIDE_APPLICATION, false);
}

bool svl_sm_is_deactivated(const struct svl_esc *esc, unsigned number)
{
    return (esc->memory[svl_sm_address(number) + SVL_SM_PDI_CONTROL] & SVL_SM_PDI_DEACTIVATE) != 0;
}

static enum svl_side other(enum svl_side side)
{
    return side == SVL_SIDE_MASTER ? SVL_SIDE_APPLICATION : SVL_SIDE_MASTER;
}

static void swap(uint8_t *a, uint8_t *b)
{
    const uint8_t kept = *a;
    *a = *b;
    *b = kept;
}

static void open_buffer(struct svl_esc *esc, unsigned number, enum svl_side side)
{
    struct svl_buffers *self = &esc->buffers[number];
    uint8_t *status = &registers_of(esc, number)[SVL_SM_STATUS];
    const bool writes = side == self->writer;
    if (self->is_mailbox && writes == ((*status & SVL_SM_STATUS_MAILBOX_FULL) != 0)) {
        return;
    }
    /* A reader that never came to the last byte still holds its old buffer. */
    if (!writes && self->spare_is_newer && (self->open_sides & side) == 0) {
        swap(&self->reading, &self->spare);
        self->spare_is_newer = false;
    }
    self->open_sides |= side;
    *status &= writes ? ~SVL_SM_STATUS_READ : ~SVL_SM_STATUS_WRITTEN;
    set_event(esc, number, side, false);
}

/* Tell the other side that this one has finished with a buffer. */
static void announce(struct svl_esc *esc, unsigned number, enum svl_side side, int64_t time_ns)
{
    struct svl_buffers *self = &esc->buffers[number];
    uint8_t *registers = registers_of(esc, number);
    uint8_t *status = &registers[SVL_SM_STATUS];
    const bool writes = side == self->writer;
    if (self->is_mailbox) {
        *status ^= SVL_SM_STATUS_MAILBOX_FULL;
    } else if (writes) {
        *status = (uint8_t)((*status & ~STATUS_NEWEST_MASK) | self->spare << STATUS_NEWEST_SHIFT);
        self->spare_is_newer = true;
    }
    *status |= writes ? SVL_SM_STATUS_WRITTEN : SVL_SM_STATUS_READ;
    set_event(esc, number, other(side), true);
    if (writes && side == SVL_SIDE_MASTER) {
        const bool triggers = (registers[SVL_SM_CONTROL] & SVL_SM_CONTROL_WATCHDOG) != 0;
        if (triggers || number == SVL_SM_OUTPUTS) {
            svl_watchdogs_note_outputs(esc, time_ns, triggers);
        }
    }
}

/* The three buffers lie one after the other, whatever else the master has put there. */
static uint32_t shift_of(const struct svl_buffers *self, uint8_t buffer)
{
    return (uint32_t)self->size * buffer;
}

static void deliver_oldest(struct svl_esc *esc)
{
    const struct svl_buffers *self = &esc->buffers[SVL_SM_OUTPUTS];
    const int64_t arrival_ns = svl_backlog_next_ns(&esc->backlog);
    memcpy(&esc->memory[self->start + shift_of(self, self->spare)], svl_backlog_take(&esc->backlog),
           self->size);
    announce(esc, SVL_SM_OUTPUTS, SVL_SIDE_MASTER, arrival_ns);
}

void svl_sm_deliver_outputs(struct svl_esc *esc, int64_t time_ns)
{
    while (svl_backlog_next_ns(&esc->backlog) <= time_ns) {
        deliver_oldest(esc);
    }
}

static bool must_wait(const struct svl_esc *esc, unsigned number)
{
    const struct svl_buffers *self = &esc->buffers[number];
    return number == SVL_SM_OUTPUTS && !esc->timeless && esc->passage.arrival_ns > esc->now_ns &&
           esc->backlog.capacity > 0 &&
           self->start + shift_of(self, BUFFER_COUNT) <= SVL_ESC_MEMORY_BYTES;
}

static void hand_over(struct svl_esc *esc, unsigned number, enum svl_side side)
{
    struct svl_buffers *self = &esc->buffers[number];
    const bool writes_buffer = side == self->writer && !self->is_mailbox;
    self->open_sides &= ~side;
    if (writes_buffer && must_wait(esc, number)) {
        if (esc->backlog.count == esc->backlog.capacity) {
            deliver_oldest(esc);
        }
        svl_backlog_add(&esc->backlog, esc->passage.arrival_ns,
                        &esc->memory[self->start + shift_of(self, self->writing)]);
        svl_esc_review_timers(esc);
        return;
    }
    if (writes_buffer) {
        swap(&self->writing, &self->spare);
    }
    announce(esc, number, side, esc->passage.arrival_ns);
}

static bool access_area(struct svl_esc *esc, unsigned number, struct svl_esc_access access)
{
    const struct svl_buffers *self = &esc->buffers[number];
    const bool writes = access.from != NULL;
    if (svl_sm_is_deactivated(esc, number) || writes != (access.side == self->writer)) {
        return false;
    }
    if (access.address == self->start) {
        open_buffer(esc, number, access.side);
    }
    if ((self->open_sides & access.side) == 0) {
        return false;
    }
    const bool ends = svl_esc_access_covers(access, self->start + self->size - 1u);

    access.address += shift_of(self, writes ? self->writing : self->reading);
    access = svl_esc_access_within(access, 0, SVL_ESC_MEMORY_BYTES);
    if (access.size > 0) {
        svl_esc_copy(esc, access);
    }
    if (ends) {
        hand_over(esc, number, access.side);
    }
    return true;
}

/* The SyncManager that guards an address, or their count; `end` is cut to where that changes. */
static unsigned guard_of(const struct svl_esc *esc, uint32_t address, uint32_t *end)
{
    for (unsigned i = 0; i < SVL_ESC_SYNC_MANAGER_COUNT; i++) {
        const struct svl_buffers *area = &esc->buffers[i];
        const uint32_t area_end = (uint32_t)area->start + area->size;
        if (area->size == 0 || area_end <= address) {
            continue;
        }
        if (area->start <= address) {
            *end = area_end < *end ? area_end : *end;
            return i;
        }
        *end = area->start < *end ? area->start : *end;
    }
    return SVL_ESC_SYNC_MANAGER_COUNT;
}

bool svl_sm_access_ram(struct svl_esc *esc, struct svl_esc_access access)
{
    bool taken = false;
    for (uint32_t address = access.address; svl_esc_access_covers(access, address);) {
        uint32_t end = access.address + access.size;
        const unsigned number = guard_of(esc, address, &end);
        const struct svl_esc_access part = svl_esc_access_within(access, address, end - address);
        if (number < SVL_ESC_SYNC_MANAGER_COUNT) {
            taken |= access_area(esc, number, part);
        } else {
            svl_esc_copy(esc, part);
            taken = true;
        }
        address = end;
    }
    return taken;
}

uint8_t svl_sm_peek(const struct svl_esc *esc, uint32_t address)
{
    uint32_t end = address + 1;
    const unsigned number = guard_of(esc, address, &end);
    if (number < SVL_ESC_SYNC_MANAGER_COUNT) {
        address += shift_of(&esc->buffers[number], esc->buffers[number].writing);
    }
    return address < SVL_ESC_MEMORY_BYTES ? esc->memory[address] : 0;
}

unsigned svl_sm_ending_in(const struct svl_esc *esc, unsigned transfer, uint32_t address,
                          uint32_t size)
{
    unsigned mask = 0;
    for (unsigned i = 0; i < SVL_ESC_SYNC_MANAGER_COUNT && transfer != 0; i++) {
        const struct svl_buffers *area = &esc->buffers[i];
        const unsigned own =
            area->writer == SVL_SIDE_MASTER ? SVL_TRANSFER_WRITE : SVL_TRANSFER_READ;
        const uint32_t last = area->start + area->size - 1u;
        mask |= area->size > 0 && (transfer & own) != 0 && last - address < size ? 1u << i : 0;
    }
    return mask;
}

unsigned svl_sm_written_by(const struct svl_esc *esc, enum svl_side side, bool mailboxes)
{
    unsigned mask = 0;
    for (unsigned i = 0; i < SVL_ESC_SYNC_MANAGER_COUNT; i++) {
        const struct svl_buffers *area = &esc->buffers[i];
        mask |=
            area->size > 0 && area->writer == side && area->is_mailbox == mailboxes ? 1u << i : 0;
    }
    return mask;
}
