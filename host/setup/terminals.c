#include "host/setup/terminals.h"

#include <stdio.h>
#include <string.h>

static unsigned count_of(const struct svl_model *model, enum svl_terminal_side side)
{
    return side == SVL_TERMINAL_INPUT ? model->input_count : model->output_count;
}

static const char *nth_word(const char *words, unsigned number)
{
    for (; number > 0; number--) {
        words += strcspn(words, " ");
        words += strspn(words, " ");
    }
    return words;
}

struct svl_terminal_name svl_terminal_name(const struct svl_model *model,
                                           enum svl_terminal_side side, unsigned terminal)
{
    struct svl_terminal_name name;
    const char *names = side == SVL_TERMINAL_INPUT ? model->input_names : model->output_names;
    if (names != NULL) {
        const char *word = nth_word(names, terminal);
        (void)snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(word, " "), word);
        return name;
    }
    (void)snprintf(name.text, sizeof name.text, "%s%u",
                   side == SVL_TERMINAL_INPUT ? model->input_prefix : model->output_prefix,
                   terminal + 1);
    return name;
}

int svl_terminal_lookup(const struct svl_model *model, enum svl_terminal_side side,
                        const char *name)
{
    for (unsigned terminal = 0; terminal < count_of(model, side); terminal++) {
        if (svl_names_match(svl_terminal_name(model, side, terminal).text, name)) {
            return (int)terminal;
        }
    }
    return -1;
}

void svl_terminal_offer_all(const struct svl_model *model, enum svl_terminal_side side,
                            struct svl_nearest *nearest)
{
    for (unsigned terminal = 0; terminal < count_of(model, side); terminal++) {
        svl_nearest_offer(nearest, svl_terminal_name(model, side, terminal).text);
    }
}

bool svl_input_find(const struct svl_model *model, const char *name, unsigned *terminal,
                    struct svl_error *error)
{
    const int found = svl_terminal_lookup(model, SVL_TERMINAL_INPUT, name);
    if (found < 0) {
        struct svl_nearest nearest = {.wanted = name};
        svl_terminal_offer_all(model, SVL_TERMINAL_INPUT, &nearest);
        svl_nearest_explain(&nearest, "input terminal", error);
        return false;
    }
    *terminal = (unsigned)found;
    return true;
}
