/*
 * A machine as the user described it, in a file or in options: plain text, not yet checked against
 * any model, with the place of each piece for error messages. host/setup/assembly.h builds it.
 *
 * A zeroed plan is an empty one. The plan copies every text that it is given.
 */
#pragma once

#include "host/base/arena.h"
#include "host/base/error.h"

enum {
    SVL_MAX_DRIVES = 4096
};

#define SVL_DEFAULT_MODEL "generic"

struct svl_plan_text {
    const char *text; /* NULL: not given */
    struct svl_place place;
};

/* KEY=VALUE of `set`, or an option of `serve` with its value. */
struct svl_plan_pair {
    const char *key;
    const char *value;
    struct svl_place place;
};

struct svl_plan_pairs {
    struct svl_plan_pair *items;
    size_t count;
};

/* One drive, or `count` like ones. */
struct svl_plan_drive {
    struct svl_plan_text model;  /* a name, or the path of a vendor's file */
    struct svl_plan_text device; /* these two go with a file */
    struct svl_plan_text overlay;
    struct svl_plan_text rig; /* a built-in name, or a path from the working directory */
    struct svl_plan_text alias;
    size_t count;
    struct svl_plan_pairs set;
};

struct svl_plan {
    struct svl_arena arena;
    const char *path; /* of the machine file, or NULL */
    struct svl_plan_drive *drives;
    size_t drive_count;
    struct svl_plan_pairs set;     /* for every drive that has the key; wins over a drive's own */
    struct svl_plan_pairs options; /* the links and options of a machine file, without "--" */
    bool on_canopen;               /* where a model has both that and EtherCAT */
    bool on_modbus;
};

struct svl_plan_text svl_plan_keep(struct svl_plan *self, const char *text, struct svl_place place);

/* Appends one drive with a count of 1. The pointer is good until the next is added. */
struct svl_plan_drive *svl_plan_add_drive(struct svl_plan *self, const char *model,
                                          struct svl_place place);

/* Appends to the plan's `set` or `options`, or to a drive's `set`. */
void svl_plan_add_pair(struct svl_plan *self, struct svl_plan_pairs *pairs, const char *key,
                       const char *value, struct svl_place place);

/* Appends "KEY=VALUE", as --set gives it, to the plan's `set`. */
bool svl_plan_add_assignment(struct svl_plan *self, const char *assignment, struct svl_place place,
                             struct svl_error *error);

void svl_plan_free(struct svl_plan *self);
