/* A drive's terminals by the names on its label: DI1, DO2. Terminals count from 0 here. */
#pragma once

#include "firmware/base/model.h"
#include "host/base/error.h"
#include "host/base/nearest.h"

enum svl_terminal_side {
    SVL_TERMINAL_INPUT,
    SVL_TERMINAL_OUTPUT,
};

struct svl_terminal_name {
    char text[24];
};

struct svl_terminal_name svl_terminal_name(const struct svl_model *model,
                                           enum svl_terminal_side side, unsigned terminal);

/* -1 if the model has none of that name. */
int svl_terminal_lookup(const struct svl_model *model, enum svl_terminal_side side,
                        const char *name);

void svl_terminal_offer_all(const struct svl_model *model, enum svl_terminal_side side,
                            struct svl_nearest *nearest);

/* An input terminal. Fails with the nearest valid name. */
bool svl_input_find(const struct svl_model *model, const char *name, unsigned *terminal,
                    struct svl_error *error);
