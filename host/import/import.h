/* A model from a vendor's ESI, EDS or DCF file: read, mended, overlaid and built. */
#pragma once

#include "firmware/base/model.h"
#include "host/base/arena.h"
#include "host/base/error.h"

enum {
    SVL_IMPORT_MAX_BYTES = 64 << 20
};

struct svl_import_request {
    const char *path;
    const char *device;  /* or NULL */
    const char *overlay; /* a path, or NULL */
};

struct svl_import {
    const struct svl_model *model;
    int32_t counts_per_turn;   /* of its encoder */
    const char *const *report; /* lines for the log, ended by NULL */
};

/* The result lives in the arena. The file's content tells its kind, and not its name. */
bool svl_import_file(struct svl_import *self, struct svl_arena *arena,
                     struct svl_import_request request, struct svl_error *error);
