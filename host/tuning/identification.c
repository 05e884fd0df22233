#include "host/tuning/identification.h"

#include "firmware/drive_tuning.h"
#include "host/setup/keys.h"
#include "host/words/names.h"

#define AT(path) offsetof(struct svl_axis_settings, path)

const char *const svl_procedure_names[] = {"inertia", "cogging", "angle", "motor", NULL};

static const enum svl_action ACTIONS[] = {SVL_ACTION_IDENTIFY_INERTIA, SVL_ACTION_IDENTIFY_COGGING,
                                          SVL_ACTION_IDENTIFY_ANGLE, SVL_ACTION_IDENTIFY_MOTOR};

/* What each procedure finds, by the setting that takes it. */
static const struct sought {
    enum svl_action action;
    size_t offset;
    const char *label;
    const char *unit;
    double factor;
} SOUGHT[] = {
    {SVL_ACTION_IDENTIFY_INERTIA, AT(gain.inertia_ratio), "Load inertia", "× the rotor's", 1},
    {SVL_ACTION_IDENTIFY_COGGING, AT(compensation.cogging_per_turn), "Cogging", "a turn", 1},
    {SVL_ACTION_IDENTIFY_COGGING, AT(compensation.cogging_sine_pu), "Sine part", "% of rated", 100},
    {SVL_ACTION_IDENTIFY_COGGING, AT(compensation.cogging_cosine_pu), "Cosine part", "% of rated",
     100},
    {SVL_ACTION_IDENTIFY_ANGLE, AT(motor.encoder_offset_counts), "Encoder offset", "counts", 1},
    {SVL_ACTION_IDENTIFY_MOTOR, AT(motor.resistance_ohm), "Resistance", "Ω", 1},
    {SVL_ACTION_IDENTIFY_MOTOR, AT(motor.inductance_d_h), "Inductance d", "mH", 1000},
    {SVL_ACTION_IDENTIFY_MOTOR, AT(motor.inductance_q_h), "Inductance q", "mH", 1000},
    {SVL_ACTION_IDENTIFY_MOTOR, AT(motor.back_emf_v_per_krpm), "Back EMF", "V/krpm", 1},
};

static bool check_axis(const struct svl_channel *channel, struct svl_error *error)
{
    const struct svl_axis *axis = &channel->axis;
    if (svl_alarms_have_fault(&axis->alarms)) {
        return svl_fail(error, "the axis has the fault %s (%s); reset it first",
                        axis->alarms.shown->code, axis->alarms.shown->text);
    }
    if (svl_manual_is_held(&channel->manual)) {
        return svl_fail(error, "the axis is under manual control; release it first");
    }
    if (axis->demand.enable) {
        return svl_fail(error, "the axis is enabled; an identification starts only on one that is "
                               "off, and puts the power on by itself");
    }
    return axis->ready || svl_fail(error, "the axis is not ready; check the mains and STO");
}

static struct svl_result result_for(const struct sought *sought, const struct svl_node *node,
                                    unsigned axis)
{
    struct svl_result result = {.label = sought->label, .unit = sought->unit};
    const char *key = svl_key_of_member(node->model, SVL_AREA_AXIS, sought->offset);
    struct svl_error error;
    if (key != NULL && svl_key_find_on(node->model, key, axis, &result.entry, &error)) {
        result.before = svl_node_read(node, result.entry);
    }
    return result;
}

bool svl_identification_start(struct svl_identification *self, struct svl_node *node, unsigned axis,
                              int procedure, struct svl_error *error)
{
    struct svl_channel *channel = &node->drive.channels[axis];
    if (self->runs || svl_channel_identifies(channel)) {
        return svl_fail(error, "an identification is under way on this axis");
    }
    if (!check_axis(channel, error)) {
        return false;
    }
    *self = (struct svl_identification){
        .name = svl_procedure_names[procedure], .action = ACTIONS[procedure], .runs = true};
    for (const struct sought *sought = SOUGHT; sought < SOUGHT + SVL_COUNT_OF(SOUGHT); sought++) {
        if (sought->action == self->action) {
            self->results[self->result_count++] = result_for(sought, node, axis);
        }
    }
    svl_channel_request(channel, self->action);
    return true;
}

/* The background has taken the findings, but their list stays until the next are made. */
static double found_value(const struct svl_findings *findings, size_t offset)
{
    for (size_t i = 0; i < SVL_MOST_FINDINGS; i++) {
        if (findings->list[i].offset == offset) {
            return findings->list[i].value;
        }
    }
    return NAN;
}

static void add_torque(struct svl_identification *self, const char *label, float torque_nm)
{
    self->results[self->result_count++] =
        (struct svl_result){.label = label, .unit = "Nm", .value = torque_nm};
}

static void collect_results(struct svl_identification *self, const struct svl_node *node,
                            const struct svl_tuner *tuner)
{
    struct svl_result *result = self->results;
    for (const struct sought *sought = SOUGHT; sought < SOUGHT + SVL_COUNT_OF(SOUGHT); sought++) {
        if (sought->action == self->action) {
            result->value = sought->factor * found_value(&tuner->findings, sought->offset);
            result->after = result->entry.row != NULL ? svl_node_read(node, result->entry) : 0;
            result++;
        }
    }
    if (self->action == SVL_ACTION_IDENTIFY_INERTIA) {
        add_torque(self, "Friction", tuner->load.friction_nm);
        add_torque(self, "Steady load", tuner->load.gravity_nm);
    }
}

void svl_identification_tend(struct svl_identification *self, const struct svl_node *node,
                             unsigned axis)
{
    const struct svl_channel *channel = &node->drive.channels[axis];
    const struct svl_tuner *tuner = &channel->tuner;
    self->has_begun = self->has_begun || svl_channel_identifies(channel);
    if (svl_channel_identifies(channel) || atomic_load(&tuner->findings.ready) ||
        (atomic_load(&channel->requested) & SVL_BIT(self->action)) != 0) {
        return;
    }
    /* A restart leaves no verdict, and one that ends as it begins is never seen to run. */
    const bool has_verdict = self->has_begun && tuner->verdict != SVL_PROCEDURE_RUNS;
    self->runs = false;
    self->verdict = has_verdict ? tuner->verdict : SVL_PROCEDURE_INTERRUPTED;
    if (self->verdict == SVL_PROCEDURE_DONE) {
        collect_results(self, node, tuner);
    } else {
        self->result_count = 0;
    }
}
