/* How the program ends. */
#pragma once

enum svl_exit_status {
    SVL_EXIT_SUCCESS = 0,
    SVL_EXIT_FAILED = 1,      /* an expectation failed, or a drive refused */
    SVL_EXIT_BAD_INPUT = 2,   /* bad usage, or a bad file, key or value */
    SVL_EXIT_SIGNALLED = 128, /* plus the number of the signal, as a shell tells it */
};

/* Prints "servoloom: TEXT" on stderr, and returns SVL_EXIT_BAD_INPUT. */
int svl_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
