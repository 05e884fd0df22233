#include "firmware/io/terminals.h"

#include <stddef.h>

#include "firmware/base/maths.h"

void svl_debouncer_step(struct svl_debouncer *self, const struct svl_input_settings *settings,
                        uint32_t levels)
{
    self->levels |= levels & (uint32_t)settings->unfiltered_on;
    const uint32_t differing = levels ^ self->levels;
    for (unsigned i = 0; i < SVL_MAX_INPUTS; i++) {
        if (svl_persists(&self->differed_ms[i], (differing & SVL_BIT(i)) != 0,
                         settings->filter_s[i])) {
            self->levels ^= SVL_BIT(i);
            self->differed_ms[i] = 0;
        }
    }
}

static void decode(struct svl_input_functions *functions, const struct svl_terminal *terminals,
                   unsigned count, uint32_t levels, uint32_t unavailable)
{
    for (unsigned i = 0; i < count; i++) {
        if (terminals[i].function == SVL_INPUT_NONE) {
            continue;
        }
        const uint32_t function = SVL_BIT(terminals[i].function);
        const bool conducts = (levels & ~unavailable & SVL_BIT(i)) != 0;
        functions->assigned_twice |= functions->assigned & function;
        functions->assigned |= function;
        functions->active |= conducts != terminals[i].inverted ? function : 0;
    }
}

static uint32_t virtual_levels(const struct svl_terminal_settings *settings, uint32_t before)
{
    uint32_t levels = (uint32_t)settings->virtual_levels;
    for (unsigned i = 0; before >> i != 0 && i < SVL_MAX_VIRTUAL_TERMINALS; i++) {
        levels &= settings->virtual_on_edge[i] ? ~(before & SVL_BIT(i)) : UINT32_MAX;
    }
    return levels;
}

struct svl_input_functions svl_decode_inputs(const struct svl_terminal_settings *settings,
                                             uint32_t levels, uint32_t unavailable,
                                             uint32_t virtual_before)
{
    struct svl_input_functions functions = {0};
    decode(&functions, settings->input, SVL_MAX_INPUTS, levels, unavailable);
    if (settings->virtual_inputs_on) {
        decode(&functions, settings->virtual_input, SVL_MAX_VIRTUAL_TERMINALS,
               virtual_levels(settings, virtual_before), 0);
    }
    for (unsigned i = 0; i < SVL_MAX_STANDING_INPUTS; i++) {
        const struct svl_terminal standing = {settings->standing_input[i], true};
        decode(&functions, &standing, 1, 0, 0);
    }
    return functions;
}

uint32_t svl_force_inputs(const struct svl_forcing_settings *forcing, uint32_t levels,
                          unsigned count)
{
    return forcing->inputs ? ~(uint32_t)forcing->open_inputs & (SVL_BIT(count) - 1) : levels;
}

uint32_t svl_force_outputs(const struct svl_forcing_settings *forcing, uint32_t levels)
{
    const uint32_t written = (uint32_t)forcing->written_outputs;
    return forcing->outputs ? (uint32_t)forcing->conducting_outputs
                            : (levels & ~written) | ((uint32_t)forcing->written_levels & written);
}

uint32_t svl_encode_outputs(const struct svl_terminal *terminals, unsigned count,
                            uint32_t functions)
{
    uint32_t levels = 0;
    for (unsigned i = 0; i < count; i++) {
        const bool active = (functions & SVL_BIT(terminals[i].function)) != 0;
        levels |= active != terminals[i].inverted ? SVL_BIT(i) : 0;
    }
    return levels;
}

uint32_t svl_general_outputs(const struct svl_terminal *terminals, unsigned count,
                             const bool *wanted, const struct svl_output_settings *on_error)
{
    uint32_t active = 0;
    for (unsigned i = 0; i < count; i++) {
        const bool on =
            on_error == NULL || on_error->holds[i] ? wanted[i] : on_error->error_value[i];
        active |= on && terminals[i].function == SVL_OUTPUT_GENERAL ? SVL_BIT(i) : 0;
    }
    return active;
}

void svl_general_inputs(const struct svl_terminal *terminals, uint32_t levels,
                        bool active[SVL_MAX_INPUTS])
{
    for (unsigned i = 0; i < SVL_MAX_INPUTS; i++) {
        active[i] = ((levels & SVL_BIT(i)) != 0) != terminals[i].inverted;
    }
}

uint32_t svl_encode_virtual_outputs(const struct svl_terminal_settings *settings,
                                    uint32_t functions)
{
    uint32_t idle = 0;
    for (unsigned i = 0; i < SVL_MAX_VIRTUAL_TERMINALS; i++) {
        idle |= settings->virtual_output[i].function == SVL_OUTPUT_NONE ? SVL_BIT(i) : 0;
    }
    const uint32_t levels =
        svl_encode_outputs(settings->virtual_output, SVL_MAX_VIRTUAL_TERMINALS, functions) ^
        (idle & (uint32_t)settings->virtual_idle_levels);
    return settings->virtual_outputs_on ? levels : 0;
}

int svl_find_terminal(const struct svl_terminal *terminals, unsigned count, int32_t function)
{
    for (unsigned i = 0; i < count; i++) {
        if (terminals[i].function == function) {
            return (int)i;
        }
    }
    return -1;
}

uint32_t svl_terminals_with(const struct svl_terminal *terminals, unsigned count, int32_t function)
{
    uint32_t found = 0;
    for (unsigned i = 0; i < count; i++) {
        found |= terminals[i].function == function ? SVL_BIT(i) : 0;
    }
    return found;
}
