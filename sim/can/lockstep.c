#include "sim/can/lockstep.h"

#include "firmware/base/timebase.h"
#include "sim/machine.h"

enum {
    PERIOD_NS = SVL_TICK_HZ / SVL_POSITION_HZ * SVL_TICK_NS,
};

/* The shortest 1006h of the drives that take the frame for SYNC; 0 if none does. */
static int64_t sync_cycle_ns(const struct svl_machine *machine, const struct svl_can_frame *frame)
{
    bool is_sync = false;
    int64_t shortest_ns = SVL_NEVER;
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen && !frame->extended &&
            svl_can_is_sync(&drive->canopen->node, frame)) {
            const int64_t cycle_ns = (int64_t)drive->settings->canopen.cycle_us * SVL_NS_PER_US;
            shortest_ns = cycle_ns > 0 && cycle_ns < shortest_ns ? cycle_ns : shortest_ns;
            is_sync = true;
        }
    }
    if (!is_sync) {
        return 0;
    }
    return shortest_ns != SVL_NEVER ? shortest_ns : machine->can.setup.cycle_ns;
}

static bool any_drive(const struct svl_machine *machine, bool (*is)(const struct svl_drive *drive))
{
    for (size_t i = 0; i < machine->node_count; i++) {
        if (machine->nodes[i].drive.has_canopen && is(&machine->nodes[i].drive)) {
            return true;
        }
    }
    return false;
}

static bool is_operational(const struct svl_drive *drive)
{
    return drive->canopen->node.state == SVL_NMT_OPERATIONAL;
}

static int64_t due_ns(struct svl_machine *machine, const struct svl_can_frame *frame)
{
    struct svl_can_bus *bus = &machine->can;
    const int64_t cycle_ns = sync_cycle_ns(machine, frame);
    if (cycle_ns > 0) {
        const int64_t repaid_ns = bus->borrowed_ns < cycle_ns ? bus->borrowed_ns : cycle_ns;
        bus->borrowed_ns = 0;
        bus->requests_left = SVL_REQUESTS_WITHOUT_SYNC * machine->node_count;
        return cycle_ns - repaid_ns;
    }
    if (frame->extended || frame->id >= SVL_HEARTBEAT_ID) {
        return 0;
    }
    if (frame->id == SVL_NMT_ID && !any_drive(machine, is_operational)) {
        bus->requests_left = 0;
    }
    if (bus->requests_left > 0) {
        bus->requests_left--;
        return 0;
    }
    bus->borrowed_ns = 0;
    return bus->setup.cycle_ns;
}

int64_t svl_can_lockstep_pass(struct svl_machine *machine, const struct svl_can_passage *passage)
{
    svl_can_bus_offer(machine, passage);
    const int64_t duration_ns = due_ns(machine, &passage->frame);

    /* The profile must see each controlword before the next: that time comes out of the cycle. */
    if (duration_ns < PERIOD_NS && any_drive(machine, svl_drive_has_unseen_command)) {
        machine->can.borrowed_ns += PERIOD_NS - duration_ns;
        return PERIOD_NS;
    }
    return duration_ns;
}
