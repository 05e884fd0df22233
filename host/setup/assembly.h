/*
 * A plan made into a machine, in two phases: between them, a caller may fill each node's flash and
 * plant with what an earlier run left.
 *
 * Every error of the plan is found in the first phase, and names its place. The assembly needs
 * nothing of the plan afterwards, and must not be moved.
 */
#pragma once

#include "host/base/log.h"
#include "host/files/outputs.h"
#include "host/setup/shelf.h"
#include "sim/machine.h"

/* Hears each event as it is logged. */
struct svl_event_listener {
    void *context;
    void (*hear)(void *context, size_t drive, const struct svl_event *event);
};

struct svl_assembly {
    struct svl_arena arena;
    struct svl_shelf shelf;
    struct svl_inputs inputs; /* the user's files that it was made from */
    struct svl_machine machine;
    struct svl_presets *presets; /* for each node, as are the next two */
    struct svl_motor_picker *pickers;
    struct svl_drive_names *names;
    struct svl_event_listener listener; /* optional */
};

/* Finds the models, loads the rigs and checks each `set`. Free the assembly after a failure too. */
bool svl_assembly_create(struct svl_assembly *self, const struct svl_plan *plan,
                         struct svl_error *error);

/*
 * Stores the `set` values and the station numbers, and powers every drive up, which takes none of
 * the machine's time. False if a drive could not store them; it runs with them all the same.
 */
bool svl_assembly_power_up(struct svl_assembly *self);

/* By its number, or else by its alias. Fails with the nearest alias. */
bool svl_assembly_find_drive(const struct svl_assembly *self, const char *name, size_t *drive,
                             struct svl_error *error);

const struct svl_model *svl_assembly_model(const struct svl_assembly *self, size_t drive);

/* What svl_assembly_find_drive() knows it by: its alias, or else its number. */
const char *svl_assembly_name(const struct svl_assembly *self, size_t drive);

/* As it was given; NULL if the drive has none. */
const char *svl_assembly_alias(const struct svl_assembly *self, size_t drive);

/* Takes every event of every drive, and logs it in words. */
void svl_assembly_drain_events(struct svl_assembly *self, struct svl_log *log, double time_s);

void svl_assembly_free(struct svl_assembly *self);
