/* Runs a machine's drives on a crew's threads. They do not meet in a stretch, so no bit changes. */
#pragma once

#include "host/base/crew.h"
#include "sim/machine.h"

/* The crew must last as long as the machine runs. */
void svl_machine_spread(struct svl_machine *machine, struct svl_crew *crew);
