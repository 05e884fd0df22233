/* What a rehearsal needs besides settings: what the drive is doing, as its parameters tell. */
#pragma once

#include "host/params/twin.h"

/*
 * A twin of the drive, whose settings have been read, with its unstored switches and its inputs as
 * they are now. `is_enabled` is for any of its axes. NULL on a silence.
 */
struct svl_twin *svl_twin_of_drive(struct svl_arena *arena, const struct svl_client *client,
                                   const struct svl_values *settings,
                                   const struct svl_nameplate *nameplate, bool *is_enabled,
                                   struct svl_error *error);

/* Refused if the model does not show that signal on this link. */
enum svl_client_result svl_read_signal(const struct svl_client *client, size_t offset, uint8_t axis,
                                       int32_t *value, struct svl_error *error);

#define SVL_READ_SIGNAL(client, path, axis, value, error)                                          \
    svl_read_signal(client, offsetof(struct svl_signals, path), axis, value, error)
