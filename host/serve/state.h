/*
 * The folder of --state: each drive's flash, and where its mechanics stand.
 *
 * A bank is on the disk before the firmware hears that its save succeeded. Positions are written
 * about once a second by a thread of their own, so that a slow disk does not make the machine late.
 */
#pragma once

#include "host/base/error.h"
#include "host/base/log.h"
#include "sim/machine.h"

struct svl_state;

/*
 * Locks the folder, and fills the drives, which must not have power yet. If anything in the folder
 * is refused, all of it is left as it is.
 */
bool svl_state_open(struct svl_state **state, const char *path, struct svl_machine *machine,
                    struct svl_log *log, struct svl_error *error);

/* Call after each wait, and no later than the deadline. */
void svl_state_tend(struct svl_state *self);
int64_t svl_state_deadline(const struct svl_state *self);

/* Writes the last positions, and frees the state. False, with a line in the log, if that failed. */
bool svl_state_close(struct svl_state *self);
