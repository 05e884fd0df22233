/* Where the links show their frames to the traffic. Each call does nothing if that is NULL. */
#pragma once

#include "host/traffic/traffic.h"

/* Whole RTU frames. A drive beyond the machine's last is none, and a reply of size 0 is silence. */
void svl_tap_modbus_request(struct svl_traffic *traffic, size_t drive, const uint8_t *frame,
                            size_t size);
void svl_tap_modbus_reply(struct svl_traffic *traffic, size_t drive, const uint8_t *frame,
                          size_t size);

void svl_tap_can(struct svl_traffic *traffic, const struct svl_can_passage *passage);
bool svl_tap_is_sdo_reply(const struct svl_can_frame *frame);

/* An Ethernet frame before and after the line. Neither is changed. */
void svl_tap_ethercat(struct svl_traffic *traffic, enum svl_frame_fate fate, uint8_t *sent,
                      uint8_t *returned, size_t size);
