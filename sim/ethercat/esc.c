#include "sim/ethercat/esc.h"

#include <string.h>

#include "firmware/base/bytes.h"

enum {
    TYPE_ET1100 = 0x11,
    TWO_MII_PORTS = 0x0F,
    FEATURE_DC = 1u << 2,
    FEATURE_WIDE_DC = 1u << 3,
    BYTES_PER_KIB = 1024,
};

void svl_esc_init(struct svl_esc *self, struct svl_esc_design design)
{
    memset(self, 0, sizeof *self);
    memset(self->eeprom.bytes, 0xFF, sizeof self->eeprom.bytes);
    self->eeprom.done_ns = SVL_NEVER;
    self->design = design;
}

static void identify(struct svl_esc *self)
{
    uint8_t *memory = self->memory;
    memory[SVL_ESC_TYPE] = TYPE_ET1100;
    memory[SVL_ESC_FMMUS_SUPPORTED] = self->design.fmmu_count;
    memory[SVL_ESC_SYNC_MANAGERS_SUPPORTED] = SVL_ESC_SYNC_MANAGER_COUNT;
    memory[SVL_ESC_RAM_KIB] = SVL_ESC_RAM_BYTES / BYTES_PER_KIB;
    memory[SVL_ESC_PORT_DESCRIPTOR] = TWO_MII_PORTS;
    memory[SVL_ESC_FEATURES] = FEATURE_DC | (self->design.wide_clock ? FEATURE_WIDE_DC : 0);
}

void svl_esc_reset(struct svl_esc *self)
{
    svl_eeprom_advance(self, self->now_ns); /* a write may be over, with no frame since */
    memset(self->memory, 0, sizeof self->memory);
    identify(self);
    self->memory[SVL_ESC_AL_CONTROL] = SVL_AL_INIT;
    self->memory[SVL_ESC_AL_STATUS] = SVL_AL_INIT;
    self->raised = 0;
    self->fmmus.count = 0;
    svl_sm_reset(self);
    svl_watchdogs_reset(self);
    svl_dc_reset(self);
    svl_eeprom_reset(self);
    svl_ports_reset(self);
    svl_esc_review_timers(self);
}

static void access_as_application(struct svl_esc *self, struct svl_esc_access access)
{
    if (self->has_configuration) {
        svl_watchdogs_note_application(self);
        access.side = SVL_SIDE_APPLICATION;
        svl_esc_access(self, access);
    }
}

static void read_port(void *context, uint16_t address, uint8_t *bytes, size_t count)
{
    struct svl_esc *self = context;
    /* The firmware asks for this in every period, and reading it has no effect. */
    if (address == SVL_ESC_AL_EVENT && count == 2 && self->has_configuration) {
        svl_watchdogs_note_application(self);
        memcpy(bytes, &self->memory[SVL_ESC_AL_EVENT], 2);
        return;
    }
    memset(bytes, 0, count);
    access_as_application(context, (struct svl_esc_access){
                                       .address = address, .size = (uint32_t)count, .into = bytes});
}

static void write_port(void *context, uint16_t address, const uint8_t *bytes, size_t count)
{
    access_as_application(context, (struct svl_esc_access){
                                       .address = address, .size = (uint32_t)count, .from = bytes});
}

struct svl_esc_port svl_esc_application_port(struct svl_esc *self)
{
    return (struct svl_esc_port){self, read_port, write_port};
}

int64_t svl_esc_serve_timers(struct svl_esc *self)
{
    svl_sm_deliver_outputs(self, self->now_ns);
    const int64_t pulse_ns = svl_sync_advance(self, self->now_ns);
    self->next_event_ns =
        svl_earlier(svl_watchdogs_advance(self), svl_earlier(svl_sync_next_event_ns(&self->dc.sync),
                                                             svl_backlog_next_ns(&self->backlog)));
    return pulse_ns;
}
