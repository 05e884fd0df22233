#include "host/bench/master.h"

#include <math.h>
#include <string.h>

#include "firmware/cia402/words.h"
#include "host/base/monotonic.h"
#include "host/bench/startup.h"
#include "host/network/datagram.h"
#include "sim/ethercat/memory.h"

enum {
    UNITS_PER_TURN = 1 << 20,
    DRIVES_PER_FRAME = 36, /* with room for the system time */
    WORK_PER_DRIVE = 3,    /* what reading and writing add to a working counter */
    TIME_BYTES = 8,
    SAFEOP_CYCLES = 120, /* until SYNC0 runs */
    PATIENCE_CYCLES = 2000,
    STOPPING_CYCLES = 500,
    CATCHING_UP_CYCLES = 200, /* after a stall of the host; an axis that stands lags for longer */
    STEERING_DIVISOR = 8,
    MOST_STEERING_NS = 5000,

    SHUT_DOWN = SVL_CONTROL_ENABLE_VOLTAGE | SVL_CONTROL_NO_QUICK_STOP,
    SWITCH_ON = SHUT_DOWN | SVL_CONTROL_SWITCH_ON,
    ENABLE = SWITCH_ON | SVL_CONTROL_ENABLE_OPERATION,
};

static const double STROKE_TURNS = 2.0;
static const double SLOWEST_HZ = 0.75;
static const double HZ_SPAN = 0.5;
static const double GOLDEN_RATIO = 1.6180339887;
/* An axis that stood still would be four times as far behind. */
static const double MOST_LAG_TURNS = 0.5;

struct svl_swing {
    int lagging_cycles;
    uint8_t *data; /* in its frame */
    double rad_per_cycle;
    uint32_t start_units;
    uint32_t position_units;
    uint32_t target_units;
    uint16_t controlword;
    uint16_t statusword;
};

static size_t drives_in(const struct svl_master *self, size_t frame)
{
    const size_t rest = self->axis_count - frame * DRIVES_PER_FRAME;
    return rest < DRIVES_PER_FRAME ? rest : DRIVES_PER_FRAME;
}

/* Returns where the system time will come back. */
static const uint8_t *fill_frames(struct svl_master *self)
{
    struct svl_swing *axis = self->axes;
    for (size_t i = 0; i < self->frame_count; i++) {
        svl_datagrams_begin(&self->frames[i]);
        uint8_t *data = svl_datagrams_add(&self->frames[i], SVL_LRW,
                                          (uint32_t)(i * DRIVES_PER_FRAME * SVL_LINE_DRIVE_BYTES),
                                          drives_in(self, i) * SVL_LINE_DRIVE_BYTES);
        for (size_t n = 0; n < drives_in(self, i); n++, axis++) {
            axis->data = data + n * SVL_LINE_DRIVE_BYTES;
            svl_put_le16(axis->data + SVL_LINE_CONTROLWORD_AT, axis->controlword);
            svl_put_le32(axis->data + SVL_LINE_TARGET_AT, axis->target_units);
        }
    }
    return svl_datagrams_add(&self->frames[0], SVL_ARMW,
                             svl_positional_address(0, SVL_ESC_SYSTEM_TIME), TIME_BYTES);
}

static bool read_frames(struct svl_master *self, struct svl_error *error)
{
    for (size_t i = 0; i < self->frame_count; i++) {
        const size_t count = drives_in(self, i);
        const unsigned work = svl_working_counter(self->axes[i * DRIVES_PER_FRAME].data,
                                                  count * SVL_LINE_DRIVE_BYTES);
        if (work != WORK_PER_DRIVE * count) {
            return svl_fail(error, "frame %zu came back with the working counter %u, not %zu", i,
                            work, WORK_PER_DRIVE * count);
        }
    }
    for (size_t i = 0; i < self->axis_count; i++) {
        struct svl_swing *axis = &self->axes[i];
        const unsigned error_code = svl_get_le16(axis->data + SVL_LINE_ERROR_CODE_AT);
        axis->statusword = svl_get_le16(axis->data + SVL_LINE_STATUSWORD_AT);
        axis->position_units = svl_get_le32(axis->data + SVL_LINE_POSITION_AT);
        if ((axis->statusword & (SVL_STATUS_FAULT | SVL_STATUS_WARNING)) != 0) {
            return svl_fail(error, "drive %zu raised an alarm: 603Fh is %04Xh", i, error_code);
        }
    }
    return true;
}

/* Towards whole cycles of the drives' time. The steps are small, so a late frame misleads little.
 */
static int64_t steering_ns(uint64_t system_time_ns)
{
    const int64_t half_ns = SVL_LINE_CYCLE_NS / 2;
    const int64_t late_ns = (int64_t)((system_time_ns + half_ns) % SVL_LINE_CYCLE_NS) - half_ns;
    return -svl_earlier(svl_later(late_ns / STEERING_DIVISOR, -MOST_STEERING_NS), MOST_STEERING_NS);
}

/* Returns how many cycles have passed: those that the master has slept through are not sent. */
static int64_t wait_for_cycle(struct svl_master *self)
{
    const int64_t now_ns = self->cable.wait_until(self->cable.context, self->due_ns);
    const int64_t skipped = (now_ns - self->due_ns) / SVL_LINE_CYCLE_NS;
    self->due_ns += skipped * SVL_LINE_CYCLE_NS;
    self->late_cycles += skipped;
    return 1 + skipped;
}

static bool exchange(struct svl_master *self, struct svl_error *error)
{
    const struct svl_cable *cable = &self->cable;
    const uint8_t *system_time = fill_frames(self);
    const int64_t sent_ns = cable->wait_until(cable->context, 0);
    if (!cable->exchange(cable->context, self->frames, self->frame_count)) {
        return svl_fail(error, "a frame did not come back");
    }
    const int64_t back_ns = cable->wait_until(cable->context, 0);
    self->round_trip_ns = back_ns - sent_ns;
    self->late_cycles += back_ns - self->due_ns > SVL_LINE_SYNC0_SHIFT_NS;
    self->due_ns += SVL_LINE_CYCLE_NS + steering_ns(svl_get_le64(system_time));
    return read_frames(self, error);
}

static bool idle(struct svl_master *self, int cycles, struct svl_error *error)
{
    bool ok = true;
    for (; ok && cycles > 0; cycles--) {
        wait_for_cycle(self);
        ok = exchange(self, error);
    }
    return ok;
}

/* Returns whether it has got there. */
static bool lead_to_enabled(struct svl_swing *axis)
{
    const unsigned status = axis->statusword;
    if ((status & SVL_STATUS_ENABLED) == 0) {
        axis->start_units = axis->target_units = axis->position_units;
        axis->controlword = (status & SVL_STATUS_SWITCHED_ON) != 0 ? ENABLE
                            : (status & SVL_STATUS_READY) != 0     ? SWITCH_ON
                                                                   : SHUT_DOWN;
    }
    return (status & SVL_STATUS_ENABLED) != 0 && (status & SVL_STATUS_FOLLOWING) != 0;
}

static bool enable(struct svl_master *self, struct svl_error *error)
{
    for (int cycle = 0; cycle < PATIENCE_CYCLES; cycle++) {
        size_t enabled = 0;
        for (size_t i = 0; i < self->axis_count; i++) {
            enabled += lead_to_enabled(&self->axes[i]);
        }
        if (enabled == self->axis_count) {
            return true;
        }
        if (!idle(self, 1, error)) {
            return false;
        }
    }
    return svl_fail(error, "not every axis could be enabled");
}

bool svl_master_start(struct svl_master *self, struct svl_cable cable, size_t axis_count,
                      struct svl_error *error)
{
    *self = (struct svl_master){
        .cable = cable,
        .axis_count = axis_count,
        .frame_count = (axis_count + DRIVES_PER_FRAME - 1) / DRIVES_PER_FRAME,
    };
    self->axes = svl_arena_array(&self->arena, axis_count, sizeof *self->axes);
    self->frames = svl_arena_array(&self->arena, self->frame_count, sizeof *self->frames);
    for (size_t i = 0; i < axis_count; i++) {
        const double hz = SLOWEST_HZ + HZ_SPAN * fmod((double)i * GOLDEN_RATIO, 1.0);
        self->axes[i].rad_per_cycle = 2.0 * M_PI * hz * SVL_LINE_CYCLE_NS / SVL_NS_PER_S;
    }
    if (!svl_line_start_up(&cable, axis_count, error)) {
        return false;
    }
    self->due_ns = cable.wait_until(cable.context, 0);
    const bool ok = idle(self, SAFEOP_CYCLES, error) &&
                    svl_line_order(&cable, axis_count, SVL_AL_OP, error) && enable(self, error);
    self->late_cycles = 0;
    return ok;
}

bool svl_master_cycle(struct svl_master *self, struct svl_error *error)
{
    for (size_t i = 0; i < self->axis_count; i++) {
        struct svl_swing *axis = &self->axes[i];
        const double lag_turns =
            fabs((int32_t)(axis->target_units - axis->position_units) / (double)UNITS_PER_TURN);
        self->worst_lag_turns = fmax(self->worst_lag_turns, lag_turns);
        axis->lagging_cycles = lag_turns > MOST_LAG_TURNS ? axis->lagging_cycles + 1 : 0;
        if ((axis->statusword & SVL_STATUS_ENABLED) == 0 ||
            axis->lagging_cycles > CATCHING_UP_CYCLES) {
            return svl_fail(
                error, "drive %zu does not follow: it is %.2f turns off, with the statusword %04Xh",
                i, lag_turns, axis->statusword);
        }
    }
    self->cycles += wait_for_cycle(self);
    for (size_t i = 0; i < self->axis_count; i++) {
        struct svl_swing *axis = &self->axes[i];
        const double share = (1.0 - cos(axis->rad_per_cycle * (double)self->cycles)) / 2;
        axis->target_units = axis->start_units + (uint32_t)(share * STROKE_TURNS * UNITS_PER_TURN);
    }
    return exchange(self, error);
}

uint32_t svl_master_position_sum(const struct svl_master *self)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < self->axis_count; i++) {
        sum += self->axes[i].position_units;
    }
    return sum;
}

bool svl_master_stop(struct svl_master *self, struct svl_error *error)
{
    const int64_t late_cycles = self->late_cycles;
    for (size_t i = 0; i < self->axis_count; i++) {
        self->axes[i].controlword = SHUT_DOWN;
    }
    const bool ok = idle(self, STOPPING_CYCLES, error) &&
                    svl_line_order(&self->cable, self->axis_count, SVL_AL_INIT, error);
    self->late_cycles = late_cycles;
    return ok;
}

void svl_master_free(struct svl_master *self)
{
    svl_arena_free(&self->arena);
}
