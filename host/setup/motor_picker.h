/* For a model in which a parameter picks the motor: fits that motor to a node at each power-on. */
#pragma once

#include "host/files/rig_file.h"
#include "sim/node.h"

struct svl_motor_picker {
    struct svl_rig_files files;
    struct svl_entry entry;
    int64_t code; /* of the motor that is fitted */
    bool failed;  /* the owner tells of the error, and clears this */
    struct svl_error error;
};

/* Does nothing for another model. The picker and the files must last as long as the node. */
bool svl_motor_picker_attach(struct svl_motor_picker *self, const struct svl_rig_files *files,
                             struct svl_node *node, struct svl_error *error);

/* Whether the rig takes the motor of this value, should it be one for that parameter. */
bool svl_motor_picker_check(const struct svl_motor_picker *self, struct svl_entry entry,
                            int64_t raw, struct svl_error *error);
