/* The COMMAND of `serve -- COMMAND`: it shares our terminal, and never outlives us. */
#pragma once

#include <sys/types.h>

#include "host/base/error.h"

/* Zeroed, there is none. */
struct svl_child {
    pid_t pid;  /* 0 unless it is running */
    int output; /* descriptors to be its stdout and its stderr, or 0 for our own */
    int errors;
    int status; /* as a shell tells it: 128 + a signal's number, or 127 if it was not found */
};

bool svl_child_start(struct svl_child *self, char **command, struct svl_error *error);

/* Call on SIGCHLD. True when the command has just ended. */
bool svl_child_reap(struct svl_child *self);

void svl_child_signal(const struct svl_child *self, int signal_number);

/* Kills the command, if it runs, and whatever it has started. */
void svl_child_kill_all(struct svl_child *self);
