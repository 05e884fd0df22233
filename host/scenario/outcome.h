/* How one scenario ended. */
#pragma once

#include "host/base/error.h"

struct svl_outcome {
    const char *name;
    const char *path;
    bool passed;
    double simulated_s;
    double wall_s;
    struct svl_error failure; /* "FILE:LINE: expected ..., got ..." */
};
