/* The part of svl_mend_ethercat() that makes the mapping and assignment objects. */
#pragma once

#include "host/import/mend.h"

void svl_mend_ethercat_pdos(struct svl_device *device);
