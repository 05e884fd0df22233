#include "host/bench/inner_line.h"

#include "firmware/base/timebase.h"

static const int64_t ALLOWANCE_NS = 20 * SVL_NS_PER_MS;

static bool exchange(void *context, struct svl_ethernet_frame *frames, size_t count)
{
    struct svl_machine *machine = context;
    bool returned = true;
    for (size_t i = 0; returned && i < count; i++) {
        returned = svl_line_pass(machine, machine->time_ns, frames[i].bytes, frames[i].size) ==
                   SVL_FRAME_RETURNED;
        svl_line_settle(machine);
    }
    return returned;
}

static int64_t wait_until(void *context, int64_t time_ns)
{
    struct svl_machine *machine = context;
    svl_machine_run_until(machine, time_ns);
    return machine->time_ns;
}

bool svl_inner_line_open(struct svl_inner_line *self, size_t drive_count, struct svl_error *error)
{
    struct svl_machine *machine = &self->assembly.machine;
    *self = (struct svl_inner_line){.cable = {machine, exchange, wait_until}};

    const struct svl_place place = {"bench", 0};
    struct svl_plan plan = {0};
    struct svl_plan_drive *drives = svl_plan_add_drive(&plan, SVL_LINE_MODEL, place);
    drives->rig = (struct svl_plan_text){SVL_LINE_RIG, place};
    drives->count = drive_count;
    const bool ok = svl_plan_add_assignment(&plan, SVL_LINE_MODE_CSP, place, error) &&
                    svl_assembly_create(&self->assembly, &plan, error);
    if (ok) {
        (void)svl_assembly_power_up(&self->assembly); /* a flash in RAM cannot fail */
        svl_line_open(machine, (struct svl_line_timing){.allowance_ns = ALLOWANCE_NS});
    }
    svl_plan_free(&plan);
    return ok;
}

void svl_inner_line_close(struct svl_inner_line *self)
{
    svl_assembly_free(&self->assembly);
}
