#include "firmware/cia402/profile_position.h"

static int64_t target_units(const struct svl_profile_position *self,
                            const struct svl_mode_context *context)
{
    const struct svl_axis *axis = context->axis;
    const int64_t here = svl_counts_to_units(axis, axis->pilot.profile.position_counts);
    const int32_t target = context->commands->target_units;
    if ((context->controlword & SVL_CONTROL_RELATIVE) != 0) {
        return (self->has_last ? self->last_units : here) + target;
    }
    /* The way is the one that the master sees, between two 32-bit numbers; it never wraps. */
    const int32_t range = context->commands->range_units;
    return here - (int32_t)here +
           (range > 0 ? target - range * svl_floor_divide(target, range) : target);
}

static void take_set_point(struct svl_profile_position *self,
                           const struct svl_mode_context *context)
{
    const struct svl_axis *axis = context->axis;
    const bool waits = self->moving && (context->controlword & SVL_CONTROL_CHANGE_AT_ONCE) == 0;
    if (waits && self->has_next) {
        svl_report(axis->reporter, SVL_EVENT_SET_POINT_IGNORED, context->commands->target_units);
        return;
    }
    self->last_units = target_units(self, context);
    self->has_last = true;

    struct svl_order *order = waits ? &self->next : &self->current;
    *order = *context->order;
    order->kind = SVL_ORDER_MOVE;
    order->position_counts = svl_units_to_counts(axis, self->last_units);
    order->speed_rad_s = svl_to_rad_s(axis, context->commands->profile_units_s);
    self->has_next = waits;
    self->end_rad_s = (context->controlword & SVL_CONTROL_BLEND) != 0
                          ? INFINITY
                          : svl_to_rad_s(axis, context->commands->end_units_s);
    self->moving = true;
    self->acknowledged = true;
    self->cut_short = false;
}

/* The next set-point lies further on, so the axis need not stop at this one. */
static bool can_pass_through(const struct svl_profile_position *self, int64_t here_counts)
{
    const int64_t through = self->current.position_counts;
    const int64_t to = self->next.position_counts;
    return self->has_next && self->end_rad_s > 0.0f &&
           ((here_counts < through && through < to) || (here_counts > through && through > to));
}

/* As far past the set-point as it takes to stop from the end speed, but not past the next one. */
static int64_t point_beyond(const struct svl_profile_position *self, const struct svl_axis *axis)
{
    const float rad =
        self->end_rad_s * self->end_rad_s / (2.0f * self->current.deceleration_rad_s2);
    const float counts = rad * (float)axis->config->settings.motor.counts_per_turn / SVL_TWO_PI;
    const float gap =
        svl_counts_to_float(self->next.position_counts - self->current.position_counts);
    return counts < fabsf(gap) ? self->current.position_counts + svl_round(copysignf(counts, gap))
                               : self->next.position_counts;
}

static void follow_progress(struct svl_profile_position *self, const struct svl_axis *axis)
{
    const struct svl_profile *profile = &axis->pilot.profile;
    if (axis->pilot.blocked != 0 || axis->overruled) {
        *self =
            (struct svl_profile_position){.acknowledged = self->acknowledged, .cut_short = true};
        return;
    }
    const int64_t before = profile->position_counts - svl_round(profile->speed.value) -
                           (profile->speed.value > 0.0f ? 1 : -1);
    const bool passed =
        can_pass_through(self, before) && !can_pass_through(self, profile->position_counts);
    if (passed || svl_profile_rests_at(profile, self->current.position_counts)) {
        self->moving = self->has_next;
        self->current = self->has_next ? self->next : self->current;
        self->has_next = false;
    }
}

struct svl_mode_report svl_profile_position_step(struct svl_profile_position *self,
                                                 const struct svl_mode_context *context)
{
    const struct svl_axis *axis = context->axis;
    if (context->entered) {
        *self = (struct svl_profile_position){0};
    }
    if (self->moving) {
        follow_progress(self, axis);
    }
    if (context->started) {
        take_set_point(self, context);
    }
    self->acknowledged = self->acknowledged && (context->controlword & SVL_CONTROL_START) != 0;

    if (self->moving && !context->halted) {
        *context->order = self->current;
        if (can_pass_through(self, axis->pilot.profile.position_counts)) {
            context->order->position_counts = point_beyond(self, axis);
        }
    }
    const bool arrived = self->has_last
                             ? !self->moving && svl_is_near(axis, self->current.position_counts)
                             : !self->cut_short && svl_has_stopped(axis);
    return (struct svl_mode_report){
        .on_target = arrived,
        .settle_s = axis->config->settings.position.window_s,
        .bits = self->acknowledged || self->has_next ? SVL_STATUS_ACKNOWLEDGE : 0,
    };
}
