/* How a quick stop and a halt are made, which may depend on the mode of operation. */
#pragma once

#include "firmware/base/settings.h"

static inline bool svl_commands_torque(enum svl_profile_mode mode)
{
    return mode == SVL_PROFILE_TORQUE || mode == SVL_PROFILE_CYCLIC_TORQUE;
}

static inline int32_t svl_stop_in_mode(enum svl_profile_mode mode, int32_t stop, int32_t in_csp,
                                       int32_t by_torque)
{
    const int32_t method = mode == SVL_PROFILE_CYCLIC_POSITION ? in_csp
                           : svl_commands_torque(mode)         ? by_torque
                                                               : SVL_STOP_USUAL;
    return method == SVL_STOP_USUAL ? stop : method | (int32_t)svl_stop_sequel(stop);
}

static inline int32_t svl_quick_stop(const struct svl_profile_settings *profile,
                                     enum svl_profile_mode mode)
{
    return svl_stop_in_mode(mode, profile->quick_stop, profile->cyclic_quick_stop,
                            profile->torque_quick_stop);
}

static inline int32_t svl_halt_stop(const struct svl_profile_settings *profile,
                                    enum svl_profile_mode mode)
{
    return svl_stop_in_mode(mode, profile->halt_stop, profile->cyclic_halt_stop,
                            profile->torque_halt_stop);
}
