#include "boards/mps2-an386/bench/meter.h"

#include <string.h>

#include "boards/mps2-an386/chip.h"
#include "boards/mps2-an386/world.h"

enum {
    INSTRUCTION_NS = 128,
    MARK_SHIFT = 8,
};

/* The names that the linker's --wrap gives to the two sides of a call. */
#define SHIPPED(name) __asm__("__real_" #name)
#define METERED(name) __asm__("__wrap_" #name)

__typeof__(svl_drive_tick) svl_shipped_drive_tick SHIPPED(svl_drive_tick);
__typeof__(svl_drive_tick) svl_metered_drive_tick METERED(svl_drive_tick);
__typeof__(svl_axis_tick) svl_shipped_axis_tick SHIPPED(svl_axis_tick);
__typeof__(svl_axis_tick) svl_metered_axis_tick METERED(svl_axis_tick);
__typeof__(svl_world_slave_port) svl_shipped_slave_port SHIPPED(svl_world_slave_port);
__typeof__(svl_world_slave_port) svl_metered_slave_port METERED(svl_world_slave_port);

struct svl_meter svl_meter;

static uint32_t chips_clocks; /* that the simulated slave controller has taken in this tick */

static uint32_t clocks_since(uint32_t start)
{
    return (start - svl_systick.value) & SVL_SYSTICK_MASK;
}

static int32_t instructions_in(uint32_t clocks)
{
    return (int32_t)((clocks * SVL_CLOCK_NS + INSTRUCTION_NS / 2) / INSTRUCTION_NS);
}

int32_t svl_meter_start(void)
{
    svl_systick.reload = SVL_SYSTICK_MASK;
    svl_systick.control = SVL_SYSTICK_COUNTS_CLOCKS;
    while (svl_systick.value == 0) {
    }
    uint32_t turns = SVL_KNOWN_INSTRUCTIONS / 2;
    const uint32_t start = svl_systick.value;
    __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(turns) : : "cc", "memory");
    return instructions_in(clocks_since(start));
}

/* The profiler names a tick in the straps, above their flags, and sets its breakpoint here. */
__attribute__((noinline)) void svl_meter_mark(void)
{
    svl_chip_settle();
}

void svl_metered_drive_tick(struct svl_drive *self, const struct svl_sample *sample,
                            struct svl_actuation *actuation)
{
    const uint32_t tick = self->ticks;
    if (svl_straps >> MARK_SHIFT == (uint32_t)svl_meter.ticks) {
        svl_meter_mark();
    }
    chips_clocks = 0;
    const uint32_t start = svl_systick.value;
    svl_shipped_drive_tick(self, sample, actuation);
    const int32_t count = instructions_in(clocks_since(start) - chips_clocks);

    if (count > svl_meter.worst_by_slot[tick % SVL_TICKS_PER_MS]) {
        svl_meter.worst_by_slot[tick % SVL_TICKS_PER_MS] = count;
        svl_meter.worst_at_tick[tick % SVL_TICKS_PER_MS] = svl_meter.ticks;
    }
    svl_meter.sum += count;
    svl_meter.ticks++;
}

void svl_metered_axis_tick(struct svl_axis *self, uint32_t tick,
                           const struct svl_axis_sample *sample, float link_v,
                           struct svl_axis_actuation *actuation)
{
    if (tick % SVL_PHASES != SVL_SLOW_PHASE - SVL_POSITION_PHASE) {
        svl_shipped_axis_tick(self, tick, sample, link_v, actuation);
        return;
    }
    const uint32_t start = svl_systick.value;
    svl_shipped_axis_tick(self, tick, sample, link_v, actuation);
    const int32_t count = instructions_in(clocks_since(start));
    svl_meter.current_loop = count > svl_meter.current_loop ? count : svl_meter.current_loop;
}

/* The chip's own work is not the firmware's. A copy stands for the access, as on a parallel bus. */
static uint8_t chips_bytes[SVL_MAX_PROCESS_BYTES];

static void read(void *context, uint16_t address, uint8_t *bytes, size_t count)
{
    const uint32_t start = svl_systick.value;
    svl_shipped_slave_port().read(context, address, chips_bytes, count);
    chips_clocks += clocks_since(start);
    memcpy(bytes, chips_bytes, count);
}

static void write(void *context, uint16_t address, const uint8_t *bytes, size_t count)
{
    memcpy(chips_bytes, bytes, count);
    const uint32_t start = svl_systick.value;
    svl_shipped_slave_port().write(context, address, chips_bytes, count);
    chips_clocks += clocks_since(start);
}

struct svl_esc_port svl_metered_slave_port(void)
{
    return (struct svl_esc_port){svl_shipped_slave_port().context, read, write};
}
