#include "firmware/motion/direct_move.h"

static void aim(struct svl_direct_move *self, const struct svl_move_settings *settings,
                const struct svl_segments_inputs *inputs, bool called)
{
    if (!settings->relative) {
        self->target_counts =
            inputs->origin_counts + svl_gear_counts(inputs->gear, settings->target_units);
        self->has_target = true;
    } else if (called) {
        const int64_t from_counts = self->has_target ? self->target_counts : inputs->command_counts;
        self->target_counts = from_counts + svl_gear_step(inputs->gear, settings->target_units,
                                                          &self->gear_remainder);
        self->has_target = true;
    }
}

struct svl_order svl_direct_move_step(struct svl_direct_move *self,
                                      const struct svl_move_settings *settings,
                                      const struct svl_segments_inputs *inputs, bool called)
{
    aim(self, settings, inputs, called);
    struct svl_order order = svl_order_speed(settings->speed_rad_s, settings->ramp_up_s_per_krpm,
                                             settings->ramp_down_s_per_krpm);
    order.kind = self->has_target && settings->speed_rad_s > 0.0f ? SVL_ORDER_MOVE : SVL_ORDER_STOP;
    order.position_counts = self->target_counts;
    order.stop = SVL_STOP_RAMP | SVL_THEN_HOLD;
    return order;
}
