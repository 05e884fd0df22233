/* EtherCAT's process data: the latest of each logical datagram, taken apart by the FMMUs. */
#pragma once

#include "host/traffic/decode.h"

void svl_image_take(struct svl_traffic *traffic, const struct svl_datagram *sent,
                    const struct svl_datagram *returned);

/* One drive's part of a logical datagram. False if it has none in that direction. */
bool svl_decode_image(const struct svl_machine *machine, size_t drive,
                      const struct svl_image *image, enum svl_direction direction,
                      struct svl_decoded *decoded);
