/* A tick: the loops of every axis, and the share of the slower work that falls to its phase. */
#include "firmware/base/timebase.h"
#include "firmware/dictionary/commands.h"
#include "firmware/drive_bus.h"
#include "firmware/drive_compare.h"
#include "firmware/drive_manual.h"
#include "firmware/drive_probes.h"
#include "firmware/drive_pulses.h"
#include "firmware/drive_scope.h"
#include "firmware/drive_tuning.h"
#include "firmware/drive_turns.h"

static void drive_terminals(struct svl_drive *self, struct svl_actuation *actuation)
{
    actuation->outputs = (uint16_t)(self->outputs ^ self->pulsing_outputs);
    actuation->flipping_outputs = 0;
    for (unsigned i = 0; i < svl_axis_count(self->model); i++) {
        if (self->channels[i].compare_outputs != 0) {
            svl_channel_compare(&self->channels[i], actuation);
        }
    }
}

/* Each period of the position loop. */
static void give_orders(struct svl_channel *channel, struct svl_commands *commands)
{
    struct svl_axis *axis = &channel->axis;
    if (svl_manual_is_held(&channel->manual)) {
        svl_channel_keep_master_waiting(channel, commands);
    } else if (svl_channel_has_master(channel)) {
        svl_cia402_step(&channel->cia402, axis, commands);
        if (axis->config->settings.profile.mode_change == SVL_CHANGE_OR_DROP) {
            commands->mode = (int32_t)channel->cia402.mode;
        }
    } else if (axis->config->settings.operation.master_enables) {
        svl_states_step(&channel->cia402.states, axis, (uint16_t)commands->controlword);
    } else if (commands->controlword != channel->last_controlword && commands->controlword != 0) {
        svl_report(axis->reporter, SVL_EVENT_CONTROLWORD_UNHEEDED, commands->controlword);
    }
    channel->last_controlword = commands->controlword;
    if (axis->led && axis->power.state == SVL_AXIS_RUNNING && !svl_axis_emergency_stop(axis)) {
        svl_linked_stop_lead(&channel->linked_stop, axis, channel->linked_axis);
    }
}

void svl_drive_tick(struct svl_drive *self, const struct svl_sample *sample,
                    struct svl_actuation *actuation)
{
    const uint32_t tick = self->ticks;
    const enum svl_phase phase = tick % SVL_PHASES;
    svl_supply_tick(&self->supply, self->settings, sample);
    svl_drive_bus_tick(self, sample, actuation);
    if (phase == SVL_ORDERS_PHASE) {
        svl_drive_step_pulses(self, sample, actuation);
    } else if (phase == SVL_SLOW_PHASE) {
        svl_drive_take_turn(self, tick % SVL_TICKS_PER_MS / SVL_PHASES, sample);
    }
    for (unsigned i = 0; i < svl_axis_count(self->model); i++) {
        struct svl_channel *channel = &self->channels[i];
        struct svl_commands *commands = &svl_commands_in_force(&self->dictionary)[i];
        if (phase == SVL_ORDERS_PHASE && !svl_channel_identifies(channel)) {
            give_orders(channel, commands);
        }
        svl_channel_tick_tuning(channel, tick - SVL_POSITION_PHASE);
        svl_axis_tick(&channel->axis, tick - SVL_POSITION_PHASE, &sample->axis[i],
                      self->supply.link_v, &actuation->axis[i]);
        if (tick % SVL_GLANCE_TICKS == 0) {
            svl_protection_glance(&channel->axis.protection, &channel->axis.feedback);
        }
        if (commands->probe_function != 0 || svl_channel_probes(channel)) {
            svl_channel_probe(channel, commands->probe_function, sample);
        }
    }
    if (phase == SVL_REPORT_PHASE && self->has_slave) {
        svl_process_report(&self->slave.process);
    }
    drive_terminals(self, actuation);
    actuation->regen_on = self->supply.regen_on;
    svl_drive_tick_scopes(self, actuation);
    self->ticks = tick + 1;
}
