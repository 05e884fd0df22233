/* What a scenario or a request can do to a drive by name: "jam", "sto", or "alarm:ER.630". */
#pragma once

#include "firmware/base/model.h"
#include "host/base/error.h"

struct svl_machine;
struct svl_node;

enum {
    SVL_MOST_FRAMES_LOST = 1000000000
};

enum svl_fault_kind {
    SVL_FAULT_OF_PLANT, /* number: enum svl_plant_fault */
    SVL_FAULT_OF_STORAGE,
    SVL_FAULT_FORCED_ALARM, /* number: the row of the model's alarms */
    SVL_FAULT_LINK_DOWN,
    SVL_FAULT_FRAME_LOSS, /* number: how many frames, which the caller may change from 1 */
};

struct svl_fault {
    enum svl_fault_kind kind;
    unsigned number;
};

/* Each fails with the nearest valid name. */
bool svl_fault_find(const struct svl_model *model, const char *name, struct svl_fault *fault,
                    struct svl_error *error);
bool svl_alarm_find(const struct svl_model *model, const char *code, unsigned *row,
                    struct svl_error *error);

/* Lists the faults that a model can have, but for its alarms. The name is NULL after the last. */
const char *svl_fault_at(const struct svl_model *model, size_t number, struct svl_fault *fault);

/* Frames count as being lost until the last of them is. */
bool svl_fault_is_on(const struct svl_node *node, struct svl_fault fault, unsigned axis);

/* A fault of the whole drive ignores the axis. */
void svl_fault_set(struct svl_machine *machine, size_t drive, struct svl_fault fault, unsigned axis,
                   bool on);
