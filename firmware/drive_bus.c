#include "firmware/drive_bus.h"

#include "firmware/bus/canopen/rules.h"
#include "firmware/drive_canopen.h"
#include "firmware/drive_emergency.h"
#include "firmware/drive_ethercat.h"

enum {
    CONTROLWORD_INDEX = 0x6040
};

/* The bits of object 1C32h:04. */
enum {
    SUPPORTS_FREE_RUN = 1u << 0,
    SUPPORTS_SM_SYNC = 1u << 1,
    SUPPORTS_SYNC0 = 1u << 2,
};

enum svl_refusal svl_drive_bus_judge(void *context, struct svl_entry entry, int64_t raw,
                                     bool is_preset)
{
    const struct svl_drive *self = context;
    const struct svl_hooks *hooks = self->model->hooks;
    if (!is_preset && hooks != NULL && hooks->is_read_only != NULL &&
        hooks->is_read_only(self, entry.axis, entry.row)) {
        return SVL_REFUSED_READ_ONLY;
    }
    const enum svl_refusal refusal =
        svl_canopen_judge_write(&self->dictionary, entry, raw, is_preset);
    return refusal != SVL_ACCEPTED ? refusal
                                   : svl_pdo_judge_write(&self->dictionary, entry, raw, is_preset);
}

void svl_drive_clear_control_bit(struct svl_drive *self, unsigned bit)
{
    const struct svl_parameter *row = svl_find_object(self->model, CONTROLWORD_INDEX, 0).row;
    for (uint8_t axis = 0; row != NULL && axis < self->model->axis_count; axis++) {
        const struct svl_entry entry = {row, axis};
        svl_dictionary_command(&self->dictionary, entry,
                               svl_dictionary_read(&self->dictionary, entry) & ~(int64_t)bit);
    }
}

void svl_drive_bus_poll(struct svl_drive *self)
{
    if (!self->has_slave && !self->has_canopen) {
        return;
    }
    svl_drive_announce_alarms(self);
    if (self->has_canopen) {
        svl_drive_canopen_poll(self);
    } else {
        svl_drive_ethercat_poll(self);
    }
}

void svl_drive_bus_tick(struct svl_drive *self, const struct svl_sample *sample,
                        struct svl_actuation *actuation)
{
    if (self->has_canopen) {
        svl_drive_canopen_tick(self);
    }
    if (!self->has_slave) {
        return;
    }
    if (self->ticks % SVL_TICKS_PER_MS == 0) {
        self->bus_causes = svl_slave_take_causes(&self->slave);
        for (unsigned axis = 0; axis < svl_axis_count(self->model); axis++) {
            svl_alarms_set_al_code(&self->channels[axis].axis.alarms, self->slave.last_code);
        }
    }
    struct svl_process *process = &self->slave.process;
    const struct svl_process_news news =
        svl_process_tick(process, self->ticks, sample, &self->settings->bus);
    for (unsigned axis = 0; news.began && axis < svl_axis_count(self->model); axis++) {
        svl_cia402_sync(&self->channels[axis].cia402, process->periods_per_cycle, news.missed);
        self->channels[axis].axis.passing_causes |= svl_cause_if(
            SVL_CAUSE_BAD_MODE, (process->plans[SVL_RX].bad_modes & SVL_BIT(axis)) != 0);
    }
    actuation->period_trim_ns = news.trim_ns;
}

uint64_t svl_drive_bus_causes(const struct svl_drive *self, const struct svl_axis *axis)
{
    return self->bus_causes & ~svl_cause_if(SVL_CAUSE_BUS_LEFT_OP, !axis->demand.enable);
}

uint16_t svl_drive_bus_error_code(const struct svl_drive *self, const struct svl_axis *axis)
{
    const bool left_op =
        axis->demand.enable && (svl_slave_has_just_left_op(&self->slave) ||
                                svl_has_cause(self->bus_causes, SVL_CAUSE_BUS_LEFT_OP));
    const enum svl_cause cause =
        left_op ? SVL_CAUSE_BUS_LEFT_OP : svl_objection_cause(self->slave.error);
    const struct svl_alarm *alarm = svl_alarm_for(self->model, cause, self->slave.last_code);
    return alarm != NULL ? alarm->error_code : 0;
}

void svl_drive_bus_observe(const struct svl_drive *self, struct svl_bus_signals *signals)
{
    const struct svl_ethercat_traits *traits = &self->model->ethercat;
    const struct svl_slave *slave = &self->slave;
    const struct svl_process *process = &slave->process;
    *signals = (struct svl_bus_signals){
        .error_register = svl_drive_error_register(self),
        .al_state = slave->state,
        .al_code = svl_objection_code(self->model, slave->error),
        .al_falls = slave->falls,
        .nmt_state =
            (int32_t)(self->has_canopen ? self->canopen->node.state : SVL_NMT_INITIALISING),
        .station_address = slave->station_address,
        .station_alias = slave->station_alias,
        .sync_types = (traits->free_run ? SUPPORTS_FREE_RUN : 0) |
                      (traits->sm_sync ? SUPPORTS_SM_SYNC : 0) |
                      (traits->dc_sync ? SUPPORTS_SYNC0 : 0),
        .min_cycle_ns = traits->min_cycle_ns,
        .sync0_cycle_ns = process->timing.has_sync0 ? process->timing.cycle_ns : 0,
        .sync0_silence_ms =
            process->timing.has_sync0 ? process->periods_since_event / SVL_PERIODS_PER_MS : 0,
        .missed_cycles = process->punctuality.missed_cycles,
        .sync_error = process->punctuality.error_count > 0,
        .errors = slave->link_errors,
    };
}
