#include "firmware/drive_outputs.h"

#include "firmware/dictionary/commands.h"

static uint32_t levels_of(const struct svl_drive *self, const struct svl_axis *axis,
                          const struct svl_commands *commands)
{
    const struct svl_terminal *terminals = axis->config->settings.terminals.output;
    const unsigned count = self->model->output_count;
    return svl_encode_outputs(terminals, count, axis->gauges.outputs) ^
           svl_general_outputs(terminals, count, commands->general_output,
                               self->outputs_lost ? &self->settings->outputs : NULL);
}

/* A master that works by SDO alone brings no process data, so only its silence shows its loss. */
static uint32_t masters_levels(const struct svl_drive *self, const struct svl_commands *commands)
{
    const uint64_t silence =
        svl_cause_if(SVL_CAUSE_HEARTBEAT_LOST, true) | svl_cause_if(SVL_CAUSE_GUARDING_LOST, true);
    const bool is_lost = self->outputs_lost || (self->bus_causes & silence) != 0;
    const int32_t on_loss = self->settings->outputs.masked_on_loss;
    if (!is_lost || on_loss == SVL_ON_LOSS_HOLD) {
        return (uint32_t)commands->outputs;
    }
    return on_loss == SVL_ON_LOSS_ON ? SVL_BIT(self->model->output_count) - 1 : 0;
}

void svl_drive_step_outputs(struct svl_drive *self)
{
    uint32_t outputs = 0;
    for (unsigned i = 0; i < svl_axis_count(self->model); i++) {
        const struct svl_axis *axis = &self->channels[i].axis;
        const struct svl_commands *commands = &svl_commands_in_force(&self->dictionary)[i];
        const uint32_t own = levels_of(self, axis, commands);
        const uint32_t masters =
            self->settings->forcing.by_master ? (uint32_t)commands->output_mask : 0;
        outputs |= (own & ~masters) | (masters_levels(self, commands) & masters);
    }
    self->outputs = svl_force_outputs(&self->settings->forcing, outputs);
}
