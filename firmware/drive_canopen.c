#include "firmware/drive_canopen.h"

#include <string.h>

#include "firmware/base/timebase.h"
#include "firmware/cia402/words.h"
#include "firmware/dictionary/commands.h"
#include "firmware/dictionary/parameter_store.h"
#include "firmware/drive_bus.h"

enum {
    TICKS_PER_PERIOD = SVL_TICK_HZ / SVL_POSITION_HZ,
    PERIOD_US = 1000000 / SVL_POSITION_HZ,
};

static const enum svl_cause CAUSES[SVL_CAN_ERROR_COUNT] = {
    [SVL_CAN_HEARTBEAT_LOST] = SVL_CAUSE_HEARTBEAT_LOST,
    [SVL_CAN_GUARDING_LOST] = SVL_CAUSE_GUARDING_LOST,
    [SVL_CAN_BUS_LOST] = SVL_CAUSE_BUS_LINK_LOST,
    [SVL_CAN_SYNC_LOST] = SVL_CAUSE_BUS_SYNC_LOST,
    [SVL_CAN_RPDO_LOST] = SVL_CAUSE_BUS_WATCHDOG,
    [SVL_CAN_DISMISSED] = SVL_CAUSE_BUS_LEFT_OP,
    [SVL_CAN_PDO_LENGTH] = SVL_CAUSE_PDO_LENGTH,
};

static enum svl_cause cause_of(const struct svl_drive *self, enum svl_can_error error)
{
    const bool is_waived =
        error <= SVL_CAN_LAST_ABORT && self->settings->canopen.abort_option != SVL_ON_ABORT_FAULT;
    return is_waived ? SVL_CAUSE_NONE : CAUSES[error];
}

static bool has_master(const struct svl_channel *channel)
{
    return channel->axis.config->settings.operation.mode == SVL_MODE_PROFILE;
}

bool svl_drive_has_unseen_command(const struct svl_drive *self)
{
    atomic_signal_fence(memory_order_acquire);
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        const struct svl_channel *channel = &self->channels[i];
        if (has_master(channel) &&
            self->controlwords_seen[i] != self->dictionary.commands[i].controlword) {
            return true;
        }
    }
    return false;
}

static bool is_busy(void *context)
{
    return svl_drive_has_unseen_command(context);
}

static bool is_enabled(void *context)
{
    const struct svl_drive *self = context;
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        if (has_master(&self->channels[i]) && self->channels[i].axis.demand.enable) {
            return true;
        }
    }
    return false;
}

static void begin_cycle(void *context)
{
    struct svl_drive *self = context;
    atomic_store(&self->sync_came, true);
}

static void reset(void *context, bool whole)
{
    struct svl_drive *self = context;
    if (whole) {
        self->wants_restart = true;
        return;
    }
    svl_parameters_reload_communication(&self->dictionary, &self->parameter_store);
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        memset(self->channels[i].announced, 0, sizeof self->channels[i].announced);
    }
}

static bool react(void *context, enum svl_can_error error)
{
    struct svl_drive *self = context;
    const int32_t option = self->settings->canopen.abort_option;
    if (error <= SVL_CAN_LAST_ABORT && option >= SVL_ON_ABORT_DISABLE_VOLTAGE) {
        svl_drive_clear_control_bit(self, option == SVL_ON_ABORT_QUICK_STOP
                                              ? SVL_CONTROL_NO_QUICK_STOP
                                              : SVL_CONTROL_ENABLE_VOLTAGE);
    }
    const enum svl_cause cause = cause_of(self, error);
    for (size_t i = 0; i < self->model->alarm_count && cause != SVL_CAUSE_NONE; i++) {
        if (self->model->alarms[i].cause == cause) {
            return true;
        }
    }
    return false;
}

static bool finish_writes(void *context)
{
    return svl_drive_finish_writes(context);
}

void svl_drive_attach_canopen(struct svl_drive *self, struct svl_can_timing timing)
{
    svl_canopen_init(
        self->canopen, (struct svl_sdo_server){&self->dictionary, self, finish_writes, NULL},
        (struct svl_canopen_owner){self, is_busy, is_enabled, begin_cycle, reset, react}, timing);
    self->canopen_ticks = self->ticks - self->ticks % TICKS_PER_PERIOD;
    atomic_signal_fence(memory_order_release);
    self->has_canopen = true;
}

void svl_drive_canopen_poll(struct svl_drive *self)
{
    struct svl_canopen *canopen = self->canopen;
    const uint32_t periods = (self->ticks - self->canopen_ticks) / TICKS_PER_PERIOD;
    const bool was_operational = canopen->node.state == SVL_NMT_OPERATIONAL;
    self->canopen_ticks += periods * TICKS_PER_PERIOD;
    svl_canopen_poll(canopen, periods * PERIOD_US);
    self->outputs_lost =
        canopen->node.state != SVL_NMT_OPERATIONAL && (self->outputs_lost || was_operational);
}

static uint64_t causes_of_errors(const struct svl_drive *self)
{
    const unsigned errors = atomic_load(&self->canopen->errors.standing);
    uint64_t causes = 0;
    for (enum svl_can_error error = 0; errors >> error != 0; error++) {
        const enum svl_cause cause = cause_of(self, error);
        causes |= svl_cause_if(cause, cause != SVL_CAUSE_NONE && (errors & SVL_BIT(error)) != 0);
    }
    return causes;
}

void svl_drive_canopen_tick(struct svl_drive *self)
{
    if (self->ticks % TICKS_PER_PERIOD != 0) {
        return; /* the profile does not run in this tick */
    }
    if (self->ticks % SVL_TICKS_PER_MS == 0) {
        self->bus_causes = causes_of_errors(self);
    }
    const bool began = atomic_load(&self->sync_came) && !svl_commands_are_held(&self->dictionary) &&
                       atomic_exchange(&self->sync_came, false);
    const uint32_t periods = (self->settings->canopen.cycle_us + PERIOD_US / 2) / PERIOD_US;
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        self->controlwords_seen[i] = svl_commands_in_force(&self->dictionary)[i].controlword;
        if (began) {
            svl_cia402_sync(&self->channels[i].cia402, periods, false);
        }
    }
}
