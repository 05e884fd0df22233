/*
 * One drive in its world: the firmware, with its plant, wiring and flash. It must not be moved.
 *
 * Set up in this order: svl_node_init(); load the flash and recall the plant, if there is a past;
 * svl_node_open(); any presets; svl_node_power_on().
 */
#pragma once

#include "sim/edges.h"
#include "sim/ethercat/station.h"
#include "sim/flash.h"
#include "sim/generator.h"
#include "sim/wiring.h"

/* A drive's CAN controller and its cable. */
struct svl_can_port {
    bool is_attached;
    struct svl_can_timing timing;
    bool link_down;
    uint32_t frames_to_lose; /* on their way to the drive */
};

struct svl_node;

/* Where a parameter says which motor is fitted. `pick` is true if it has filled in another rig. */
struct svl_fitter {
    void *context;
    bool (*pick)(void *context, const struct svl_node *node, struct svl_rig *rig);
};

struct svl_node {
    struct svl_drive drive;
    struct svl_plant plant;
    struct svl_wiring wiring;
    struct svl_generator generator;
    struct svl_sample sample;
    struct svl_actuation actuation;
    int64_t time_ns;             /* of the last tick, on the machine's clock */
    struct svl_station *station; /* NULL for a model without EtherCAT */
    struct svl_can_port can;

    struct svl_edges edges;
    struct svl_flash flash; /* set `flash.failing` for the fault of that name */
    struct svl_nameplate nameplate;
    struct svl_fitter fitter; /* optional */
    struct svl_scope *scopes; /* likewise */
    uint32_t seed;
    const struct svl_model *model;
    struct svl_drive_room room;
    bool has_presets;
};

/* How much memory a node of this model needs besides its struct, aligned for an int64_t. */
size_t svl_node_memory_bytes(const struct svl_model *model);

void svl_node_init(struct svl_node *self, const struct svl_model *model, const struct svl_rig *rig,
                   void *memory, uint32_t seed);

/* The same two for a node whose flash grows as it is written. */
size_t svl_node_lean_bytes(const struct svl_model *model);
void svl_node_init_lean(struct svl_node *self, const struct svl_model *model,
                        const struct svl_rig *rig, void *memory, uint32_t seed,
                        svl_flash_grower *grow);

/* Read the flash, with the power still off. The drive's two stores then tell what they found. */
void svl_node_open(struct svl_node *self);

/* A raw value, as if it had been stored before power-on. */
enum svl_refusal svl_node_preset(struct svl_node *self, struct svl_entry entry, int64_t raw);

/* Fits the motor that the values now call for. If that is another, it opens again, and is true. */
bool svl_node_refit(struct svl_node *self);

/* Stores the presets, and runs the power-up. False if they could not be stored. */
bool svl_node_power_on(struct svl_node *self);

/* Off and on. Like the first power-up, it takes the node's own time, and none of a machine's. */
void svl_node_power_cycle(struct svl_node *self);

void svl_node_run(struct svl_node *self, uint32_t ticks);

/* Every tick that is due by this time. */
void svl_node_run_until(struct svl_node *self, int64_t time_ns);

/*
 * Move the ticks, by less than a period of the position loop, to where the firmware's trim would
 * bring them for a SYNC0 at this time.
 */
void svl_node_lock_to(struct svl_node *self, int64_t sync0_ns);

/* Tell the firmware of its slave controller, and of the lateness that it is to forgive now. */
void svl_node_attach_station(struct svl_node *self);

/* From now on, the firmware boots on CANopen after each power-up. */
void svl_node_attach_can(struct svl_node *self, struct svl_can_timing timing);

/* The firmware gets them now, and again after each power-up. NULL takes them away. */
void svl_node_attach_scopes(struct svl_node *self, struct svl_scope *first);

/* Give the firmware's background its turn, as after a request from a bus. */
void svl_node_poll(struct svl_node *self);

/* Under the drive's own access rules, as from a bus. */
enum svl_refusal svl_node_write(struct svl_node *self, struct svl_entry entry, int64_t raw);
int64_t svl_node_read(const struct svl_node *self, struct svl_entry entry);

/* Terminals count from 0 here. */
void svl_node_set_input(struct svl_node *self, unsigned terminal, bool on);
uint16_t svl_node_inputs(const struct svl_node *self);
uint16_t svl_node_outputs(const struct svl_node *self);

/* Raise an alarm of the model's table as if its cause were there, until that is taken back. */
void svl_node_force_alarm(struct svl_node *self, unsigned axis, const struct svl_alarm *alarm,
                          bool on);
