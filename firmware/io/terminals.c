#include "firmware/io/terminals.h"

#include "firmware/base/maths.h"

void svl_debouncer_step(struct svl_debouncer *self, const struct svl_input_settings *settings,
                        uint32_t levels)
{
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

struct svl_input_functions svl_decode_inputs(const struct svl_terminal_settings *settings,
                                             uint32_t levels, uint32_t unavailable)
{
    struct svl_input_functions functions = {0};
    decode(&functions, settings->input, SVL_MAX_INPUTS, levels, unavailable);
    decode(&functions, settings->virtual_input, SVL_MAX_VIRTUAL_TERMINALS,
           (uint32_t)settings->virtual_levels, 0);
    return functions;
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

int svl_find_terminal(const struct svl_terminal *terminals, unsigned count, int32_t function)
{
    for (unsigned i = 0; i < count; i++) {
        if (terminals[i].function == function) {
            return (int)i;
        }
    }
    return -1;
}
