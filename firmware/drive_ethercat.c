#include "firmware/drive_ethercat.h"

#include "firmware/cia402/words.h"
#include "firmware/drive_bus.h"

static bool finish_writes(void *context)
{
    return svl_drive_finish_writes(context);
}

static bool is_output(void *context, struct svl_entry entry)
{
    const struct svl_drive *self = context;
    const struct svl_pdo_plan *plan = &self->slave.process.plans[SVL_RX];
    const bool guarded = self->model->sdo.guards_outputs && svl_slave_is_cyclic(&self->slave);
    for (size_t i = 0; guarded && i < plan->count; i++) {
        if (plan->slots[i].entry.row == entry.row && plan->slots[i].entry.axis == entry.axis) {
            return true;
        }
    }
    return false;
}

void svl_drive_attach_ethercat(struct svl_drive *self, struct svl_esc_port port,
                               uint32_t jitter_allowance_us)
{
    if (!self->has_slave) {
        svl_slave_init(&self->slave, port, self->letters,
                       (struct svl_sdo_server){&self->dictionary, self, finish_writes, is_output});
        self->has_slave = true;
    }
    self->slave.process.punctuality.allowance_periods =
        jitter_allowance_us / (SVL_PERIOD_NS / 1000);
}

/* Where no fault stops them, the axes must still not run on without their master. */
static void drop_last_commands(struct svl_drive *self)
{
    if (!svl_model_has_fault_for(self->model, SVL_CAUSE_BUS_LEFT_OP) &&
        !svl_model_has_fault_for(self->model, svl_objection_cause(self->slave.error))) {
        svl_drive_clear_control_bit(self, SVL_CONTROL_ENABLE_VOLTAGE);
    }
}

void svl_drive_ethercat_poll(struct svl_drive *self)
{
    const bool was_in_op = self->slave.state == SVL_AL_OP;
    const bool was_in_init = self->slave.state == SVL_AL_INIT;
    svl_slave_poll(&self->slave, self->uptime_ms);
    const struct svl_hooks *hooks = self->model->hooks;
    if (hooks != NULL && hooks->al_error != NULL) {
        svl_slave_give_up(&self->slave, hooks->al_error(self));
    }
    if (was_in_init && self->slave.state == SVL_AL_PREOP) {
        for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
            self->channels[axis].preop_due = true;
        }
    }
    if (was_in_op && self->slave.state != SVL_AL_OP) {
        drop_last_commands(self);
    }
    self->outputs_lost = self->slave.state != SVL_AL_OP && (self->outputs_lost || was_in_op);
}
