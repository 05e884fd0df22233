/* The snapshot of a drive's signals. */
#include "firmware/axis/gauges.h"
#include "firmware/drive_bus.h"
#include "firmware/drive_memory.h"
#include "firmware/drive_probes.h"
#include "firmware/drive_pulses.h"
#include "firmware/drive_tuning.h"

static void observe_profile(const struct svl_drive *self, const struct svl_channel *channel,
                            struct svl_signals *signals)
{
    svl_gauges_observe_motion(&channel->axis, signals);
    signals->inputs = (int32_t)self->debouncer.levels & ~self->settings->inputs.unavailable;
    svl_cia402_observe(&channel->cia402, &channel->axis,
                       self->supply.link_v > self->settings->supply.undervoltage_v, signals);
    if (signals->profile.error_code == 0) {
        signals->profile.error_code = svl_drive_bus_error_code(self, &channel->axis);
    }
}

static void observe_the_rest(const struct svl_drive *self, unsigned axis,
                             struct svl_signals *signals)
{
    const struct svl_channel *channel = &self->channels[axis];
    const struct svl_axis_settings *settings = &channel->axis.config->settings;
    const bool by_speed = svl_axis_mode(&channel->axis) == SVL_MODE_SPEED;
    svl_gauges_observe(&channel->axis, signals);
    svl_channel_observe_tuning(channel, signals);
    svl_drive_observe_pulses(self, signals);
    signals->segment =
        1 + (by_speed ? channel->local.steps.current : channel->local.segments.current);
    signals->virtual_outputs =
        (int32_t)svl_encode_virtual_outputs(&settings->terminals, channel->axis.gauges.outputs);
    svl_general_inputs(settings->terminals.input, (uint32_t)signals->inputs,
                       signals->general_input);
    signals->outputs = (int32_t)(self->outputs ^ self->pulsing_outputs);
    signals->link_v = self->supply.link_v;
    signals->heatsink_degrees = self->supply.heatsink_degrees;
    signals->regen_load_share = self->supply.regen_load.value;
    signals->lifetime_deciseconds = svl_drive_lifetime_deciseconds(self);
    signals->uptime_ms = self->uptime_ms;
    signals->refused_index = self->refused_index;
    signals->refused_place = self->refused_place;
    svl_drive_bus_observe(self, &signals->bus);
    if (self->model->hooks != NULL) {
        self->model->hooks->observe(self, axis, signals);
    }
}

void svl_drive_observe_within(const struct svl_drive *self, unsigned axis,
                              enum svl_signal_reach reach, struct svl_signals *signals)
{
    const struct svl_channel *channel = &self->channels[axis];
    reach = self->model->hooks != NULL ? SVL_REACH_ALL : reach; /* they may change any signal */
    uint32_t ticks = 0;
    do {
        ticks = self->ticks;
        atomic_signal_fence(memory_order_acquire);
        observe_profile(self, channel, signals);
        if (reach >= SVL_REACH_PROBES) {
            svl_channel_observe_probes(channel, signals);
        }
        if (reach == SVL_REACH_ALL) {
            observe_the_rest(self, axis, signals);
        }
        atomic_signal_fence(memory_order_seq_cst);
    } while (ticks != self->ticks);
}
