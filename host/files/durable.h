/* Files that a crash or a power cut leaves either as they were or as they should be. */
#pragma once

#include <stddef.h>

#include "host/base/error.h"

/* Writes PATH.new with PATH's permissions, flushes and renames it, and flushes the folder. */
bool svl_durable_write(const char *path, const void *bytes, size_t size, struct svl_error *error);

/* Creates the folder and its parents, where they are missing. */
bool svl_durable_folder(const char *path, struct svl_error *error);
