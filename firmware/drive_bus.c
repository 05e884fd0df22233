#include "firmware/drive_bus.h"

#include <string.h>

#include "firmware/bus/canopen/rules.h"
#include "firmware/cia402/words.h"
#include "firmware/drive_canopen.h"

enum {
    CONTROLWORD_INDEX = 0x6040
};

/* The bits of object 1C32h:04. */
enum {
    SUPPORTS_FREE_RUN = 1u << 0,
    SUPPORTS_SM_SYNC = 1u << 1,
    SUPPORTS_SYNC0 = 1u << 2,
};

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

enum svl_refusal svl_drive_bus_judge(void *context, struct svl_entry entry, int64_t raw,
                                     bool is_preset)
{
    const struct svl_drive *self = context;
    const enum svl_refusal refusal =
        svl_canopen_judge_write(&self->dictionary, entry, raw, is_preset);
    return refusal != SVL_ACCEPTED ? refusal
                                   : svl_pdo_judge_write(&self->dictionary, entry, raw, is_preset);
}

static uint8_t register_bits(const struct svl_alarm *alarm)
{
    return alarm->error_register != 0 ? alarm->error_register
                                      : svl_error_register_bits(alarm->error_code);
}

static uint8_t error_register(const struct svl_drive *self)
{
    uint8_t bits = self->has_canopen ? svl_can_errors_register(&self->canopen->errors) : 0;
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        const struct svl_alarms *alarms = &self->channels[axis].axis.alarms;
        for (size_t i = 0; alarms->shown != NULL && i < self->model->alarm_count; i++) {
            bits |= alarms->active[i] ? register_bits(&self->model->alarms[i]) : 0;
        }
    }
    return bits;
}

static uint8_t error_class(const struct svl_alarm *alarm)
{
    enum {
        CODES_PER_CLASS = 8,
        OTHER_CLASS = 6
    };
    unsigned bit = 1;
    while (bit < OTHER_CLASS && (register_bits(alarm) & SVL_BIT(bit)) == 0) {
        bit++;
    }
    return (uint8_t)(CODES_PER_CLASS * bit);
}

static void send_emergency(struct svl_drive *self, unsigned axis, const struct svl_alarm *alarm,
                           bool raised)
{
    const bool tells_class = raised && self->model->canopen.tells_error_class;
    const struct svl_emergency emergency = {
        raised ? alarm->error_code : SVL_ERROR_RESET, error_register(self),
        tells_class ? error_class(alarm) : (uint8_t)axis, raised ? alarm->number : 0};
    if (self->has_canopen) {
        svl_canopen_announce(self->canopen, emergency,
                             raised && alarm->reaction != SVL_REACTION_WARN);
    } else {
        svl_emergencies_add(&self->slave.mailbox.emergencies, emergency);
    }
}

/* Those that are raised in Init are sent once there is a mailbox. */
static void announce_alarms(struct svl_drive *self, unsigned axis)
{
    struct svl_channel *channel = &self->channels[axis];
    const size_t count = self->model->alarm_count;
    const bool is_heard = self->has_canopen ? self->canopen->node.state != SVL_NMT_INITIALISING
                                            : svl_slave_has_mailbox(&self->slave);
    if (!is_heard ||
        memcmp(channel->announced, channel->axis.alarms.active, count * sizeof(bool)) == 0) {
        return;
    }
    bool reset_is_sent = false;
    for (size_t i = 0; i < count; i++) {
        const bool active = channel->axis.alarms.active[i];
        const struct svl_alarm *alarm = &self->model->alarms[i];
        if (active != channel->announced[i] && alarm->error_code != 0 &&
            (active || !reset_is_sent)) {
            send_emergency(self, axis, alarm, active);
            reset_is_sent = !active;
        }
        channel->announced[i] = active;
    }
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

/* Where no fault stops them, the axes must still not run on without their master. */
static void drop_last_commands(struct svl_drive *self)
{
    if (!svl_model_has_fault_for(self->model, SVL_CAUSE_BUS_LEFT_OP) &&
        !svl_model_has_fault_for(self->model, svl_objection_cause(self->slave.error))) {
        svl_drive_clear_control_bit(self, SVL_CONTROL_ENABLE_VOLTAGE);
    }
}

void svl_drive_bus_poll(struct svl_drive *self)
{
    if (!self->has_slave && !self->has_canopen) {
        return;
    }
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        announce_alarms(self, axis);
    }
    if (self->has_canopen) {
        svl_drive_canopen_poll(self);
        return;
    }
    const bool was_in_op = self->slave.state == SVL_AL_OP;
    const bool was_in_init = self->slave.state == SVL_AL_INIT;
    svl_slave_poll(&self->slave, self->uptime_ms);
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
        .error_register = error_register(self),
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
