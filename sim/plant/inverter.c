#include "sim/plant/inverter.h"

#define CARRIER_HZ (SVL_TICK_HZ / 2.0f)
#define TRIP_OVER_PEAK 1.4f
#define DIODE_V 1.0f /* the least that opposes a current into an empty link */

/* The carrier's ripple at a small duty, as a share of what the whole link drives in a tick. */
#define RIPPLE_SHARE 0.1f

void svl_inverter_init(struct svl_inverter *self, const struct svl_rig *rig)
{
    const float inductance_h = svl_min(rig->motor.inductance_d_h, rig->motor.inductance_q_h);
    *self = (struct svl_inverter){
        .open_lead = SVL_LEAD_NONE,
        .dead_duty = rig->stage.dead_time_s * CARRIER_HZ,
        .per_ripple_a = inductance_h / (RIPPLE_SHARE * rig->stage.link_v * SVL_TICK_S),
        .trip_a = TRIP_OVER_PEAK * SVL_SQRT2 * rig->stage.peak_current_a,
        .brake_ohm = rig->stage.dynamic_brake_ohm,
    };
    svl_inverter_reset(self);
}

void svl_inverter_reset(struct svl_inverter *self)
{
    self->tripped = false;
    for (unsigned lead = 0; lead < SVL_LEAD_COUNT; lead++) {
        self->duty[lead] = 0.5f;
    }
}

static struct svl_stator mean(struct svl_stator a, struct svl_stator b)
{
    return svl_stator_scaled(svl_stator_sum(a, b), 0.5f);
}

/* Dead time works against the current, and fades where the ripple makes the current change sign. */
static inline float effective_duty(const struct svl_inverter *self, float duty, float current_a)
{
    const float x = svl_clamp(current_a * self->per_ripple_a, -1.0f, 1.0f);
    return svl_clamp(duty - self->dead_duty * x * (1.5f - 0.5f * x * x), 0.0f, 1.0f);
}

static bool is_overcurrent(const struct svl_inverter *self, struct svl_stator current_a)
{
    const struct svl_leads leads = svl_leads_from_stator(current_a);
    return svl_max(fabsf(leads.of[SVL_LEAD_U]),
                   svl_max(fabsf(leads.of[SVL_LEAD_V]), fabsf(leads.of[SVL_LEAD_W]))) >
           self->trip_a;
}

static float step_switching(struct svl_inverter *self, float link_v, struct svl_motor *motor)
{
    const struct svl_stator before_a = motor->current_a;
    const struct svl_leads lead_a =
        svl_leads_from_stator(svl_inverter_across_cable(self, before_a));
    const struct svl_leads duties = {{
        effective_duty(self, self->duty[SVL_LEAD_U], lead_a.of[SVL_LEAD_U]),
        effective_duty(self, self->duty[SVL_LEAD_V], lead_a.of[SVL_LEAD_V]),
        effective_duty(self, self->duty[SVL_LEAD_W], lead_a.of[SVL_LEAD_W]),
    }};
    const struct svl_stator share = svl_inverter_across_cable(self, svl_stator_from_leads(duties));
    svl_motor_apply(motor, svl_stator_scaled(share, link_v), self->open_lead);
    self->tripped = is_overcurrent(self, motor->current_a);
    return 1.5f * svl_stator_dot(share, mean(before_a, motor->current_a));
}

/* The voltage at the motor once the diodes have held every lead between the link's rails. */
struct clamped {
    struct svl_stator voltage_v;
    bool diodes_conduct;
    enum svl_lead idle_lead; /* the one whose diodes both block, while others conduct */
};

static struct clamped clamp_to_rails(struct svl_stator free_v, float link_v, enum svl_lead open)
{
    if (3.0f * svl_stator_dot(free_v, free_v) <= link_v * link_v) {
        return (struct clamped){free_v, false, SVL_LEAD_NONE};
    }
    struct svl_leads leads = svl_leads_from_stator(free_v);
    float *const lead_v = leads.of;
    if (open != SVL_LEAD_NONE) {
        /* It reaches no diode, so count it as midway between the other two. */
        lead_v[open] *= -0.5f;
    }
    const float highest_v = svl_max(lead_v[0], svl_max(lead_v[1], lead_v[2]));
    const float lowest_v = svl_min(lead_v[0], svl_min(lead_v[1], lead_v[2]));
    if (highest_v - lowest_v <= link_v) {
        return (struct clamped){free_v, false, SVL_LEAD_NONE};
    }
    enum svl_lead idle_lead = SVL_LEAD_NONE;
    for (enum svl_lead lead = SVL_LEAD_U; lead < SVL_LEAD_COUNT; lead++) {
        const float centred_v = lead_v[lead] - (highest_v + lowest_v) / 2;
        lead_v[lead] = svl_clamp(centred_v, -link_v / 2, link_v / 2);
        if (fabsf(centred_v) < link_v / 2) {
            idle_lead = lead;
        }
    }
    return (struct clamped){svl_stator_from_leads(leads), true, idle_lead};
}

static float step_coasting(const struct svl_inverter *self, float link_v, struct svl_motor *motor)
{
    const struct svl_stator before_a = motor->current_a;
    const struct clamped at = clamp_to_rails(svl_motor_blocking_v(motor), link_v, self->open_lead);
    if (at.diodes_conduct) {
        svl_motor_apply(motor, at.voltage_v, at.idle_lead);
    } else {
        svl_motor_block(motor);
    }
    const float power_w = 1.5f * svl_stator_dot(at.voltage_v, mean(before_a, motor->current_a));
    return power_w < 0.0f ? power_w / link_v : 0.0f;
}

static float step_braking(const struct svl_inverter *self, float link_v, struct svl_motor *motor)
{
    const struct svl_stator before_a = motor->current_a;
    const struct svl_stator resistor_v =
        svl_motor_loaded_v(motor, self->brake_ohm, self->open_lead);
    const struct clamped at = clamp_to_rails(resistor_v, link_v, self->open_lead);
    svl_motor_apply(motor, at.voltage_v, self->open_lead);
    if (!at.diodes_conduct) {
        return 0.0f;
    }
    const struct svl_stator diode_a = svl_stator_sum(
        mean(before_a, motor->current_a), svl_stator_scaled(at.voltage_v, 1.0f / self->brake_ohm));
    return svl_min(1.5f * svl_stator_dot(at.voltage_v, diode_a) / link_v, 0.0f);
}

float svl_inverter_step(struct svl_inverter *self, const struct svl_axis_actuation *actuation,
                        float link_v, struct svl_motor *motor)
{
    const bool driven = actuation->gates_on && !self->gates_unpowered;
    /* A short has so little inductance that the comparator acts within the first pulse. */
    self->tripped = (self->tripped && actuation->gates_on) || (driven && self->leads_shorted);

    float link_a;
    if (driven && !self->tripped) {
        link_a = step_switching(self, link_v, motor);
    } else if (actuation->dynamic_brake) {
        link_a = step_braking(self, svl_max(link_v, DIODE_V), motor);
    } else {
        link_a = step_coasting(self, svl_max(link_v, DIODE_V), motor);
    }
    self->duty[SVL_LEAD_U] = actuation->duty[SVL_LEAD_U];
    self->duty[SVL_LEAD_V] = actuation->duty[SVL_LEAD_V];
    self->duty[SVL_LEAD_W] = actuation->duty[SVL_LEAD_W];
    return link_a;
}
