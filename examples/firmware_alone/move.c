/* One part of the firmware by itself: a trapezoidal move. */
#include <stdio.h>

#include "firmware/motion/profile.h"

int main(void)
{
    const int64_t target_counts = 10000;
    const struct svl_profile_limits limits = {.speed = 20, .acceleration = 1, .deceleration = 1};
    struct svl_profile profile = {0};
    unsigned periods = 0;
    for (; !svl_profile_rests_at(&profile, target_counts); periods++) {
        svl_profile_move(&profile, target_counts, limits);
    }
    printf("The move took %u periods.\n", periods);
    return 0;
}
