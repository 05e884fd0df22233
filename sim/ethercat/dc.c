#include "sim/ethercat/dc.h"

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    TIME_BYTES = 8,
    LOW_HALF_BYTES = 4,
    MOST_DRIFT_PPB = 25000,
    CLOCK_STEP_NS = 10,

    SPEED_COUNTER_AT_RESET = 0x1000,
    DIFFERENCE_DEPTH_AT_RESET = 4,
    SPEED_DEPTH_AT_RESET = 12,
    DEPTH_MASK = 0x0F,
};

static const uint32_t DIFFERENCE_BEHIND = UINT32_C(1) << 31;

static uint32_t scramble(uint32_t value)
{
    value = (value ^ value >> 16) * UINT32_C(0x9E3779B1) + 1;
    value = (value ^ value >> 15) * UINT32_C(0x9E3779B1);
    return value ^ value >> 16;
}

void svl_dc_reset(struct svl_esc *esc)
{
    /* The drives of a cabinet do not all wake at once, and no two crystals agree. */
    const uint32_t start = scramble(esc->design.seed);
    const int32_t drift_ppb = (int32_t)(scramble(start) % (2 * MOST_DRIFT_PPB)) - MOST_DRIFT_PPB;
    esc->dc.clock = (struct svl_local_clock){
        .anchor_ns = esc->now_ns,
        .local_at_anchor_ns = start - start % CLOCK_STEP_NS,
        .crystal_ppb = esc->timeless ? 0 : drift_ppb,
    };
    esc->dc.mean_difference_ns = 0;
    svl_put_le16(&esc->memory[SVL_ESC_SPEED_COUNTER_START], SPEED_COUNTER_AT_RESET);
    esc->memory[SVL_ESC_DIFFERENCE_FILTER_DEPTH] = DIFFERENCE_DEPTH_AT_RESET;
    esc->memory[SVL_ESC_SPEED_FILTER_DEPTH] = SPEED_DEPTH_AT_RESET;
    svl_sync_reset(esc);
}

void svl_dc_make_timeless(struct svl_esc *esc)
{
    esc->timeless = true;
    svl_local_clock_release(&esc->dc.clock, esc->now_ns);
    esc->dc.clock.crystal_ppb = 0;
}

uint64_t svl_dc_system_time(const struct svl_esc *esc, int64_t time_ns)
{
    return svl_local_clock_read(&esc->dc.clock, time_ns) +
           svl_get_le64(&esc->memory[SVL_ESC_TIME_OFFSET]);
}

void svl_dc_leap(struct svl_esc *esc, int64_t leap_ns)
{
    esc->dc.clock.local_at_anchor_ns += (uint64_t)leap_ns;
    svl_sync_follow_leap(esc, leap_ns);
}

bool svl_dc_access_time(struct svl_esc *esc, struct svl_esc_access access)
{
    const uint32_t first = access.address - access.address % TIME_BYTES;
    access =
        svl_esc_access_within(access, first, esc->design.wide_clock ? TIME_BYTES : LOW_HALF_BYTES);
    svl_esc_copy(esc, access);
    return access.size > 0;
}

bool svl_dc_access_receive_times(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from == NULL) {
        svl_esc_copy(esc, access);
    } else if (access.address == SVL_ESC_RECEIVE_TIMES) {
        uint8_t *times = &esc->memory[SVL_ESC_RECEIVE_TIMES];
        const struct svl_local_clock *clock = &esc->dc.clock;
        const uint64_t arrival_ns = svl_local_clock_read(clock, esc->passage.arrival_ns);
        svl_put_le32(times, (uint32_t)arrival_ns);
        svl_put_le64(&esc->memory[SVL_ESC_RECEIVE_TIME_LOCAL], arrival_ns);
        if (svl_ports_lead_on(esc)) {
            svl_put_le32(times + LOW_HALF_BYTES,
                         (uint32_t)svl_local_clock_read(clock, esc->passage.return_ns));
        }
    }
    return true;
}

/* By this chip's reckoning, the system time when the frame passed the reference clock. */
static uint64_t time_at_reference(const struct svl_esc *esc)
{
    return svl_dc_system_time(esc, esc->passage.arrival_ns) -
           svl_get_le32(&esc->memory[SVL_ESC_TIME_DELAY]);
}

static void show_difference(struct svl_esc *esc, int64_t mean_ns)
{
    const int64_t size_ns = mean_ns < 0 ? -mean_ns : mean_ns;
    esc->dc.mean_difference_ns = (int32_t)mean_ns;
    svl_put_le32(&esc->memory[SVL_ESC_TIME_DIFFERENCE],
                 (uint32_t)size_ns | (mean_ns < 0 ? DIFFERENCE_BEHIND : 0));
}

static void compare(struct svl_esc *esc, uint32_t received_ns, bool from_reference)
{
    struct svl_dc *self = &esc->dc;
    const int32_t ahead_ns = (int32_t)((uint32_t)time_at_reference(esc) - received_ns);
    if (esc->timeless) {
        /* Locked to the reference clock at once, and deaf to the master's own time. */
        self->clock.local_at_anchor_ns -= from_reference ? (uint64_t)(int64_t)ahead_ns : 0;
    } else {
        const int64_t weight = INT64_C(1)
                               << (esc->memory[SVL_ESC_DIFFERENCE_FILTER_DEPTH] & DEPTH_MASK);
        const int64_t mean_ns = self->mean_difference_ns;
        show_difference(esc, mean_ns + (ahead_ns - mean_ns) / weight);
        svl_local_clock_steer(&self->clock, esc->passage.arrival_ns, ahead_ns);
    }
    svl_sync_follow_clock(esc);
}

bool svl_dc_access_system_time(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from == NULL) {
        /* Reading the first byte latches the others. */
        if (access.address == SVL_ESC_SYSTEM_TIME) {
            svl_put_le64(&esc->memory[SVL_ESC_SYSTEM_TIME],
                         access.side == SVL_SIDE_MASTER ? time_at_reference(esc)
                                                        : svl_dc_system_time(esc, esc->now_ns));
        }
        return svl_dc_access_time(esc, access);
    }
    if (access.address == SVL_ESC_SYSTEM_TIME && access.size >= LOW_HALF_BYTES) {
        compare(esc, svl_get_le32(access.from), access.relayed);
    }
    return true;
}

bool svl_dc_access_offset(struct svl_esc *esc, struct svl_esc_access access)
{
    const bool taken = svl_dc_access_time(esc, access);
    if (access.from != NULL) {
        svl_sync_follow_jump(esc);
    }
    return taken;
}

bool svl_dc_access_speed_counter(struct svl_esc *esc, struct svl_esc_access access)
{
    svl_esc_copy(esc, access);
    if (access.from != NULL) {
        svl_local_clock_release(&esc->dc.clock, esc->passage.arrival_ns);
        show_difference(esc, 0);
        svl_sync_follow_clock(esc);
    }
    return true;
}
