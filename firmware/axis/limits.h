/* Which limits of torque and speed hold now, as the settings and the input terminals choose. */
#pragma once

#include "firmware/axis/pilot.h"

/* The source's bounds, with the torques that are in force. `functions` are the inputs that are on.
 */
struct svl_bounds svl_chosen_bounds(const struct svl_torque_settings *settings,
                                    struct svl_bounds of_source, uint32_t functions);

/* A further limit for the modes of torque, or infinity if no input has been assigned to pick it. */
float svl_selected_speed_limit_rad_s(const struct svl_torque_settings *settings, uint32_t functions,
                                     uint32_t assigned);
