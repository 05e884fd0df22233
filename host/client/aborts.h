/* What an SDO's abort code says, to a client that knows nothing more. */
#pragma once

#include <stdint.h>

const char *svl_abort_meaning(uint32_t code);
