/*
 * Complete Access: a record or an array in one transfer. Sub-index 0 takes 16 bits, BOOLEANs one
 * bit each, and every other member starts on a byte. A sub-index that does not exist takes no room.
 */
#pragma once

#include "firmware/bus/sdo.h"

/* As many members as sub-index 0 says. Those that are write-only read as zero. */
enum svl_abort svl_sdo_read_complete(const struct svl_sdo_server *self,
                                     struct svl_sdo_address address, struct svl_entry head,
                                     uint8_t bytes[SVL_SDO_MAX_BYTES], size_t *count);

/* Members that are read-only are passed over. */
enum svl_abort svl_sdo_write_complete(const struct svl_sdo_server *self,
                                      struct svl_sdo_address address, struct svl_entry head,
                                      const uint8_t *bytes, size_t count);
