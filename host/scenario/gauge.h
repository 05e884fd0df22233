/*
 * One signal of one drive, found once by its name and then cheap to read: a parameter, the plant's
 * truth, one of the firmware's references, a terminal or its edges. Reading changes nothing.
 *
 * A name is [DRIVE/]SIGNAL[@AXIS], where DRIVE is an alias or a number.
 */
#pragma once

#include "host/scenario/edge_readings.h"
#include "host/setup/assembly.h"
#include "host/setup/terminals.h"

struct svl_gauge {
    const char *name; /* in one spelling, with no "0/" and no "@0" */
    const char *unit; /* "" if it has none */
    int digits;       /* that carry meaning */
    bool is_whole;    /* its values are integers */
    size_t drive;
    unsigned axis;   /* that the name or the scope speaks of */
    bool is_of_axis; /* else the signal is the whole drive's */

    /* Where the value comes from: the first of these that is set. */
    const struct svl_parameter *row;
    const struct svl_gauge_quantity *quantity;
    const struct svl_edge_reading *edge; /* of the output terminal below */
    enum svl_terminal_side side;
    unsigned terminal;
};

/* Whom a name speaks of where it does not say so itself. */
struct svl_gauge_scope {
    struct svl_arena *arena;
    const struct svl_assembly *assembly;
    size_t drive;
    unsigned axis;
};

/* Fails with the nearest valid name. */
bool svl_gauge_find(struct svl_gauge *self, struct svl_gauge_scope scope, const char *name,
                    struct svl_error *error);

double svl_gauge_read(const struct svl_gauge *self, const struct svl_assembly *assembly);

/* It is on or off, as a terminal is. */
bool svl_gauge_is_switch(const struct svl_gauge *self);

/* A parameter that holds text, which has no number to read. */
static inline bool svl_gauge_is_text(const struct svl_gauge *self)
{
    return self->row != NULL && self->row->type == SVL_TYPE_STR;
}
