/* What parameters can tell the panel. See settings.h for the units. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct svl_panel_settings {
    int32_t monitor; /* the number of the one that is shown unasked; one that no item has is none */
    float refresh_s; /* between two readings of a value on the display */
    bool locked;     /* on any axis: the keys change nothing, but for the function that unlocks */
    int32_t hidden_axes; /* a mask of those whose alarms are not shown; those of all axes add up */
    int32_t jog; /* the sign asks for a moment's jog under manual control, and it is zero again */
    int32_t taught_myriads; /* the position to teach is 10000 times this, plus the next */
    int32_t taught_units;
};
