/* Bytes that have travelled in JSON (RFC 4648). */
#pragma once

#include <stddef.h>

#include "host/base/arena.h"

/* The bytes live in the arena. NULL if the text is not base64. */
void *svl_base64_decode(struct svl_arena *arena, const char *text, size_t *size);
