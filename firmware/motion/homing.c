#include "firmware/motion/homing.h"

#include "firmware/base/functions.h"

static const float PRESSING_S = 0.1f;

static int32_t mark_of(const struct svl_homing_plan *plan)
{
    return plan->method & SVL_HOME_MARK_MASK;
}

static int sense(const struct svl_homing_plan *plan, enum svl_homing_method negative_flag)
{
    return (plan->method & negative_flag) != 0 ? -1 : 1;
}

/* The way from the middle of the mark to its wanted edge. */
static int edge_side(const struct svl_homing_plan *plan)
{
    return (plan->method & SVL_HOME_UPPER_EDGE) != 0 ? 1 : -1;
}

/* The input that shows the mark, as a set that may be empty. */
static uint32_t mark_input(const struct svl_homing_plan *plan)
{
    switch (mark_of(plan)) {
    case SVL_HOME_ON_SWITCH:
        return SVL_BIT(SVL_INPUT_HOME_SWITCH);
    case SVL_HOME_ON_POSITIVE_LIMIT:
        return SVL_BIT(SVL_INPUT_POSITIVE_LIMIT);
    case SVL_HOME_ON_NEGATIVE_LIMIT:
        return SVL_BIT(SVL_INPUT_NEGATIVE_LIMIT);
    default:
        return 0;
    }
}

static uint32_t limit_input(int direction)
{
    return SVL_BIT(direction > 0 ? SVL_INPUT_POSITIVE_LIMIT : SVL_INPUT_NEGATIVE_LIMIT);
}

static bool is_within_turn(const struct svl_homing_plan *plan)
{
    return mark_of(plan) == SVL_HOME_WITHIN_TURN || mark_of(plan) == SVL_HOME_NEAREST_TURN;
}

enum svl_homing_objection svl_homing_judge(const struct svl_homing_plan *plan, uint32_t assigned)
{
    if (mark_of(plan) == SVL_HOME_NO_METHOD) {
        return SVL_HOMING_NO_METHOD;
    }
    if (is_within_turn(plan)) {
        return SVL_HOMING_NOT_A_SEARCH;
    }
    if ((mark_input(plan) & ~assigned) != 0) {
        return SVL_HOMING_NO_SWITCH;
    }
    const int search = sense(plan, SVL_HOME_SEARCH_NEGATIVE);
    const bool ends_travel =
        mark_of(plan) == SVL_HOME_ON_HARD_STOP || mark_input(plan) == limit_input(search);
    const bool stays_there = (plan->method & SVL_HOME_THEN_INDEX) == 0;
    if (ends_travel && stays_there && plan->move_by_offset && plan->offset_counts * search > 0) {
        return SVL_HOMING_OFFSET_BEYOND_MARK;
    }
    return SVL_HOMING_NO_OBJECTION;
}

static void found_home(struct svl_homing *self, int64_t mark_counts)
{
    const struct svl_homing_plan *plan = &self->plan;
    self->origin_counts = plan->move_by_offset ? mark_counts : mark_counts - plan->offset_counts;
    self->target_counts = self->origin_counts + plan->offset_counts;
    self->slow = self->target_counts == mark_counts;
    self->state = SVL_HOMING_ARRIVING;
}

static void found_mark(struct svl_homing *self, int64_t mark_counts)
{
    if ((self->plan.method & SVL_HOME_THEN_INDEX) == 0) {
        found_home(self, mark_counts);
        return;
    }
    self->direction = sense(&self->plan, SVL_HOME_APPROACH_NEGATIVE);
    self->slow = true;
    self->state = SVL_HOMING_SEEKING_INDEX;
}

static void overrun(struct svl_homing *self)
{
    if ((self->plan.method & SVL_HOME_NO_OVERRUN) != 0) {
        self->state = SVL_HOMING_FAILED;
    }
}

/* `at_start`: the axis stood on the limit, and did not run into it. */
static void mind_limit(struct svl_homing *self, uint32_t functions, bool at_start)
{
    const uint32_t limit = limit_input(self->direction);
    if ((functions & limit) == 0 || limit == mark_input(&self->plan) ||
        mark_of(&self->plan) == SVL_HOME_ON_HARD_STOP) {
        return;
    }
    if ((self->plan.method & SVL_HOME_TURN_AT_LIMIT) == 0 || self->has_turned ||
        self->state != SVL_HOMING_SEEKING_MARK) {
        self->state = SVL_HOMING_FAILED;
    } else if (self->plan.stop_at_limit && !at_start) {
        self->state = SVL_HOMING_IDLE;
    } else {
        self->direction = -self->direction;
        self->has_turned = true;
    }
}

void svl_homing_search(struct svl_homing *self, const struct svl_homing_plan *plan,
                       const struct svl_homing_inputs *inputs)
{
    const bool on_mark = (inputs->functions & mark_input(plan)) != 0;
    const int direction = on_mark ? edge_side(plan) : sense(plan, SVL_HOME_SEARCH_NEGATIVE);
    const bool swaps_speeds = (plan->method & SVL_HOME_SWAPS_SPEEDS) != 0;
    *self = (struct svl_homing){
        .state = SVL_HOMING_SEEKING_MARK,
        .plan = *plan,
        .last_position_counts = inputs->position_counts,
        .direction = direction,
        .heading = direction,
        .slow = on_mark != swaps_speeds || (mark_of(plan) == SVL_HOME_ON_HARD_STOP &&
                                            (plan->method & SVL_HOME_PRESS_FAST) == 0),
        .was_on_mark = on_mark,
    };
    if (mark_of(plan) == SVL_HOME_HERE) {
        found_mark(self, inputs->position_counts);
    } else {
        mind_limit(self, inputs->functions, true);
    }
}

void svl_homing_return(struct svl_homing *self, const struct svl_homing_plan *plan,
                       int64_t position_counts, int64_t origin_counts)
{
    *self = (struct svl_homing){
        .state = SVL_HOMING_ARRIVING,
        .plan = *plan,
        .origin_counts = origin_counts,
        .target_counts = origin_counts + plan->offset_counts,
        .returning = true,
    };
    if (is_within_turn(plan)) {
        /* The allowance keeps an axis that is a few counts past its zero from going round again. */
        const int64_t turn = plan->counts_per_turn;
        const int64_t allowance = turn / 4096;
        const int64_t reach = mark_of(plan) == SVL_HOME_NEAREST_TURN      ? turn / 2
                              : sense(plan, SVL_HOME_SEARCH_NEGATIVE) > 0 ? turn - 1 - allowance
                                                                          : allowance;
        const int64_t turns = svl_floor_divide(position_counts - origin_counts + reach, turn);
        self->origin_counts = origin_counts + turns * turn;
        self->target_counts = self->origin_counts;
    }
}

static bool crossed_index(const struct svl_homing *self, int64_t position_counts,
                          int64_t *index_counts)
{
    const int64_t before = svl_floor_divide(self->last_position_counts, self->plan.counts_per_turn);
    const int64_t now = svl_floor_divide(position_counts, self->plan.counts_per_turn);
    *index_counts = (now > before ? now : before) * self->plan.counts_per_turn;
    return now != before;
}

static void crossed_wanted_edge(struct svl_homing *self, int64_t edge_counts)
{
    const int approach = sense(&self->plan, SVL_HOME_APPROACH_NEGATIVE);
    if (self->slow && self->heading == approach && self->direction == approach) {
        found_mark(self, edge_counts);
        return;
    }
    self->direction = -self->heading;
    self->slow = true;
}

static void seek_switch(struct svl_homing *self, const struct svl_homing_inputs *inputs)
{
    const bool on_mark = (inputs->functions & mark_input(&self->plan)) != 0;
    if (on_mark == self->was_on_mark) {
        return;
    }
    self->was_on_mark = on_mark;
    const int side = on_mark ? -self->heading : self->heading;
    if (side == edge_side(&self->plan)) {
        crossed_wanted_edge(self, inputs->position_counts);
    } else if (on_mark) {
        self->direction = edge_side(&self->plan);
        self->slow = true;
    } else {
        overrun(self);
    }
}

static void seek(struct svl_homing *self, const struct svl_homing_inputs *inputs)
{
    int64_t index_counts = 0;
    const bool at_index = crossed_index(self, inputs->position_counts, &index_counts);
    if (self->state == SVL_HOMING_SEEKING_INDEX) {
        if (at_index && self->heading == self->direction) {
            found_home(self, index_counts);
        }
    } else if (mark_of(&self->plan) == SVL_HOME_ON_INDEX) {
        if (at_index) {
            crossed_wanted_edge(self, index_counts);
        }
    } else if (mark_of(&self->plan) == SVL_HOME_ON_HARD_STOP) {
        if (svl_persists(&self->pressed_ms, inputs->pressing, PRESSING_S)) {
            found_mark(self, inputs->position_counts);
        }
    } else {
        seek_switch(self, inputs);
    }
}

static bool switches_conflict(const struct svl_homing *self, uint32_t functions)
{
    const uint32_t on = functions & (limit_input(1) | limit_input(-1) | mark_input(&self->plan));
    return (on & (on - 1)) != 0;
}

static void step_search(struct svl_homing *self, const struct svl_homing_inputs *inputs)
{
    if (inputs->position_counts != self->last_position_counts) {
        self->heading = inputs->position_counts > self->last_position_counts ? 1 : -1;
    }
    seek(self, inputs);
    self->last_position_counts = inputs->position_counts;
    if (self->state == SVL_HOMING_ARRIVING) {
        return;
    }
    const bool turning_at_limit =
        self->has_turned && !self->slow && self->heading != self->direction;
    if (turning_at_limit && (inputs->functions & limit_input(self->heading)) == 0) {
        overrun(self);
    }
    mind_limit(self, inputs->functions, false);
    if (switches_conflict(self, inputs->functions)) {
        self->state = SVL_HOMING_CONFLICT;
    }
}

static struct svl_order order_of(const struct svl_homing *self)
{
    const struct svl_homing_plan *plan = &self->plan;
    if (!svl_homing_busy(self)) {
        return svl_order_hold();
    }
    const bool arriving = self->state == SVL_HOMING_ARRIVING;
    const bool on_stop = mark_of(plan) == SVL_HOME_ON_HARD_STOP && !self->returning;
    const float speed_rad_s = self->slow ? plan->slow_rad_s : plan->fast_rad_s;
    return (struct svl_order){
        .kind = arriving ? SVL_ORDER_MOVE : SVL_ORDER_SPEED,
        .position_counts = self->target_counts,
        .speed_rad_s = arriving ? speed_rad_s : (float)self->direction * speed_rad_s,
        .acceleration_rad_s2 = plan->acceleration_rad_s2,
        .deceleration_rad_s2 = plan->acceleration_rad_s2,
        .torque_limit_pu = on_stop ? svl_max(plan->hard_stop_torque_pu, 1e-6f) : 0.0f,
        .ignores_limits = !self->returning,
    };
}

struct svl_order svl_homing_step(struct svl_homing *self, const struct svl_homing_inputs *inputs)
{
    if (self->state != SVL_HOMING_ARRIVING) {
        step_search(self, inputs);
    } else if (self->elapsed_ms > 0 && (inputs->settled || inputs->blocked)) {
        /* In the first step, those two still speak of the order before homing. */
        self->state = inputs->blocked ? SVL_HOMING_FAILED : SVL_HOMING_DONE;
    }
    const bool late = svl_persists(&self->elapsed_ms, true, self->plan.timeout_s);
    if (late && self->plan.timeout_s > 0.0f && svl_homing_busy(self)) {
        self->state = SVL_HOMING_FAILED;
    }
    return order_of(self);
}
