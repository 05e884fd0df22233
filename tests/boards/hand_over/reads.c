/* What the background takes from the ticks, while the motor turns: all as before them, or as after.
 */
#include <string.h>

#include "firmware/axis/origin.h"
#include "firmware/bus/modbus/registers.h"
#include "tests/boards/hand_over/sweep.h"

static struct svl_drive *const DRIVE = &svl_stand.drive;

union result {
    struct svl_signals signals;
    uint8_t bytes[sizeof(struct svl_signals)];
};

static union result before;
static union result seen;
static union result after;
static void (*read_into)(union result *result);

static void prepare(unsigned round)
{
    (void)round;
    read_into(&before);
}

static void work(void)
{
    read_into(&seen);
}

/* Both words of each long position change. Broken, the ticks leave no sign that they have run. */
static void move_on(void)
{
    struct svl_axis *axis = &DRIVE->channels[0].axis;
    svl_axis_set_position(axis, axis->feedback.position_counts < axis->origin.counts
                                    ? INT64_C(0x123456789)
                                    : -INT64_C(0x1ABCDEF01));
    svl_sweep_run_period();
    DRIVE->ticks -= svl_sweep_breaks_hand_over() ? SVL_TICKS_PER_PERIOD : 0;
}

static bool is_old_or_new(void)
{
    read_into(&after);
    const bool is_old = memcmp(seen.bytes, before.bytes, sizeof seen) == 0;
    const bool is_new = memcmp(seen.bytes, after.bytes, sizeof seen) == 0;
    return is_old != is_new;
}

static void sweep(const char *name, void (*reader)(union result *result))
{
    before = seen = after = (union result){.bytes = {0}};
    read_into = reader;
    svl_sweep(&(struct svl_sweep){name, prepare, work, move_on, is_old_or_new});
}

static void take_snapshot(union result *result)
{
    svl_drive_observe(DRIVE, 0, &result->signals);
}

static void read_monitors(union result *result)
{
    static const uint8_t REQUEST[] = {SVL_MODBUS_READ, 0x21, 0x02, 0, 20};
    svl_modbus_serve(&DRIVE->dictionary, REQUEST, sizeof REQUEST, result->bytes);
}

/* 6041h and 6064h with 606Ch, as a TPDO is packed on CANopen. */
static void pack_pdos(union result *result)
{
    static struct svl_pdo_slot slots[4];
    static struct svl_pdo_plan plan;
    if (plan.count == 0) {
        svl_pdo_plan_init(&plan, slots, SVL_COUNT_OF(slots));
        svl_pdo_plan_add(&plan, &DRIVE->dictionary, 0x1A02);
        svl_pdo_plan_add(&plan, &DRIVE->dictionary, 0x1A03);
    }
    svl_pdo_pack(&plan, &DRIVE->dictionary, result->bytes);
}

void svl_sweep_reads(void)
{
    svl_stand_start(true);
    svl_stand_turn();
    sweep("snapshot", take_snapshot);
    sweep("monitors_by_modbus", read_monitors);
    sweep("tpdo", pack_pdos);
}
