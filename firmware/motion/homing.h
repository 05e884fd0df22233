/*
 * Homing: one machine for every method. One step a millisecond.
 *
 * Each edge of the mark that goes by tells, from its sense and the heading, which side of the mark
 * it is. So the rule is always the same: head for the wanted edge, until it is crossed slowly and
 * in the wanted direction. That holds from any start, and however far a stop overshoots.
 */
#pragma once

#include "firmware/base/homing_method.h"
#include "firmware/motion/order.h"

enum svl_homing_state {
    SVL_HOMING_IDLE,
    SVL_HOMING_SEEKING_MARK,
    SVL_HOMING_SEEKING_INDEX,
    SVL_HOMING_ARRIVING,
    SVL_HOMING_DONE,
    SVL_HOMING_FAILED,   /* out of time or travel */
    SVL_HOMING_CONFLICT, /* switches are on together that cannot be */
};

/* Why homing does not start. */
enum svl_homing_objection {
    SVL_HOMING_NO_OBJECTION,
    SVL_HOMING_NOT_ENABLED,
    SVL_HOMING_WRONG_MODE,
    SVL_HOMING_SEGMENTS_RUN,
    SVL_HOMING_ALREADY_RUNS,
    /* These are mistakes in the set-up, and raise an alarm. */
    SVL_HOMING_NO_METHOD,
    SVL_HOMING_NOT_A_SEARCH,
    SVL_HOMING_NO_SWITCH,
    SVL_HOMING_OFFSET_BEYOND_MARK,
    SVL_HOMING_ABSOLUTE,
    SVL_HOMING_NO_SPEED,
};

struct svl_homing_plan {
    int32_t method; /* enum svl_homing_method */
    float fast_rad_s;
    float slow_rad_s;
    float acceleration_rad_s2;
    float timeout_s;
    float hard_stop_torque_pu;
    int64_t offset_counts; /* as in struct svl_homing_settings */
    bool move_by_offset;
    bool stop_at_limit;
    int32_t counts_per_turn; /* the index is at every multiple */
};

struct svl_homing_inputs {
    int64_t position_counts;
    uint32_t functions; /* of the input terminals */
    bool pressing;      /* at the torque limit, and not moving */
    bool settled;       /* on the last order's target */
    bool blocked;       /* by a limit of travel */
};

struct svl_homing {
    enum svl_homing_state state;
    struct svl_homing_plan plan;
    int64_t origin_counts; /* valid once done */
    int64_t target_counts;
    int64_t last_position_counts;
    uint32_t elapsed_ms;
    uint32_t pressed_ms;
    int direction; /* +1 or -1, as commanded */
    int heading;   /* as last seen */
    bool slow;
    bool was_on_mark;
    bool has_turned;
    bool returning;
};

/* `assigned` is the set of input functions that have a terminal. */
enum svl_homing_objection svl_homing_judge(const struct svl_homing_plan *plan, uint32_t assigned);

void svl_homing_search(struct svl_homing *self, const struct svl_homing_plan *plan,
                       const struct svl_homing_inputs *inputs);

/* Go back to where homing ended, with no search. */
void svl_homing_return(struct svl_homing *self, const struct svl_homing_plan *plan,
                       int64_t position_counts, int64_t origin_counts);

struct svl_order svl_homing_step(struct svl_homing *self, const struct svl_homing_inputs *inputs);

static inline bool svl_homing_busy(const struct svl_homing *self)
{
    return self->state != SVL_HOMING_IDLE && self->state < SVL_HOMING_DONE;
}
