/* The objects 1000h to 1FFFh as CANopen treats them: they follow the node id, and reset apart. */
#pragma once

#include "firmware/dictionary/dictionary.h"

/*
 * A COB-ID that is its row's default follows the node id: it is stored without it, and in force
 * with it. Any other value passes unchanged.
 */
int64_t svl_with_node_id(const struct svl_parameter *row, int64_t raw, uint8_t node_id);
int64_t svl_without_node_id(const struct svl_parameter *row, int64_t raw, uint8_t node_id);

/* Whether CANopen's reset of communication covers it. */
bool svl_row_is_communication(const struct svl_parameter *row);

/* At the start, once the node id is in force. */
void svl_communication_add_node_id(struct svl_dictionary *dictionary);

/* A reset is these two, with the stored values as presets between them. */
void svl_communication_clear(struct svl_dictionary *dictionary);
void svl_communication_start(struct svl_dictionary *dictionary);
