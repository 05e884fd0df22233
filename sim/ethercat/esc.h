/*
 * An EtherCAT slave controller of the ET1100's kind with two ports, at register level.
 *
 * It has two sides. The master's frames pass it at times of their own, which may be ahead of the
 * application. The application reads and writes through the port, at the time last given to
 * svl_esc_advance(); pulses, watchdogs and the arrival of outputs follow that time too. All times
 * are the machine's.
 */
#pragma once

#include "sim/ethercat/backlog.h"
#include "sim/ethercat/dc.h"
#include "sim/ethercat/eeprom.h"
#include "sim/ethercat/fmmu.h"
#include "sim/ethercat/ports.h"
#include "sim/ethercat/sync_manager.h"
#include "sim/ethercat/watchdogs.h"

struct svl_esc_design {
    uint8_t fmmu_count;
    bool wide_clock;        /* the system time has 64 bits, and not 32 */
    bool long_eeprom_reads; /* of 8 bytes, and not 4 */
    uint32_t seed;          /* of the clock's start value and drift */
};

/* When a frame comes in at port 0, and when it is back at port 1. */
struct svl_passage {
    int64_t arrival_ns;
    int64_t return_ns;
};

struct svl_esc {
    int64_t now_ns;
    int64_t next_event_ns;
    struct svl_passage passage; /* of the latest frame */
    uint32_t raised;            /* the AL events that it raised, enabled or not */

    struct svl_esc_design design;
    bool timeless; /* for lock-step: the clock neither drifts nor is steered, and nothing is busy */
    bool has_link[SVL_ESC_PORTS];
    bool has_configuration; /* from the EEPROM; without it the application is locked out */

    struct svl_fmmus fmmus;
    struct svl_buffers buffers[SVL_ESC_SYNC_MANAGER_COUNT];
    struct svl_watchdogs watchdogs;
    struct svl_dc dc;
    struct svl_backlog backlog;
    struct svl_eeprom eeprom;
    uint8_t memory[SVL_ESC_MEMORY_BYTES];
};

/* With a blank EEPROM and no power. Fill `eeprom.bytes`, and then reset it. */
void svl_esc_init(struct svl_esc *self, struct svl_esc_design design);

/* As at power-on. The EEPROM and the cables stay as they are. */
void svl_esc_reset(struct svl_esc *self);

struct svl_esc_port svl_esc_application_port(struct svl_esc *self);

/* Work on every datagram of a frame. */
void svl_esc_pass(struct svl_esc *self, struct svl_frame *frame, struct svl_passage passage);

/*
 * The SyncManagers, as a mask, whose last byte this frame would reach in their own direction, if
 * it came to this position of the line. Nothing changes.
 */
unsigned svl_esc_foresee(const struct svl_esc *self, const struct svl_frame *frame,
                         uint16_t position);

/* For svl_esc_advance(). */
int64_t svl_esc_serve_timers(struct svl_esc *self);

/* Move the application's time on. Returns the time of the latest SYNC0 on the way, or SVL_NEVER. */
static inline int64_t svl_esc_advance(struct svl_esc *self, int64_t time_ns)
{
    self->now_ns = time_ns;
    return time_ns < self->next_event_ns ? SVL_NEVER : svl_esc_serve_timers(self);
}

/* After a part has changed one of its times. */
static inline void svl_esc_review_timers(struct svl_esc *self)
{
    self->next_event_ns = self->now_ns;
}

static inline enum svl_al_state svl_esc_state(const struct svl_esc *self)
{
    return (enum svl_al_state)(self->memory[SVL_ESC_AL_STATUS] & SVL_AL_STATE_MASK);
}
