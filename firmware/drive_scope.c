#include "firmware/drive_scope.h"

static const float RAD_PER_PHASE = SVL_TWO_PI / 4294967296.0f;

static int64_t position_counts(const struct svl_axis *axis)
{
    return axis->feedback.position_counts - axis->origin.counts;
}

static int64_t command_counts(const struct svl_axis *axis)
{
    const struct svl_reference *reference = &axis->cascade.reference;
    return reference->loop == SVL_LOOP_POSITION ? reference->position_counts - axis->origin.counts
                                                : position_counts(axis);
}

static int64_t position_units(const struct svl_axis *axis)
{
    const int64_t units = svl_gear_units(axis->config->gear, position_counts(axis));
    return axis->origin.offset_units + svl_position_polarity(axis, units);
}

static int32_t statusword(const struct svl_drive *drive, unsigned number)
{
    const struct svl_channel *channel = &drive->channels[number];
    return svl_cia402_statusword(&channel->cia402, &channel->axis,
                                 drive->supply.link_v > drive->settings->supply.undervoltage_v);
}

static int32_t alarm_number(const struct svl_axis *axis)
{
    return axis->alarms.shown != NULL ? axis->alarms.shown->number : 0;
}

/* A tap's function, from an expression in `drive`, `number`, `axis` and `actuation`. */
#define TAP(name, member, expression)                                                              \
    static union svl_word tap_##name(const struct svl_drive *drive, unsigned number,               \
                                     const struct svl_actuation *actuation)                        \
    {                                                                                              \
        const struct svl_axis *axis = &drive->channels[number].axis;                               \
        (void)axis;                                                                                \
        (void)actuation;                                                                           \
        return (union svl_word){.member = (expression)};                                           \
    }

TAP(position, wide, position_counts(axis))
TAP(position_command, wide, command_counts(axis))
TAP(position_units, wide, position_units(axis))
TAP(torque, real, axis->cascade.current.measured_a.q / axis->config->gains.current_a_per_nm)
TAP(overload, real, svl_protection_overload_share(&axis->protection))
TAP(current_w, real, -axis->feedback.current_u_a - axis->feedback.current_v_a)
TAP(duty_u, real, actuation->axis[number].duty[0])
TAP(duty_v, real, actuation->axis[number].duty[1])
TAP(duty_w, real, actuation->axis[number].duty[2])
TAP(electrical_angle, real, RAD_PER_PHASE *(float)axis->feedback.phase)
TAP(statusword, whole, statusword(drive, number))
TAP(mode, whole, (int32_t)drive->channels[number].cia402.mode)
TAP(state, whole, (int32_t)axis->power.state)
TAP(alarm, whole, alarm_number(axis))
TAP(fault, whole, svl_alarms_have_fault(&axis->alarms) ? alarm_number(axis) : 0)
TAP(gates, whole, actuation->axis[number].gates_on)
TAP(brake_released, whole, actuation->axis[number].brake_released)
TAP(outputs, whole, actuation->outputs)
TAP(regen, whole, actuation->regen_on)

enum holder {
    IN_DRIVE,
    IN_AXIS,
    IN_COMMANDS,
};

/* A value is either a member of one of those, or a tap. */
// clang-format off
#define MEMBER(where, type, path)                                                                  \
    {.holder = (where), .offset = offsetof(type, path),                                            \
     .kind = _Generic(((type *)0)->path, /* NOLINT(bugprone-macro-parentheses) */                  \
                      float: SVL_WORD_FLOAT, int32_t: SVL_WORD_INT, uint32_t: SVL_WORD_INT,        \
                      int64_t: SVL_WORD_LONG)}
#define OF_DRIVE(path) MEMBER(IN_DRIVE, struct svl_drive, path)
#define OF_AXIS(path) MEMBER(IN_AXIS, struct svl_axis, path)
#define COMMAND(path) MEMBER(IN_COMMANDS, struct svl_commands, path)
#define TAPPED(name, word_kind) {.derive = tap_##name, .kind = (word_kind)}
// clang-format on

static const struct source {
    union svl_word (*derive)(const struct svl_drive *drive, unsigned axis,
                             const struct svl_actuation *actuation);
    uint32_t offset;
    enum holder holder;
    enum svl_word_kind kind;
} SOURCES[SVL_TRACE_COUNT] = {
    [SVL_TRACE_POSITION] = TAPPED(position, SVL_WORD_LONG),
    [SVL_TRACE_POSITION_COMMAND] = TAPPED(position_command, SVL_WORD_LONG),
    [SVL_TRACE_FOLLOWING_ERROR] = OF_AXIS(cascade.following_error_counts),
    [SVL_TRACE_POSITION_UNITS] = TAPPED(position_units, SVL_WORD_LONG),
    [SVL_TRACE_TARGET_UNITS] = COMMAND(target_units),
    [SVL_TRACE_ENCODER_COUNTS] = OF_AXIS(feedback.encoder_counts),
    [SVL_TRACE_SPEED] = OF_AXIS(cascade.speed.speed_rad_s),
    [SVL_TRACE_SPEED_COMMAND] = OF_AXIS(cascade.speed_command_rad_s),
    [SVL_TRACE_SPEED_REFERENCE] = OF_AXIS(cascade.reference.speed_rad_s),
    [SVL_TRACE_SPEED_ERROR] = OF_AXIS(cascade.speed.error_rad_s),
    [SVL_TRACE_TORQUE] = TAPPED(torque, SVL_WORD_FLOAT),
    [SVL_TRACE_TORQUE_COMMAND] = OF_AXIS(cascade.speed.torque_nm),
    [SVL_TRACE_TORQUE_FEEDFORWARD] = OF_AXIS(cascade.position.torque_feedforward_nm),
    [SVL_TRACE_OBSERVED_LOAD] = OF_AXIS(cascade.compensation.disturbance_nm),
    [SVL_TRACE_OVERLOAD] = TAPPED(overload, SVL_WORD_FLOAT),
    [SVL_TRACE_CURRENT_U] = OF_AXIS(feedback.current_u_a),
    [SVL_TRACE_CURRENT_V] = OF_AXIS(feedback.current_v_a),
    [SVL_TRACE_CURRENT_W] = TAPPED(current_w, SVL_WORD_FLOAT),
    [SVL_TRACE_CURRENT_D] = OF_AXIS(cascade.current.measured_a.d),
    [SVL_TRACE_CURRENT_Q] = OF_AXIS(cascade.current.measured_a.q),
    [SVL_TRACE_CURRENT_D_COMMAND] = OF_AXIS(cascade.current.reference_a.d),
    [SVL_TRACE_CURRENT_Q_COMMAND] = OF_AXIS(cascade.current.reference_a.q),
    [SVL_TRACE_VOLTAGE_D] = OF_AXIS(cascade.current.voltage_v.d),
    [SVL_TRACE_VOLTAGE_Q] = OF_AXIS(cascade.current.voltage_v.q),
    [SVL_TRACE_DUTY_U] = TAPPED(duty_u, SVL_WORD_FLOAT),
    [SVL_TRACE_DUTY_V] = TAPPED(duty_v, SVL_WORD_FLOAT),
    [SVL_TRACE_DUTY_W] = TAPPED(duty_w, SVL_WORD_FLOAT),
    [SVL_TRACE_ELECTRICAL_ANGLE] = TAPPED(electrical_angle, SVL_WORD_FLOAT),
    [SVL_TRACE_CONTROLWORD] = COMMAND(controlword),
    [SVL_TRACE_STATUSWORD] = TAPPED(statusword, SVL_WORD_INT),
    [SVL_TRACE_MODE] = TAPPED(mode, SVL_WORD_INT),
    [SVL_TRACE_STATE] = TAPPED(state, SVL_WORD_INT),
    [SVL_TRACE_ALARM] = TAPPED(alarm, SVL_WORD_INT),
    [SVL_TRACE_FAULT] = TAPPED(fault, SVL_WORD_INT),
    [SVL_TRACE_GATES] = TAPPED(gates, SVL_WORD_INT),
    [SVL_TRACE_BRAKE_RELEASED] = TAPPED(brake_released, SVL_WORD_INT),
    [SVL_TRACE_INPUTS] = OF_DRIVE(debouncer.levels),
    [SVL_TRACE_OUTPUTS] = TAPPED(outputs, SVL_WORD_INT),
    [SVL_TRACE_LINK_VOLTAGE] = OF_DRIVE(supply.link_v),
    [SVL_TRACE_REGEN] = TAPPED(regen, SVL_WORD_INT),
    [SVL_TRACE_HEATSINK] = OF_DRIVE(supply.heatsink_degrees),
};

enum svl_word_kind svl_trace_kind(enum svl_trace_source source)
{
    return SOURCES[source].kind;
}

static bool exists(const struct svl_drive *drive, struct svl_pick pick)
{
    return pick.source < SVL_TRACE_COUNT && pick.axis < drive->model->axis_count;
}

static bool suits(const struct svl_drive *drive, const struct svl_scope_plan *plan)
{
    const enum svl_scope_trigger_type type = plan->sweep.trigger.type;
    const bool needs_bits = type == SVL_SCOPE_BITS || type == SVL_SCOPE_ALARM;
    bool ok = plan->channel_count <= SVL_SCOPE_CHANNELS && exists(drive, plan->trigger) &&
              !(needs_bits && svl_trace_kind(plan->trigger.source) == SVL_WORD_FLOAT);
    for (unsigned i = 0; ok && i < plan->channel_count; i++) {
        ok = exists(drive, plan->channels[i]);
    }
    return ok;
}

static struct svl_scope_lead resolve(struct svl_scope *self, const struct svl_drive *drive,
                                     struct svl_pick pick)
{
    const struct source *source = &SOURCES[pick.source];
    if (source->derive == NULL) {
        const void *const holders[] = {
            [IN_DRIVE] = drive,
            [IN_AXIS] = &drive->channels[pick.axis].axis,
            [IN_COMMANDS] = &drive->dictionary.commands[pick.axis],
        };
        return (struct svl_scope_lead){(const uint8_t *)holders[source->holder] + source->offset,
                                       source->kind};
    }
    struct svl_tap *tap = &self->taps[self->tap_count++];
    *tap = (struct svl_tap){.derive = source->derive, .axis = pick.axis};
    return (struct svl_scope_lead){&tap->value, source->kind};
}

bool svl_scope_arm(struct svl_scope *self, const struct svl_drive *drive,
                   const struct svl_scope_plan *plan)
{
    svl_recorder_stop(&self->recorder);
    if (!suits(drive, plan)) {
        return false;
    }
    self->tap_count = 0;
    struct svl_scope_lead leads[SVL_SCOPE_CHANNELS];
    for (unsigned i = 0; i < plan->channel_count; i++) {
        leads[i] = resolve(self, drive, plan->channels[i]);
    }
    return svl_recorder_arm(&self->recorder, leads, plan->channel_count,
                            resolve(self, drive, plan->trigger), &plan->sweep);
}

void svl_scope_sample(struct svl_scope *self, const struct svl_drive *drive,
                      const struct svl_actuation *actuation)
{
    for (struct svl_tap *tap = self->taps; tap < self->taps + self->tap_count; tap++) {
        tap->value = tap->derive(drive, tap->axis, actuation);
    }
    svl_recorder_sample(&self->recorder, drive->ticks);
}
