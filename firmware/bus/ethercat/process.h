/*
 * Process data, in the ticks. A cycle begins in the first position period after its event: SYNC0,
 * or else the arrival of outputs. The outputs act then, in OP only. The inputs are taken just
 * before the cycle's last period, so that the next frame reads what this cycle has brought about.
 *
 * The background changes the plans and the timing only while `runs` is false.
 */
#pragma once

#include "firmware/base/board.h"
#include "firmware/bus/ethercat/objections.h"
#include "firmware/bus/ethercat/pace.h"
#include "firmware/bus/pdo_plan.h"

enum {
    SVL_MAX_PROCESS_BYTES = 256, /* each way */
    SVL_MAX_MAPPED_OBJECTS = 48 + 16 * SVL_MAX_AXES,
};

struct svl_timing {
    int32_t type;      /* enum svl_sync_type */
    uint32_t cycle_ns; /* 0: it is measured */
    bool has_sync0;
};

struct svl_process {
    struct svl_esc_port port;
    struct svl_dictionary *dictionary;
    struct svl_pdo_plan plans[2]; /* by enum svl_direction */
    struct svl_pdo_slot slots[2][SVL_MAX_MAPPED_OBJECTS];
    struct svl_timing timing;

    atomic_bool runs;
    atomic_bool uses_outputs;
    atomic_bool has_had_outputs; /* since SafeOP began */
    atomic_bool has_trouble;
    struct svl_objection trouble; /* why the ticks have stopped using the outputs */

    uint8_t outputs[SVL_MAX_PROCESS_BYTES];
    bool outputs_are_new;
    bool inputs_are_new;
    bool owes_inputs; /* a cycle has ended before its own were taken */
    bool has_pulse;   /* that no period has seen yet */
    bool is_pulsing;
    uint32_t periods_per_cycle;
    uint32_t periods_since_event;
    uint32_t periods_since_outputs;
    int32_t phase_error_ns;
    struct svl_cycle_meter meter;
    struct svl_punctuality punctuality;
};

/* What a tick has to pass on. */
struct svl_process_news {
    bool began;  /* a cycle, in OP */
    bool missed; /* with no new outputs */
    int16_t trim_ns;
};

/* For SafeOP, once the plans are made. The inputs are valid when it returns. */
void svl_process_start(struct svl_process *self, struct svl_timing timing);
void svl_process_stop(struct svl_process *self);

void svl_process_retime(struct svl_process *self, struct svl_timing timing);
void svl_process_use_outputs(struct svl_process *self, bool use);

/* Whether the master has written outputs since they were last used, or has none to write. */
bool svl_process_has_outputs(const struct svl_process *self);

/* Whether the chip's watchdog has expired, and the gap is not one to forgive. */
bool svl_process_is_starved(const struct svl_process *self);

/* Before the axes run. */
struct svl_process_news svl_process_tick(struct svl_process *self, uint32_t tick,
                                         const struct svl_sample *sample,
                                         const struct svl_bus_settings *settings);

/* In the last tick of each period, after the axes have run. */
void svl_process_report(struct svl_process *self);
