#include "firmware/axis/pilot.h"

#include "firmware/base/timebase.h"

static const float AT_ONCE = 1e9f;

static float or_unlimited(float limit)
{
    return limit > 0.0f ? svl_min(limit, AT_ONCE) : AT_ONCE;
}

static int sign_of(float value)
{
    return (value > 0.0f) - (value < 0.0f);
}

static struct svl_profile_limits limits_of(const struct svl_pilot_inputs *inputs, float speed_rad_s)
{
    const struct svl_axis_config *config = inputs->config;
    const float per_rad_s2 = config->counts_per_rad_s * SVL_POSITION_PERIOD_S;
    return (struct svl_profile_limits){
        .speed = config->counts_per_rad_s *
                 svl_min(svl_min(fabsf(speed_rad_s), inputs->bounds->speed_rad_s),
                         config->settings.motor.max_speed_rad_s),
        .acceleration = per_rad_s2 * or_unlimited(inputs->order->acceleration_rad_s2),
        .deceleration = per_rad_s2 * or_unlimited(inputs->order->deceleration_rad_s2),
    };
}

static struct svl_profile_limits stopping_limits(const struct svl_pilot_inputs *inputs,
                                                 int32_t stop)
{
    struct svl_profile_limits limits = limits_of(inputs, AT_ONCE);
    const bool quick = svl_stop_method(stop) == SVL_STOP_QUICK_RAMP;
    if (quick || svl_stop_method(stop) == SVL_STOP_STEEPEST_RAMP) {
        limits.deceleration = inputs->config->counts_per_rad_s * SVL_POSITION_PERIOD_S *
                              or_unlimited(quick ? inputs->order->quick_deceleration_rad_s2
                                                 : inputs->order->steepest_deceleration_rad_s2);
    }
    return limits;
}

/* The new loop starts with the speed, the following error and the torque that change nothing. */
static void close_loop(struct svl_pilot *self, struct svl_cascade *cascade,
                       const struct svl_pilot_inputs *inputs, enum svl_loop loop)
{
    const enum svl_loop before = cascade->reference.loop;
    if (loop == before) {
        return;
    }
    const struct svl_axis_config *config = inputs->config;
    /* A command that the torque limit holds back says nothing of where the shaft is going. */
    const bool followed = before >= SVL_LOOP_SPEED && !cascade->speed.torque_limited;
    const float speed_rad_s = followed ? cascade->speed_command_rad_s : cascade->speed.speed_rad_s;
    const float extra_gain =
        cascade->switching.position_share * config->gains.switching.extra_rad_s_per_count;
    const float lag_counts =
        loop == SVL_LOOP_POSITION
            ? svl_position_lag_counts(&config->gains.position, extra_gain, speed_rad_s)
            : 0.0f;
    svl_profile_place(&self->profile, inputs->position_counts + svl_round(lag_counts),
                      speed_rad_s * config->counts_per_rad_s);
    self->smoother = (struct svl_smoother){0};
    self->torque_pu = cascade->speed.torque_nm / config->settings.motor.rated_torque_nm;
    cascade->position.last_speed_rad_s = speed_rad_s;
    cascade->reference.loop = loop;
}

static void ramp_torque(struct svl_pilot *self, const struct svl_order *order, float torque_pu)
{
    const float step = or_unlimited(order->torque_slope_pu_s) * SVL_POSITION_PERIOD_S;
    self->torque_pu = svl_clamp(torque_pu, self->torque_pu - step, self->torque_pu + step);
}

static void hold_here(struct svl_pilot *self, struct svl_cascade *cascade,
                      const struct svl_pilot_inputs *inputs)
{
    if (cascade->reference.loop != SVL_LOOP_POSITION) {
        close_loop(self, cascade, inputs, SVL_LOOP_POSITION);
        svl_profile_place(&self->profile, inputs->position_counts, 0.0f);
    }
}

/* A ramp on the command would let the shaft race on after it, if that is far ahead or has jumped.
 */
static bool must_ramp_from_shaft(const struct svl_pilot *self,
                                 const struct svl_pilot_inputs *inputs)
{
    const struct svl_axis_config *config = inputs->config;
    const float fastest = config->counts_per_rad_s * config->settings.motor.max_speed_rad_s;
    return inputs->order->final || svl_stop_method(self->stop) >= SVL_STOP_QUICK_RAMP ||
           fabsf(self->profile.speed.value) > fastest;
}

/* Returns whether the reference has come down, so that only the shaft is still to stop. */
static bool wind_down(struct svl_pilot *self, struct svl_cascade *cascade,
                      const struct svl_pilot_inputs *inputs)
{
    const enum svl_loop loop = cascade->reference.loop;
    if (!svl_stop_needs_power(self->stop)) {
        close_loop(self, cascade, inputs, SVL_LOOP_TORQUE);
        self->torque_pu = 0.0f;
        return true;
    }
    if (svl_stop_method(self->stop) >= SVL_STOP_RAMP) {
        if (loop == SVL_LOOP_POSITION && must_ramp_from_shaft(self, inputs)) {
            close_loop(self, cascade, inputs, SVL_LOOP_SPEED);
        }
        if (loop >= SVL_LOOP_SPEED) {
            svl_profile_run(&self->profile, 0.0f, stopping_limits(inputs, self->stop));
            return self->profile.speed.value == 0.0f;
        }
        if (self->torque_pu != 0.0f && svl_stop_method(self->stop) != SVL_STOP_STEEPEST_RAMP) {
            ramp_torque(self, inputs->order, 0.0f);
            return false;
        }
    }
    close_loop(self, cascade, inputs, SVL_LOOP_SPEED);
    svl_profile_place(&self->profile, inputs->position_counts, 0.0f);
    return true;
}

static void carry_out_stop(struct svl_pilot *self, struct svl_cascade *cascade,
                           const struct svl_pilot_inputs *inputs, int32_t stop)
{
    const float speed_rad_s = cascade->speed.speed_rad_s;
    const float standstill_rad_s = inputs->config->settings.stop.standstill_rad_s;
    const bool restarts = self->phase == SVL_PILOT_RESTING && stop != self->stop &&
                          fabsf(speed_rad_s) > standstill_rad_s;
    if (self->phase == SVL_PILOT_OBEYING || restarts) {
        self->phase = SVL_PILOT_BRAKING;
        self->braking_direction = (float)sign_of(speed_rad_s);
        self->load_nm = cascade->speed.integral_nm.value;
    }
    self->stop = stop;

    if (self->phase == SVL_PILOT_BRAKING && wind_down(self, cascade, inputs)) {
        if (cascade->reference.loop == SVL_LOOP_POSITION) {
            self->phase = SVL_PILOT_RESTING;
        } else if (speed_rad_s * self->braking_direction <= standstill_rad_s) {
            /* The integral has filled with braking torque, which would now throw the axis back. */
            cascade->speed.integral_nm = (struct svl_sum){.value = self->load_nm};
            self->phase = SVL_PILOT_RESTING;
        }
    }
    if (self->phase != SVL_PILOT_RESTING) {
        return;
    }
    if (svl_stop_sequel(stop) == SVL_THEN_HOLD) {
        hold_here(self, cascade, inputs);
    } else {
        close_loop(self, cascade, inputs, SVL_LOOP_TORQUE);
        self->torque_pu = 0.0f;
    }
}

/* An axis that is already beyond a soft limit may stay there, but go no further. */
static int64_t allowed_target(const struct svl_pilot *self, const struct svl_pilot_inputs *inputs)
{
    const struct svl_travel *travel = inputs->travel;
    const int64_t target = inputs->order->position_counts;
    if (!travel->has_soft_limits || inputs->order->ignores_limits ||
        inputs->config->settings.position.ramps_past_soft_limits) {
        return target;
    }
    const int64_t here = self->profile.position_counts;
    const int64_t highest = here > travel->maximum_counts ? here : travel->maximum_counts;
    const int64_t lowest = here < travel->minimum_counts ? here : travel->minimum_counts;
    return target > highest ? highest : target < lowest ? lowest : target;
}

static int wanted_direction(const struct svl_pilot *self, const struct svl_order *order)
{
    switch (order->kind) {
    case SVL_ORDER_MOVE:
    case SVL_ORDER_FOLLOW:
        return sign_of(svl_counts_to_float(order->position_counts - self->profile.position_counts));
    case SVL_ORDER_SPEED:
        return sign_of(order->speed_rad_s);
    case SVL_ORDER_TORQUE:
        return sign_of(order->torque_pu);
    default:
        return 0;
    }
}

static bool is_at_soft_limit(const struct svl_pilot *self, const struct svl_travel *travel,
                             int direction)
{
    const int64_t here = self->profile.position_counts;
    return travel->has_soft_limits && ((direction > 0 && here >= travel->maximum_counts) ||
                                       (direction < 0 && here <= travel->minimum_counts));
}

static bool is_on_switch(const struct svl_travel *travel, int direction)
{
    return (direction > 0 && travel->positive_switch) || (direction < 0 && travel->negative_switch);
}

/* Returns whether a limit calls for the overtravel stop. */
static bool mind_limits(struct svl_pilot *self, const struct svl_cascade *cascade,
                        const struct svl_pilot_inputs *inputs)
{
    const struct svl_travel *travel = inputs->travel;
    self->blocked = 0;
    if (!is_at_soft_limit(self, travel, self->at_soft_limit)) {
        self->at_soft_limit = 0;
    }
    if (inputs->order->ignores_limits ||
        !(travel->has_soft_limits || travel->positive_switch || travel->negative_switch)) {
        return false;
    }
    const int wanted = wanted_direction(self, inputs->order);
    const bool soft = is_at_soft_limit(self, travel, wanted);
    if (soft || is_on_switch(travel, wanted)) {
        self->blocked = wanted;
    }
    if (soft) {
        self->at_soft_limit = wanted;
    }

    /* Whatever the order, a ramp or a lag may still be carrying the axis on. A position command
     * that ends on a soft limit needs no stop: the shaft follows it there. */
    const float speed_rad_s = cascade->speed.speed_rad_s;
    const bool moving = fabsf(speed_rad_s) > inputs->config->settings.stop.standstill_rad_s;
    const int drifting = moving ? sign_of(speed_rad_s) : 0;
    const bool positioning = inputs->order->kind <= SVL_ORDER_FOLLOW;
    return is_on_switch(travel, wanted) || is_on_switch(travel, drifting) ||
           (!positioning && (soft || is_at_soft_limit(self, travel, drifting)));
}

/* The ramp is on the command, which must stay beyond the limit for the stop to last. */
static void ramp_past_soft_limit(struct svl_pilot *self, struct svl_cascade *cascade,
                                 const struct svl_pilot_inputs *inputs)
{
    struct svl_order order = *inputs->order;
    order.deceleration_rad_s2 = order.quick_deceleration_rad_s2;
    struct svl_pilot_inputs quickly = *inputs;
    quickly.order = &order;
    carry_out_stop(self, cascade, &quickly, SVL_STOP_RAMP | SVL_THEN_HOLD);
}

static void obey(struct svl_pilot *self, struct svl_cascade *cascade,
                 const struct svl_pilot_inputs *inputs)
{
    const struct svl_order *order = inputs->order;
    self->phase = SVL_PILOT_OBEYING;
    if (order->kind == SVL_ORDER_TORQUE) {
        close_loop(self, cascade, inputs, SVL_LOOP_TORQUE);
        self->torque_pu = order->steps ? order->torque_pu : self->torque_pu;
        ramp_torque(self, order, order->torque_pu);
    } else if (order->kind == SVL_ORDER_SPEED) {
        close_loop(self, cascade, inputs, SVL_LOOP_SPEED);
        struct svl_profile_limits limits = limits_of(inputs, AT_ONCE);
        const float speed = order->speed_rad_s * inputs->config->counts_per_rad_s;
        if (order->steps) {
            self->profile.speed.value = svl_clamp(speed, -limits.speed, limits.speed);
        }
        svl_profile_run(&self->profile, speed, limits);
    } else if (order->kind == SVL_ORDER_MOVE) {
        close_loop(self, cascade, inputs, SVL_LOOP_POSITION);
        svl_profile_move(&self->profile, allowed_target(self, inputs),
                         limits_of(inputs, order->speed_rad_s));
        self->arrived = svl_profile_rests_at(&self->profile, order->position_counts);
    } else {
        close_loop(self, cascade, inputs, SVL_LOOP_POSITION);
        const int64_t target = allowed_target(self, inputs);
        svl_profile_place(
            &self->profile, target,
            order->steps ? 0.0f : svl_counts_to_float(target - self->profile.position_counts));
    }
}

static void publish_limits(const struct svl_pilot *self, struct svl_reference *reference,
                           const struct svl_pilot_inputs *inputs)
{
    const struct svl_axis_settings *settings = &inputs->config->settings;
    float ceiling_pu =
        svl_min(inputs->torque_ceiling_pu, or_unlimited(inputs->order->torque_limit_pu));
    if (self->phase == SVL_PILOT_BRAKING && svl_stop_method(self->stop) == SVL_STOP_TORQUE) {
        ceiling_pu = svl_min(ceiling_pu, settings->stop.torque_pu);
    }
    const float rated_nm = settings->motor.rated_torque_nm;
    reference->torque_limit_nm = (struct svl_range){
        -rated_nm * svl_min(ceiling_pu, inputs->bounds->negative_torque_pu),
        rated_nm * svl_min(ceiling_pu, inputs->bounds->positive_torque_pu),
    };

    const bool obeying = self->phase == SVL_PILOT_OBEYING;
    const float fastest_rad_s =
        svl_min(settings->motor.max_speed_rad_s, obeying ? inputs->bounds->speed_rad_s : AT_ONCE);
    struct svl_range speed = {-fastest_rad_s, fastest_rad_s};
    if (reference->loop == SVL_LOOP_TORQUE && obeying) {
        speed.low = svl_max(speed.low, -svl_min(settings->torque.negative_speed_limit_rad_s,
                                                inputs->selected_speed_rad_s));
        speed.high = svl_min(speed.high, svl_min(settings->torque.positive_speed_limit_rad_s,
                                                 inputs->selected_speed_rad_s));
    }
    reference->speed_limit_rad_s = speed;
}

static void publish(struct svl_pilot *self, struct svl_reference *reference,
                    const struct svl_pilot_inputs *inputs)
{
    const struct svl_axis_config *config = inputs->config;
    float step_counts = self->profile.speed.value;
    if (reference->loop == SVL_LOOP_POSITION) {
        step_counts =
            config->settings.position.smooths_twice
                ? svl_smoother_step_twice(&self->smoother, step_counts, config->smoothing_gain)
                : svl_smoother_step(&self->smoother, step_counts, config->smoothing_gain);
    } else {
        self->profile.position_counts = inputs->position_counts;
    }
    const bool by_torque = reference->loop == SVL_LOOP_TORQUE;
    reference->position_counts =
        self->profile.position_counts - svl_round(self->smoother.held_counts);
    reference->speed_rad_s = by_torque ? 0.0f : step_counts / config->counts_per_rad_s;
    const bool obeying = self->phase == SVL_PILOT_OBEYING;
    const float offset_pu = obeying ? inputs->order->torque_offset_pu : 0.0f;
    reference->speed_offset_rad_s = obeying ? inputs->order->speed_offset_rad_s : 0.0f;
    reference->torque_nm =
        (by_torque ? self->torque_pu : offset_pu) * config->settings.motor.rated_torque_nm;
    publish_limits(self, reference, inputs);
}

void svl_pilot_step(struct svl_pilot *self, struct svl_cascade *cascade,
                    const struct svl_pilot_inputs *inputs)
{
    self->arrived = false;
    if (mind_limits(self, cascade, inputs)) {
        carry_out_stop(self, cascade, inputs, inputs->config->settings.stop.overtravel);
    } else if (self->blocked != 0 && inputs->config->settings.position.ramps_past_soft_limits) {
        ramp_past_soft_limit(self, cascade, inputs);
    } else if (inputs->order->kind == SVL_ORDER_STOP) {
        carry_out_stop(self, cascade, inputs, inputs->order->stop);
    } else {
        obey(self, cascade, inputs);
    }
    publish(self, &cascade->reference, inputs);
}

void svl_pilot_rest(struct svl_pilot *self, int64_t position_counts)
{
    *self = (struct svl_pilot){.profile = {.position_counts = position_counts}};
}
