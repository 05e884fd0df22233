/* What a scope can record, under the names and in the units that users see. */
#pragma once

#include "firmware/drive_scope.h"
#include "host/base/error.h"

enum svl_measure {
    SVL_MEASURE_PLAIN,
    SVL_MEASURE_OF_TURN, /* counts, divided by those of a turn */
    SVL_MEASURE_OF_RATED_TORQUE,
    SVL_MEASURE_CODE, /* a number that stands for something */
    SVL_MEASURE_BITS,
};

struct svl_quantity {
    const char *name; /* with the unit last */
    const char *label;
    const char *unit;
    enum svl_trace_source source;
    enum svl_measure measure;
    double factor;
};

/* It ends with a row that has no name. */
extern const struct svl_quantity svl_quantities[];

/* A quantity of one axis, with the settings that held when it was found. */
struct svl_column {
    const struct svl_quantity *quantity;
    unsigned axis;
    double scale; /* from the firmware's value to the unit */
};

/* NAME or NAME@AXIS. Fails with the nearest valid name. */
bool svl_column_find(const struct svl_drive *drive, const char *name, struct svl_column *column,
                     struct svl_error *error);

/* Takes the scale afresh, from the settings in force. */
void svl_column_rescale(struct svl_column *self, const struct svl_drive *drive);

static inline struct svl_pick svl_column_pick(const struct svl_column *column)
{
    return (struct svl_pick){column->quantity->source, column->axis};
}

static inline enum svl_word_kind svl_column_kind(const struct svl_column *column)
{
    return svl_trace_kind(column->quantity->source);
}
