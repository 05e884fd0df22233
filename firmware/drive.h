/*
 * A drive: one DC link, terminal block, store and bus slave, and its axes. It owns the parts, calls
 * them in order, and carries values between them.
 *
 * A board calls svl_drive_tick() from its timer, and everything else from its main loop, which a
 * tick may interrupt at any point. A drive must not be moved once it has been set up.
 */
#pragma once

#include "firmware/axis/linked_stop.h"
#include "firmware/axis/local.h"
#include "firmware/axis/manual.h"
#include "firmware/bus/canopen/canopen.h"
#include "firmware/bus/ethercat/slave.h"
#include "firmware/bus/modbus/rtu.h"
#include "firmware/cia402/cia402.h"
#include "firmware/dictionary/backlog.h"
#include "firmware/dictionary/store.h"
#include "firmware/drive_room.h"
#include "firmware/io/compare.h"
#include "firmware/io/probe.h"
#include "firmware/io/terminals.h"
#include "firmware/panel/panel.h"
#include "firmware/tuning/tuner.h"

/* An axis, with the sources that command it. */
struct svl_channel {
    struct svl_axis axis;
    struct svl_local local;
    struct svl_linked_stop linked_stop;
    const struct svl_axis *linked_axis; /* or NULL */
    struct svl_cia402 cia402;
    struct svl_tuner tuner;
    struct svl_probe probes[SVL_PROBE_COUNT];
    int32_t probed_function; /* these two as the probes last saw them */
    uint32_t probed_levels;
    struct svl_compare compare;
    uint32_t compare_outputs; /* the terminals that its pulses go to */
    atomic_uint requested;    /* sets of enum svl_action, on their way to the ticks and back */
    atomic_uint finished;
    uint32_t storage_actions; /* those for this axis alone, which the background does */
    uint32_t own_memory[SVL_OWN_MEMORY_WORDS]; /* these two are for the model's hooks */
    unsigned situation;
    uint32_t reset_input_ms;
    int32_t last_controlword;
    struct svl_input_functions decoded; /* for the next step */
    uint32_t virtual_levels;            /* at the last step */
    bool second_gear;                   /* is the one in force */
    uint32_t resetting;                 /* encoder actions whose result is awaited */
    bool announced[SVL_MAX_ALARMS];     /* the alarms, as the emergencies have told them */
    bool preop_due; /* the bus has come up; the axis follows once its power is off */
    uint32_t origins_seen;
    struct svl_manual manual;
    bool enable_unheeded; /* of local control, while an operator holds the axis */
};

struct svl_scope;

struct svl_drive {
    const struct svl_model *model;
    const struct svl_drive_settings *settings; /* one of the two copies below */
    uint32_t ticks;
    uint32_t uptime_ms;
    struct svl_scope *scopes; /* the first, or NULL; see drive_scope.h */
    struct svl_supply supply;
    struct svl_debouncer debouncer;
    uint32_t outputs;
    uint32_t pulsing_outputs; /* turned over for the present half of an output pulse */
    int64_t output_edges;
    bool outputs_lost;            /* the bus has brought the master's outputs, and no longer does */
    struct svl_channel *channels; /* one for each axis */

    struct svl_modbus_rtu modbus;
    uint32_t modbus_requests_seen;
    uint32_t modbus_silent_ms;
    struct svl_slave slave;
    bool has_slave;
    uint64_t bus_causes;
    uint8_t *letters;
    struct svl_canopen *canopen; /* may be NULL, unless it has been attached */
    bool has_canopen;
    uint32_t canopen_ticks; /* at its last poll */
    atomic_bool sync_came;
    int32_t controlwords_seen[SVL_MAX_AXES];

    struct svl_nameplate nameplate;
    struct svl_dictionary dictionary;
    struct svl_drive_settings settings_copies[2];
    struct svl_events events;
    struct svl_panel panel;

    struct svl_store parameter_store;
    struct svl_store memory_store;
    uint32_t memory_changes_saved;
    bool memory_is_unsaved; /* since that failed, at this uptime: */
    uint32_t memory_failed_ms;
    uint32_t earlier_deciseconds; /* under power, up to... */
    uint32_t earlier_until_ms;    /* ...this uptime, which is moved on long before that wraps */
    atomic_bool store_failed;
    uint32_t store_failures;
    bool has_refused_stored; /* a value, at power-on; until the next save */
    uint16_t refused_index;  /* of that value, as its signals have them; until the next power-on */
    uint8_t refused_place;
    struct svl_store_backlog backlog;
    uint32_t sequence_seen; /* of the parameters' store */
    bool mains_loss_seen;
    uint32_t background_actions;
    bool wants_restart; /* the board does it, once its reply has gone out */
};

/* As at power-on. The storage must last. */
void svl_drive_init(struct svl_drive *self, const struct svl_model *model,
                    const struct svl_nameplate *nameplate, struct svl_drive_room room,
                    const struct svl_storage *storage);

/* Only after presets, and before the first tick: put them into force. */
void svl_drive_start(struct svl_drive *self);

/*
 * After each svl_drive_init(), for a model that has EtherCAT; svl_drive_poll() then serves the
 * slave controller, so call it after each frame. A master that is late by no more than the
 * allowance is forgiven. Attaching again changes only the allowance.
 */
void svl_drive_attach_ethercat(struct svl_drive *self, struct svl_esc_port port,
                               uint32_t jitter_allowance_us);

/*
 * After each power-up, for a descriptor that has CANopen. From then on the board hands each frame
 * to svl_canopen_receive(), and sends what svl_drive_poll() leaves in `canopen->node.outbox`.
 */
void svl_drive_attach_canopen(struct svl_drive *self, struct svl_can_timing timing);

/* CANopen has changed a controlword, and holds its next frames back until the profile has run. */
bool svl_drive_has_unseen_command(const struct svl_drive *self);

/* How large each bank of the storage must be. */
size_t svl_drive_bank_bytes(const struct svl_model *model);

void svl_drive_tick(struct svl_drive *self, const struct svl_sample *sample,
                    struct svl_actuation *actuation);

/* The background's work: call it after each request from a bus, and about once a millisecond. */
void svl_drive_poll(struct svl_drive *self);

/* A snapshot between two ticks. It starts again until no tick has come in between. */
void svl_drive_observe_within(const struct svl_drive *self, unsigned axis,
                              enum svl_signal_reach reach, struct svl_signals *signals);

static inline void svl_drive_observe(const struct svl_drive *self, unsigned axis,
                                     struct svl_signals *signals)
{
    svl_drive_observe_within(self, axis, SVL_REACH_ALL, signals);
}

/* Store the parameters now. A failure raises its alarm too. */
bool svl_drive_save(struct svl_drive *self);

/* What writes have left to the background, now. False if storing failed. */
bool svl_drive_finish_writes(struct svl_drive *self);

/* The most severe alarm of any axis, or NULL. */
const struct svl_alarm *svl_drive_alarm(const struct svl_drive *self);

/* Whether the power-up is over, and the link charged. */
bool svl_drive_has_started(const struct svl_drive *self);
