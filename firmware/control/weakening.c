#include "firmware/control/weakening.h"

#include "firmware/base/timebase.h"
#include "firmware/control/modulation.h"

/* At its limit, the voltage no longer shows how much is lacking. Take it to be at least this. */
static const float LEAST_LACK_SHARE = 0.05f;
static const float MOST_OF_PEAK = 0.9f; /* so that some torque is left */

void svl_weakening_gains_derive(struct svl_weakening_gains *self,
                                const struct svl_axis_settings *settings,
                                const struct svl_current_gains *current, float peak_a)
{
    /* This current would cancel the whole back-EMF, so the loop settles in the integral time. */
    const float cancelling_a = current->flux_wb / current->inductance_h.d;
    const struct svl_weakening_settings *weakening = &settings->weakening;
    const float most_a = SVL_SQRT2 * weakening->current_pu * settings->motor.rated_current_a;
    *self = (struct svl_weakening_gains){
        .voltage_share = weakening->voltage_share,
        .step_a = cancelling_a * svl_lag_gain(weakening->integral_s, SVL_POSITION_PERIOD_S),
        .most_a = weakening->enable ? svl_min(svl_min(most_a, cancelling_a), MOST_OF_PEAK * peak_a)
                                    : 0.0f,
    };
}

void svl_weakening_step(struct svl_current_loop *loop, const struct svl_weakening_gains *gains,
                        float link_v)
{
    if (gains->most_a <= 0.0f) {
        loop->reference_a.d = 0.0f;
        return;
    }
    const struct svl_dq voltage = loop->voltage_v;
    const float share = sqrtf(voltage.d * voltage.d + voltage.q * voltage.q) /
                        svl_max(svl_voltage_limit_v(link_v), 1.0f);
    const float excess = share - gains->voltage_share;
    const float lack = loop->voltage_limited ? svl_max(excess, LEAST_LACK_SHARE) : excess;
    loop->reference_a.d =
        svl_clamp(loop->reference_a.d - gains->step_a * lack, -gains->most_a, 0.0f);
}
