/* Digital terminals: debouncing the inputs, and translating between levels and functions. */
#pragma once

#include "firmware/base/settings.h"

struct svl_debouncer {
    uint32_t levels;
    uint32_t differed_ms[SVL_MAX_INPUTS];
};

/* Each millisecond. A level counts once it has lasted its filter time. */
void svl_debouncer_step(struct svl_debouncer *self, const struct svl_input_settings *settings,
                        uint32_t levels);

/* Sets of enum svl_input_function. */
struct svl_input_functions {
    uint32_t active;
    uint32_t assigned;
    uint32_t assigned_twice;
};

/* `virtual_before` has the virtual levels of the last step, for the inputs that act on an edge. */
struct svl_input_functions svl_decode_inputs(const struct svl_terminal_settings *settings,
                                             uint32_t levels, uint32_t unavailable,
                                             uint32_t virtual_before);

/* The levels that count, where some may be set by hand. */
uint32_t svl_force_inputs(const struct svl_forcing_settings *forcing, uint32_t levels,
                          unsigned count);
uint32_t svl_force_outputs(const struct svl_forcing_settings *forcing, uint32_t levels);

/* The levels of a row of output terminals, for a set of enum svl_output_function. */
uint32_t svl_encode_outputs(const struct svl_terminal *terminals, unsigned count,
                            uint32_t functions);

/* The general outputs that are active. `on_error` is NULL while the master's outputs are valid. */
uint32_t svl_general_outputs(const struct svl_terminal *terminals, unsigned count,
                             const bool *wanted, const struct svl_output_settings *on_error);

void svl_general_inputs(const struct svl_terminal *terminals, uint32_t levels,
                        bool active[SVL_MAX_INPUTS]);

uint32_t svl_encode_virtual_outputs(const struct svl_terminal_settings *settings,
                                    uint32_t functions);

/* The first terminal in the row that has the function, counted from 0; or -1. */
int svl_find_terminal(const struct svl_terminal *terminals, unsigned count, int32_t function);

/* All of them, as a mask. */
uint32_t svl_terminals_with(const struct svl_terminal *terminals, unsigned count, int32_t function);
