#include "sim/plant/mechanics.h"

/* Even a mass without friction gets this much, so that a decay ends at rest. */
#define LEAST_FRICTION_RAD_S 1e-12f

/* One mass of the chain, while rigidly joined parts are being added to it. */
struct lump {
    float inertia_kg_m2;
    struct svl_rig_friction friction;
};

static struct svl_mass mass_of(struct lump lump)
{
    const float rad_s_per_nm = SVL_TICK_S / lump.inertia_kg_m2;
    const float coulomb = svl_max(lump.friction.coulomb_nm * rad_s_per_nm, LEAST_FRICTION_RAD_S);
    return (struct svl_mass){
        .rad_s_per_nm = rad_s_per_nm,
        .viscous_share = lump.friction.viscous_nm_s_per_rad * rad_s_per_nm,
        .coulomb_rad_s = coulomb,
        .breakaway_rad_s = svl_max(lump.friction.breakaway_nm * rad_s_per_nm, coulomb),
    };
}

/* Adds a part to the end of the chain, whose last mass is so far made of `last`. */
static void append(struct svl_mechanics *self, struct lump *last, const struct svl_rig_mass *part)
{
    if (part->inertia_kg_m2 > 0.0f && part->stiffness_nm_per_rad > 0.0f) {
        self->coupling[self->mass_count - 1] = (struct svl_coupling){
            .stiffness_nm_per_rad = part->stiffness_nm_per_rad,
            .damping_nm_s_per_rad = part->damping_nm_s_per_rad,
            .half_play_rad = part->backlash_rad / 2,
        };
        self->mass_count++;
        *last = (struct lump){0};
    }
    last->inertia_kg_m2 += part->inertia_kg_m2;
    last->friction.coulomb_nm += part->friction.coulomb_nm;
    last->friction.breakaway_nm += part->friction.breakaway_nm;
    last->friction.viscous_nm_s_per_rad += part->friction.viscous_nm_s_per_rad;
    self->mass[self->mass_count - 1] = mass_of(*last);
}

static struct svl_stretch stretch_of(struct svl_rig_span span, int64_t start)
{
    return (struct svl_stretch){start + svl_plant_units(span.from_rad),
                                start + svl_plant_units(span.to_rad)};
}

void svl_mechanics_init(struct svl_mechanics *self, const struct svl_rig *rig)
{
    const struct svl_stretch everywhere = {INT64_MIN, INT64_MAX};
    const struct svl_stretch nowhere = {INT64_MAX, INT64_MIN};
    const int64_t start = svl_plant_units(rig->start_angle_rad);
    *self = (struct svl_mechanics){
        .brake =
            {
                .holds = rig->brake.torque_nm > 0.0f,
                .torque_nm = rig->brake.torque_nm,
                .engage_ticks = (uint32_t)svl_round(rig->brake.engage_s * SVL_TICK_HZ),
                .release_ticks = (uint32_t)svl_round(rig->brake.release_s * SVL_TICK_HZ),
            },
        .mass_count = 1,
        .gravity_nm = rig->gravity_nm,
        .travel = rig->has_stops ? stretch_of(rig->travel, start) : everywhere,
    };
    for (unsigned n = 0; n < SVL_SWITCH_COUNT; n++) {
        const struct svl_rig_switch *fitting = &rig->switches[n];
        self->pressed[n] = fitting->fitted ? stretch_of(fitting->pressed, start) : nowhere;
    }

    struct lump last = {rig->motor.inertia_kg_m2, rig->motor.friction};
    self->mass[0] = mass_of(last);
    append(self, &last, &rig->load);
    self->load_index = (uint8_t)(self->mass_count - 1);
    append(self, &last, &rig->tip);
    svl_mechanics_place(self, start);
}

/* How far gravity draws the load behind the shaft. */
static int64_t sag(const struct svl_mechanics *self)
{
    if (self->load_index == 0 || self->gravity_nm == 0.0f) {
        return 0;
    }
    const struct svl_coupling *coupling = &self->coupling[0];
    return svl_plant_units(self->gravity_nm / coupling->stiffness_nm_per_rad +
                           copysignf(coupling->half_play_rad, self->gravity_nm));
}

static int64_t within(struct svl_stretch stretch, int64_t position)
{
    if (position < stretch.from) {
        return stretch.from;
    }
    return position > stretch.to ? stretch.to : position;
}

static bool holds(struct svl_stretch stretch, int64_t position)
{
    return position >= stretch.from && position <= stretch.to;
}

static void narrow(struct svl_stretch *stretch, int64_t from, int64_t to)
{
    stretch->from = from > stretch->from ? from : stretch->from;
    stretch->to = to < stretch->to ? to : stretch->to;
}

/* Which switches the load presses, and how far it can go before that must be looked at again. */
static void survey(struct svl_mechanics *self)
{
    const int64_t position = self->mass[self->load_index].position;
    self->switches = 0;
    self->clear = self->travel;
    for (unsigned n = 0; n < SVL_SWITCH_COUNT; n++) {
        const struct svl_stretch pressed = self->pressed[n];
        if (position < pressed.from) {
            narrow(&self->clear, INT64_MIN, pressed.from - 1);
        } else if (position > pressed.to) {
            narrow(&self->clear, pressed.to + 1, INT64_MAX);
        } else {
            narrow(&self->clear, pressed.from, pressed.to);
            self->switches |= SVL_BIT(n);
        }
    }
}

void svl_mechanics_place(struct svl_mechanics *self, int64_t shaft_position)
{
    const int64_t load_position = within(self->travel, shaft_position - sag(self));
    for (unsigned n = 0; n < self->mass_count; n++) {
        self->mass[n].position = load_position;
        self->mass[n].position_carry = 0.0f;
        svl_mass_stop(&self->mass[n]);
    }
    self->mass[0].position += sag(self);
    survey(self);
}

static void stop_shaft_and_load(struct svl_mechanics *self)
{
    svl_mass_stop(&self->mass[0]);
    svl_mass_stop(&self->mass[self->load_index]);
}

void svl_mechanics_jam(struct svl_mechanics *self, bool jammed)
{
    self->jammed = jammed;
    if (jammed) {
        stop_shaft_and_load(self);
    }
}

/* This and svl_mechanics_accelerate() have no loop, so that sim/plant/lanes.c vectorises. */
void svl_mechanics_move(struct svl_mechanics *self)
{
    svl_mass_move(&self->mass[0]);
    if (self->mass_count > 1) {
        svl_mass_move(&self->mass[1]);
    }
    if (self->mass_count > 2) {
        svl_mass_move(&self->mass[2]);
    }
    struct svl_mass *load = &self->mass[self->load_index];
    if (holds(self->clear, load->position)) {
        return;
    }
    /* A hard stop does not bounce. */
    if (!holds(self->travel, load->position)) {
        load->position = within(self->travel, load->position);
        svl_mass_stop(load);
    }
    survey(self);
}

static float step_brake(struct svl_holding_brake *brake, bool released)
{
    if (brake->torque_nm == 0.0f) {
        return 0.0f;
    }
    if (brake->holds != released) {
        brake->moving_ticks = 0;
    } else if (++brake->moving_ticks >= (released ? brake->release_ticks : brake->engage_ticks)) {
        brake->holds = !released;
        brake->moving_ticks = 0;
    }
    return brake->holds ? brake->torque_nm : 0.0f;
}

/* Good for 32,768 turns. In two halves, since few vector units convert 64 bits. */
static float twist_units(const struct svl_mass *driving, const struct svl_mass *driven)
{
    const uint64_t twist = (uint64_t)driving->position - (uint64_t)driven->position;
    return (float)(int32_t)(twist >> 16) * 65536.0f + (float)(int32_t)((uint32_t)twist & 0xFFFF);
}

/* The torque that the driving mass hands on to the driven one. */
static float coupling_nm(const struct svl_coupling *coupling, const struct svl_mass *driving,
                         const struct svl_mass *driven)
{
    const float twist_rad = twist_units(driving, driven) * (1.0f / SVL_PLANT_UNITS_PER_RAD);
    const float torque_nm =
        coupling->stiffness_nm_per_rad *
            (twist_rad - copysignf(coupling->half_play_rad, twist_rad)) +
        coupling->damping_nm_s_per_rad * (driving->speed_rad_s - driven->speed_rad_s);
    if (coupling->half_play_rad == 0.0f) {
        return torque_nm;
    }
    /* Flanks push while they touch, and never pull. */
    const bool pushes = fabsf(twist_rad) > coupling->half_play_rad && torque_nm * twist_rad > 0.0f;
    return pushes ? torque_nm : 0.0f;
}

void svl_mechanics_join(struct svl_mechanics *one, struct svl_mechanics *other,
                        const struct svl_rig_beam *beam)
{
    const struct svl_coupling coupling = {beam->stiffness_nm_per_rad, beam->damping_nm_s_per_rad,
                                          0.0f};
    one->beam_nm =
        coupling_nm(&coupling, &one->mass[one->load_index], &other->mass[other->load_index]);
    other->beam_nm = -one->beam_nm;
}

static bool runs_into_stop(const struct svl_stretch *travel, const struct svl_mass *load)
{
    return (load->position == travel->to && load->speed_rad_s > 0.0f) ||
           (load->position == travel->from && load->speed_rad_s < 0.0f);
}

/* Returns the torque that the mass hands on to the next. */
static inline float accelerate_mass(struct svl_mechanics *self, unsigned n, float received_nm,
                                    float brake_nm)
{
    struct svl_mass *mass = &self->mass[n];
    const bool is_last = n + 1 == SVL_MAX_MASSES || n + 1 == self->mass_count;
    const float handed_nm = is_last ? 0.0f : coupling_nm(&self->coupling[n], mass, mass + 1);
    const float load_nm =
        n == self->load_index ? self->gravity_nm + self->outside_nm + self->beam_nm : 0.0f;
    svl_mass_accelerate(mass, received_nm - (handed_nm + load_nm), brake_nm);
    return handed_nm;
}

void svl_mechanics_accelerate(struct svl_mechanics *self, float shaft_nm, bool brake_released)
{
    float handed_nm = accelerate_mass(self, 0, shaft_nm, step_brake(&self->brake, brake_released));
    if (self->mass_count > 1) {
        handed_nm = accelerate_mass(self, 1, handed_nm, 0.0f);
    }
    if (self->mass_count > 2) {
        accelerate_mass(self, 2, handed_nm, 0.0f);
    }
    if (self->jammed) {
        stop_shaft_and_load(self);
    } else if (runs_into_stop(&self->travel, &self->mass[self->load_index])) {
        svl_mass_stop(&self->mass[self->load_index]);
    }
}
