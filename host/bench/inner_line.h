/*
 * A line of drives inside this process, whose time passes as fast as they can be simulated. Their
 * slave controllers work as they do in real time, with clocks that drift and are steered.
 */
#pragma once

#include "host/bench/cable.h"
#include "host/setup/assembly.h"

struct svl_inner_line {
    struct svl_assembly assembly;
    struct svl_cable cable;
};

/* It must not be moved afterwards. Close it after a failure too. */
bool svl_inner_line_open(struct svl_inner_line *self, size_t drive_count, struct svl_error *error);

void svl_inner_line_close(struct svl_inner_line *self);
