/* A drive's EtherCAT device description (ETG.2000), from the tables that it runs on. */
#pragma once

#include <stdio.h>

#include "sim/node.h"

/* The node need not have powered up. Its model must have EtherCAT. */
void svl_esi_write(FILE *file, const struct svl_node *node);
