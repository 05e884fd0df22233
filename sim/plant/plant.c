#include "sim/plant/plant.h"

#define LARGEST_LOAD_NM 1e9f
#define HOTTEST_READING_DEGREES 300.0f

static int64_t shaft_position(const struct svl_plant_axis *axis)
{
    return axis->mechanics.mass[0].position;
}

static void read_heatsink(struct svl_plant *self)
{
    const float degrees = svl_min(svl_heatsink_degrees(&self->heatsink), HOTTEST_READING_DEGREES);
    self->heatsink_decidegrees = (int16_t)svl_round(10.0f * degrees);
}

void svl_plant_init(struct svl_plant *self, const struct svl_rig *rig, unsigned axis_count,
                    uint32_t seed)
{
    const struct svl_rig_stage *stage = &self->rig.stage;
    *self = (struct svl_plant){
        .axis_count = axis_count < SVL_MAX_AXES ? axis_count : SVL_MAX_AXES,
        .rig = *rig,
    };
    svl_link_init(&self->link, stage);
    svl_converter_init(&self->link_converter, svl_converter_v_per_count(stage), stage->noise_counts,
                       seed, 0);
    read_heatsink(self);
    for (unsigned n = 0; n < self->axis_count; n++) {
        struct svl_plant_axis *axis = &self->axis[n];
        svl_inverter_init(&axis->inverter, &self->rig);
        svl_mechanics_init(&axis->mechanics, &self->rig);
        svl_motor_init(&axis->motor, &self->rig.motor);
        svl_motor_place(&axis->motor, shaft_position(axis));
        svl_converter_init(&axis->current_converter, svl_converter_a_per_count(stage),
                           stage->noise_counts, seed, n + 1);
        svl_shaft_encoder_init(&axis->encoder, &self->rig.encoder, shaft_position(axis));
    }
}

void svl_plant_take_troubles(struct svl_plant *self, const struct svl_plant *other)
{
    for (unsigned n = 0; n < self->axis_count; n++) {
        svl_plant_set_load(self, n, other->axis[n].mechanics.outside_nm);
        for (enum svl_plant_fault fault = 0; fault < SVL_PLANT_FAULT_COUNT; fault++) {
            if (svl_plant_has_fault(other, fault, n)) {
                svl_plant_set_fault(self, fault, n, true);
            }
        }
    }
}

void svl_plant_refit(struct svl_plant *self, const struct svl_rig *rig, uint32_t seed)
{
    const struct svl_plant before = *self;
    svl_plant_init(self, rig, before.axis_count, seed);
    for (unsigned n = 0; n < self->axis_count; n++) {
        const struct svl_plant_memory memory = svl_plant_remember(&before, n);
        svl_plant_recall(self, n, &memory);
    }
    svl_plant_take_troubles(self, &before);
}

float svl_plant_axis_step(struct svl_plant_axis *axis, const struct svl_axis_actuation *actuation,
                          float link_v, struct svl_axis_sample *sample)
{
    struct svl_motor *motor = &axis->motor;
    svl_motor_turn(motor, shaft_position(axis));
    const float link_a = svl_inverter_step(&axis->inverter, actuation, link_v, motor);
    svl_mechanics_accelerate(&axis->mechanics, motor->torque_nm + motor->cogging_nm,
                             actuation->brake_released);

    svl_converter_read_currents(&axis->current_converter,
                                svl_inverter_across_cable(&axis->inverter, motor->current_a),
                                sample);
    svl_shaft_encoder_read(&axis->encoder, actuation->encoder_request, shaft_position(axis),
                           sample);
    sample->bridge_tripped = axis->inverter.tripped;
    return link_a;
}

static void step_temperatures(struct svl_plant *self)
{
    const float rated_a = self->rig.stage.rated_current_a;
    float loss_share = 0.0f;
    for (unsigned n = 0; n < self->axis_count; n++) {
        const float mean_square_a2 = svl_motor_heat(&self->axis[n].motor, &self->rig.motor);
        loss_share += mean_square_a2 / (rated_a * rated_a * (float)self->axis_count);
    }
    svl_heatsink_step(&self->heatsink, loss_share);
    read_heatsink(self);
}

static void move_masses(struct svl_plant *self)
{
    for (unsigned n = 0; n < self->axis_count; n++) {
        svl_mechanics_move(&self->axis[n].mechanics);
    }
    if (self->rig.beam.stiffness_nm_per_rad > 0.0f && self->axis_count > 1) {
        svl_mechanics_join(&self->axis[0].mechanics, &self->axis[1].mechanics, &self->rig.beam);
    }
}

void svl_plant_step(struct svl_plant *self, const struct svl_actuation *actuation,
                    struct svl_sample *sample)
{
    move_masses(self);
    float link_a = 0.0f;
    for (unsigned n = 0; n < self->axis_count; n++) {
        link_a += svl_plant_axis_step(&self->axis[n], &actuation->axis[n], self->link.voltage_v,
                                      &sample->axis[n]);
    }
    svl_link_step(&self->link, link_a, actuation->regen_on);
    if (++self->thermal_ticks == SVL_THERMAL_TICKS) {
        self->thermal_ticks = 0;
        step_temperatures(self);
    }
    sample->link_adc = svl_converter_read_voltage(&self->link_converter, self->link.voltage_v);
    sample->heatsink_decidegrees = self->heatsink_decidegrees;
    sample->sto_fed = self->axis[0].inverter.gates_unpowered ? 0 : SVL_STO_BOTH_FED;
    sample->mains_present = !self->link.mains_lost;
}

void svl_plant_power_cycle(struct svl_plant *self)
{
    svl_link_reset(&self->link);
    for (unsigned n = 0; n < self->axis_count; n++) {
        struct svl_plant_axis *axis = &self->axis[n];
        svl_inverter_reset(&axis->inverter);
        svl_motor_block(&axis->motor);
        svl_shaft_encoder_power_on(&axis->encoder, shaft_position(axis));
    }
}

void svl_plant_set_load(struct svl_plant *self, unsigned axis, float torque_nm)
{
    self->axis[axis].mechanics.outside_nm = svl_clamp(torque_nm, -LARGEST_LOAD_NM, LARGEST_LOAD_NM);
}

unsigned svl_plant_switches(const struct svl_plant *self, unsigned axis)
{
    return self->axis[axis].mechanics.switches;
}

float svl_plant_switch_age(const struct svl_plant *self, unsigned axis, enum svl_switch which)
{
    const struct svl_mechanics *mechanics = &self->axis[axis].mechanics;
    const struct svl_mass *load = &mechanics->mass[mechanics->load_index];
    const bool forward = load->last_speed_rad_s > 0.0f;
    const bool pressed = (mechanics->switches & SVL_BIT(which)) != 0;
    const int64_t edge =
        forward == pressed ? mechanics->pressed[which].from : mechanics->pressed[which].to;
    const float beyond = fabsf((float)(int64_t)((uint64_t)load->position - (uint64_t)edge));
    const float travel = fabsf(load->last_speed_rad_s) * (SVL_TICK_S * SVL_PLANT_UNITS_PER_RAD);
    return beyond < travel ? beyond / travel : 1.0f;
}

struct svl_truth svl_plant_truth(const struct svl_plant *self, unsigned axis)
{
    const struct svl_motor *motor = &self->axis[axis].motor;
    const struct svl_mechanics *mechanics = &self->axis[axis].mechanics;
    const struct svl_mass *shaft = &mechanics->mass[0];
    const struct svl_mass *load = &mechanics->mass[mechanics->load_index];
    return (struct svl_truth){
        .shaft_position = shaft->position,
        .load_position = load->position,
        .tip_position = mechanics->mass[mechanics->mass_count - 1].position,
        .shaft_speed_rad_s = svl_mass_speed_rad_s(shaft),
        .load_speed_rad_s = svl_mass_speed_rad_s(load),
        .torque_nm = motor->torque_nm,
        .current_d_a = motor->current_d_a,
        .current_q_a = motor->current_q_a,
        .winding_degrees = SVL_AMBIENT_DEGREES + motor->rise_k,
        .link_v = self->link.voltage_v,
        .brake_holds = mechanics->brake.holds,
    };
}

struct svl_plant_memory svl_plant_remember(const struct svl_plant *self, unsigned axis)
{
    /* What the encoder would find on waking: ending the program takes its supply away. */
    const int64_t position = shaft_position(&self->axis[axis]);
    struct svl_shaft_encoder encoder = self->axis[axis].encoder;
    svl_shaft_encoder_power_on(&encoder, position);
    return (struct svl_plant_memory){
        .shaft_position = position,
        .encoder_zero_turns = encoder.zero_turns,
        .encoder_status = encoder.latched_status,
    };
}

void svl_plant_recall(struct svl_plant *self, unsigned axis, const struct svl_plant_memory *memory)
{
    struct svl_plant_axis *target = &self->axis[axis];
    svl_mechanics_place(&target->mechanics, memory->shaft_position);
    svl_motor_place(&target->motor, shaft_position(target));
    svl_motor_block(&target->motor);
    target->encoder.zero_turns = memory->encoder_zero_turns;
    target->encoder.latched_status =
        memory->encoder_status & (SVL_ENCODER_TURNS_LOST | SVL_ENCODER_TURNS_OVERFLOW);
    svl_shaft_encoder_power_on(&target->encoder, shaft_position(target));
}
