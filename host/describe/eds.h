/* A drive's electronic data sheet, as CiA 306 has it. */
#pragma once

#include <stdio.h>

#include "sim/node.h"

/* The node must have been opened, with a descriptor for CANopen. Some defaults follow its motor. */
void svl_eds_write(FILE *file, const struct svl_node *node);
