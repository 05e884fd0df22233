/* Runs a drive tick by tick, and fails the test as soon as it breaks one of its invariants. */
#pragma once

#include <fenv.h>
#include <string.h>

#include "firmware/dictionary/binding.h"
#include "host/files/rig_file.h"
#include "sim/node.h"
#include "tests/support/check.h"

enum {
    DECAY_TICKS = 2 * SVL_TICKS_PER_MS,  /* for the diodes to empty the windings */
    DECAY_V = 100,                       /* with this much against the current */
    NOTICE_TICKS = 2 * SVL_TICKS_PER_MS, /* for the sequences to see an input and act on it */
};

#define POWER(name) SVL_BIT(SVL_AXIS_##name)
#define DEVICE(name) SVL_BIT(SVL_##name)

/* A motor that stands passes through coasting within one step. */
static const unsigned POWER_MOVES[SVL_AXIS_STATE_COUNT] = {
    [SVL_AXIS_STARTING] = POWER(OFF),
    [SVL_AXIS_OFF] = POWER(ENERGISING),
    [SVL_AXIS_ENERGISING] = POWER(RELEASING) | POWER(RUNNING) | POWER(STOPPING) | POWER(ENGAGING) |
                            POWER(COASTING) | POWER(OFF),
    [SVL_AXIS_RELEASING] =
        POWER(RUNNING) | POWER(STOPPING) | POWER(ENGAGING) | POWER(COASTING) | POWER(OFF),
    [SVL_AXIS_RUNNING] = POWER(STOPPING) | POWER(ENGAGING) | POWER(COASTING) | POWER(OFF),
    [SVL_AXIS_STOPPING] = POWER(ENGAGING) | POWER(COASTING) | POWER(OFF),
    [SVL_AXIS_ENGAGING] = POWER(COASTING) | POWER(OFF),
    [SVL_AXIS_COASTING] = POWER(ENERGISING) | POWER(OFF),
};

/* CiA 402's transitions, by their numbers. 13 leads from anywhere to a fault, and is not listed. */
static const unsigned DEVICE_MOVES[SVL_DEVICE_STATE_COUNT] = {
    [SVL_NOT_READY] = DEVICE(SWITCH_ON_DISABLED) /* 1 */,
    [SVL_SWITCH_ON_DISABLED] = DEVICE(READY_TO_SWITCH_ON) /* 2 */,
    [SVL_READY_TO_SWITCH_ON] = DEVICE(SWITCHED_ON) /* 3 */ | DEVICE(SWITCH_ON_DISABLED) /* 7 */,
    [SVL_SWITCHED_ON] = DEVICE(OPERATION_ENABLED) /* 4 */ | DEVICE(READY_TO_SWITCH_ON) /* 6 */ |
                        DEVICE(SWITCH_ON_DISABLED) /* 10 */,
    [SVL_OPERATION_ENABLED] = DEVICE(SWITCHED_ON) /* 5 */ | DEVICE(READY_TO_SWITCH_ON) /* 8 */ |
                              DEVICE(SWITCH_ON_DISABLED) /* 9 */ |
                              DEVICE(QUICK_STOP_ACTIVE) /* 11 */,
    [SVL_QUICK_STOP_ACTIVE] =
        DEVICE(SWITCH_ON_DISABLED) /* 12 */ | DEVICE(OPERATION_ENABLED) /* 16 */,
    [SVL_FAULT_REACTION_ACTIVE] = DEVICE(FAULT) /* 14 */,
    [SVL_FAULT] = DEVICE(SWITCH_ON_DISABLED) /* 15 */,
};

/* For how many ticks each thing has been so. */
struct watched_axis {
    enum svl_axis_state power;
    enum svl_device_state device;
    bool is_known;      /* those two */
    bool master_powers; /* nobody else has had the axis since it was off */
    int gates_off_ticks;
    int forbidden_ticks;
    int unwanted_ticks;
    int shown_off_ticks;
};

struct watch {
    struct svl_node *node;
    char doing[160]; /* for the message */
    struct watched_axis axes[SVL_MAX_AXES];
    long powered_ticks;
    long unpowered_ticks;
    unsigned power_states_seen;
    unsigned device_states_seen;
};

/* With the power still off. The rig may be NULL. Give it back with test_free(). */
static inline struct svl_node *open_node(const struct svl_model *model, const char *rig_name,
                                         uint32_t seed)
{
    struct svl_rig rig;
    struct svl_error error;
    assert_true(svl_rig_load(&rig, model->based_on != NULL ? model->based_on : model->name,
                             rig_name, &error));
    struct svl_node *node = test_malloc(sizeof *node + svl_node_memory_bytes(model));
    svl_node_init(node, model, &rig, node + 1, seed);
    svl_node_open(node);
    return node;
}

static inline void require(const struct watch *self, bool condition, const char *what)
{
    if (!condition) {
        fail_msg("%s, after %s: %s", self->node->model->name, self->doing, what);
    }
}

/* After the node has been put into another state from outside. */
static inline void watch_afresh(struct watch *self)
{
    memset(self->axes, 0, sizeof self->axes);
}

static inline int count_while(int *ticks, bool condition)
{
    return *ticks = condition ? *ticks + 1 : 0;
}

static inline void watch_torque(struct watch *self, unsigned number)
{
    const struct svl_node *node = self->node;
    const struct svl_axis_actuation *actuation = &node->actuation.axis[number];
    const bool conducts = actuation->gates_on && node->sample.sto_fed == SVL_STO_BOTH_FED;
    int *off_ticks = &self->axes[number].gates_off_ticks;
    self->powered_ticks += conducts;
    if (conducts || actuation->dynamic_brake) {
        *off_ticks = 0;
        return;
    }
    /* Only a back-EMF near the link's voltage can still carry current.
     */
    const struct svl_truth truth = svl_plant_truth(&node->plant, number);
    const double back_emf_v = sqrt(2) * node->nameplate.motor[number].back_emf_v_per_krpm *
                              fabs(truth.shaft_speed_rad_s / RPM) / 1000;
    if (count_while(off_ticks, back_emf_v < truth.link_v - DECAY_V) >= DECAY_TICKS) {
        require(self, fabsf(truth.torque_nm) < 1e-6f, "there is torque with the gates off");
        self->unpowered_ticks++;
    }
}

static inline void watch_gates(struct watch *self, unsigned number)
{
    const struct svl_node *node = self->node;
    const struct svl_axis_actuation *actuation = &node->actuation.axis[number];
    const struct svl_axis *axis = &node->drive.channels[number].axis;
    struct watched_axis *watched = &self->axes[number];
    for (int i = 0; i < 3; i++) {
        require(self, actuation->duty[i] >= 0 && actuation->duty[i] <= 1, "a duty is out of range");
    }
    require(self, !(actuation->gates_on && actuation->dynamic_brake), "the bridge is shorted");

    const bool forbidden =
        node->sample.sto_fed != SVL_STO_BOTH_FED || axis->alarms.reaction == SVL_REACTION_CUT;
    require(self,
            count_while(&watched->forbidden_ticks, forbidden) < NOTICE_TICKS ||
                !actuation->gates_on,
            "the gates are on under STO, or under a fault that cuts the power");

    const bool unwanted = !axis->demand.enable || svl_alarms_have_fault(&axis->alarms);
    if (count_while(&watched->unwanted_ticks, unwanted) >= NOTICE_TICKS) {
        const unsigned state = SVL_BIT(axis->power.state);
        require(self, !actuation->gates_on || (state & (POWER(STOPPING) | POWER(ENGAGING))) != 0,
                "a disabled axis has power, and is not stopping");
        require(self,
                !axis->power.brake_released || (state & (POWER(STOPPING) | POWER(COASTING))) != 0,
                "a disabled axis stands with its brake open");
    }
}

static inline void watch_states(struct watch *self, unsigned number)
{
    const struct svl_channel *channel = &self->node->drive.channels[number];
    struct watched_axis *watched = &self->axes[number];
    const enum svl_axis_state power = channel->axis.power.state;
    const enum svl_device_state device = channel->cia402.states.shown;
    if (watched->is_known && power != watched->power) {
        require(self, (POWER_MOVES[watched->power] & SVL_BIT(power)) != 0,
                "the power sequence has made an illegal move");
    }
    const bool has_master = channel->axis.config->settings.operation.mode == SVL_MODE_PROFILE &&
                            channel->tuner.procedure == SVL_ACTION_NONE;
    if (watched->is_known && has_master && device != watched->device) {
        const bool fails = device >= SVL_FAULT_REACTION_ACTIVE && watched->device != SVL_FAULT;
        if (!fails && (DEVICE_MOVES[watched->device] & SVL_BIT(device)) == 0) {
            fail_msg("%s, after %s: the statusword has gone from state %d to %d",
                     self->node->model->name, self->doing, watched->device, device);
        }
    }
    watched->power = power;
    watched->device = device;
    watched->is_known = true;
    self->power_states_seen |= SVL_BIT(power);
    self->device_states_seen |= SVL_BIT(device);

    watched->master_powers = has_master && (watched->master_powers || power == SVL_AXIS_OFF);
    const bool shown_off =
        watched->master_powers && (device < SVL_SWITCHED_ON || device == SVL_FAULT);
    require(self,
            count_while(&watched->shown_off_ticks, shown_off) < NOTICE_TICKS ||
                !self->node->actuation.axis[number].gates_on,
            "the statusword says that the power is off, and it is on");
}

static inline void watch_signals(const struct watch *self, unsigned axis)
{
    struct svl_signals signals;
    svl_drive_observe(&self->node->drive, axis, &signals);
    require(self,
            isfinite(signals.voltage_rms_v + signals.torque_command_pu + signals.torque_pu +
                     signals.speed_command_rad_s + signals.position_command_rad_s +
                     signals.display_speed_rad_s + signals.overload_share +
                     signals.regen_load_share),
            "a signal is not finite");
}

static inline void run_watched(struct watch *self, int ms)
{
    for (int tick = 1; tick <= ms * SVL_TICKS_PER_MS; tick++) {
        const uint32_t uptime_ms = self->node->drive.uptime_ms;
        svl_node_run(self->node, 1);
        if (self->node->drive.uptime_ms - uptime_ms > 1) {
            watch_afresh(self); /* it has restarted */
        }
        for (unsigned axis = 0; axis < self->node->model->axis_count; axis++) {
            watch_gates(self, axis);
            watch_torque(self, axis);
            watch_states(self, axis);
        }
    }
    for (unsigned axis = 0; axis < self->node->model->axis_count; axis++) {
        watch_signals(self, axis);
    }
    /* A clamp would hide a NaN, but the processor notes every one that is made. */
    require(self, fetestexcept(FE_INVALID) == 0, "a NaN has been made");
}

/* The minimum, the maximum, and from then on values in between. */
static inline int64_t pick_value(uint64_t *seed, const struct svl_parameter *row, int64_t which)
{
    const int64_t low = svl_type_widen(row->type, row->minimum);
    const int64_t high = svl_type_widen(row->type, row->maximum);
    if (which < 2) {
        return which == 0 ? low : high;
    }
    if (row->type != SVL_TYPE_F32) {
        return random_integer(seed, low, high);
    }
    const double share = random_share(seed);
    return svl_float_to_bits((float)((1 - share) * svl_float_from_bits(row->minimum) +
                                     share * svl_float_from_bits(row->maximum)));
}

/* In the core's own terms, so that it works for any model. */
static inline void command_locally(struct svl_node *node, enum svl_mode mode, bool enable)
{
    struct svl_dictionary *dictionary = &node->drive.dictionary;
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        struct svl_axis_settings *settings = &dictionary->axis[axis];
        settings->operation.enable = enable;
        settings->operation.mode = (int32_t)mode;
        settings->brake.release_s = 0.005f; /* some models wait longer than a trial lasts */
        settings->speed.source.first = SVL_SOURCE_PARAMETER;
        settings->torque.source.first = SVL_SOURCE_PARAMETER;
        settings->speed.command_rad_s = 100;
        settings->torque.command_pu = 0.3f;
        settings->position.source = SVL_SOURCE_TABLE;
        settings->segments.sequence = SVL_SEQUENCE_ONCE;
        settings->segments.list[0] = (struct svl_segment){100000000, 100, 0.01f, 0};
        for (unsigned i = 0; i < SVL_MAX_INPUTS; i++) {
            struct svl_terminal *input = &settings->terminals.input[i];
            input->function =
                input->function == SVL_INPUT_RUN_SEGMENTS ? SVL_INPUT_NONE : input->function;
        }
        settings->terminals.input[SVL_MAX_INPUTS - 1] =
            (struct svl_terminal){SVL_INPUT_RUN_SEGMENTS, true};
        dictionary->changed_axes |= SVL_BIT(axis);
    }
    svl_dictionary_commit(dictionary);
}
