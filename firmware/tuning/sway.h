/* Finds the frequency at which a load sways after a move, from the turning points of the torque. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct svl_sway_finder {
    bool armed; /* by a move */
    bool falling;
    float torque_nm; /* smoothed */
    float extreme_nm;
    uint32_t elapsed_ms; /* these three from the end of the move */
    uint32_t extreme_ms;
    uint32_t turn_ms;
    uint32_t half_period_ms;
    uint32_t total_ms; /* of the half periods that have been alike */
    uint32_t count;
};

/* Each millisecond. Returns the frequency in hertz, at most once a move; else 0. */
float svl_sway_finder_step(struct svl_sway_finder *self, bool commanded, float torque_nm,
                           float least_swing_nm);
