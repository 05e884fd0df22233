/*
 * The server: one thread that owns the machine, waits for the links and the clock, and serves them
 * in turn until a signal comes or the command ends.
 */
#pragma once

#include "host/serve/options.h"

/* Returns the exit status. It leaves no link or child behind, and the signals blocked. */
int svl_server_run(const struct svl_serve_options *options);
