/* What the digital inputs and outputs mean, and how they are read and driven. See settings.h for
 * the units. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "firmware/base/board.h"

enum {
    SVL_MAX_VIRTUAL_TERMINALS = 16,
    SVL_MAX_STANDING_INPUTS = 2,
    SVL_COMPARE_POINTS = 2,
};

struct svl_terminal {
    int32_t function; /* enum svl_input_function or svl_output_function */
    bool inverted;
};

/* The drive owns the terminals, and each axis says what they mean to it. */
struct svl_terminal_settings {
    struct svl_terminal input[SVL_MAX_INPUTS];
    struct svl_terminal output[SVL_MAX_OUTPUTS];
    struct svl_terminal virtual_input[SVL_MAX_VIRTUAL_TERMINALS];
    struct svl_terminal virtual_output[SVL_MAX_VIRTUAL_TERMINALS];
    int32_t fallback_input[SVL_MAX_INPUTS]; /* the function of an input that has none of its own */
    int32_t virtual_levels;
    bool virtual_on_edge[SVL_MAX_VIRTUAL_TERMINALS]; /* on for one step, as its level rises */
    bool virtual_inputs_on;
    bool virtual_outputs_on;
    int32_t virtual_idle_levels; /* of the virtual outputs that have no function */
    int32_t standing_input[SVL_MAX_STANDING_INPUTS]; /* functions that are on with no terminal */
};

struct svl_compare_settings {
    float width_s; /* 0: no pulses */
    float lead_s;  /* each pulse comes this much earlier, to make up for a slow circuit */
    int32_t position_units[SVL_COMPARE_POINTS];
    int32_t upper_half[SVL_COMPARE_POINTS]; /* of the position, where a vendor has two words */
};

struct svl_input_settings {
    float filter_s[SVL_MAX_INPUTS];
    int32_t unavailable;   /* a mask of terminals whose pins serve something else */
    int32_t unfiltered_on; /* a mask of those whose filter delays only the change to off */
};

enum svl_on_loss {
    SVL_ON_LOSS_HOLD,
    SVL_ON_LOSS_OFF,
    SVL_ON_LOSS_ON,
};

/* What each general output does once the master's outputs have stopped coming. */
struct svl_output_settings {
    bool holds[SVL_MAX_OUTPUTS];
    bool error_value[SVL_MAX_OUTPUTS]; /* unless it holds */
    int32_t masked_on_loss;            /* enum svl_on_loss, for those in the mask of 60FEh */
};

/* Levels that are set by hand, to try the wiring. Each mask has a bit for each terminal. */
struct svl_forcing_settings {
    bool inputs;
    int32_t open_inputs;
    bool outputs;
    int32_t conducting_outputs;
    bool by_master;          /* 60FEh has the outputs in its mask */
    int32_t written_outputs; /* these follow the levels below, and not their functions */
    int32_t written_levels;
};
