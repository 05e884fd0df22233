/* What the range of one key cannot catch: values that do not go together. */
#include "host/files/rig_draft.h"

#include "sim/plant/plant.h"

/*
 * Leapfrog is stable while (omega dt)^2, plus twice what damping takes from a speed in one tick,
 * stays below 4. The motor, the couplings and viscous friction each get a part of that.
 */
#define MOTOR_STIFFNESS_LIMIT 0.25
#define COUPLING_STIFFNESS_LIMIT 1.0
#define COUPLING_DAMPING_LIMIT 1.1
#define VISCOUS_LIMIT 0.1
#define BEAM_STIFFNESS_LIMIT 0.1
#define BEAM_DAMPING_LIMIT 0.1

#define LINK_STIFFNESS_LIMIT 1.0
#define LARGEST_SALIENCY 5.0
#define FEWEST_TICKS_PER_TIME_CONSTANT 2.0
#define FEWEST_TICKS_PER_PERIOD 8.0
#define TICK_S (1.0 / SVL_TICK_HZ)

/* Fails at the value, among those involved, that the user is likeliest to have just written. */
#define REFUSE(error, involved, ...)                                                               \
    (svl_error_set(error, (struct svl_place){0}, __VA_ARGS__),                                     \
     blame(involved, SVL_COUNT_OF(involved), error))
#define AMONG(...) ((const struct svl_rig_value *const[]){__VA_ARGS__})

static bool blame(const struct svl_rig_value *const *involved, size_t count,
                  struct svl_error *error)
{
    const struct svl_rig_value *latest = involved[0];
    for (size_t n = 1; n < count; n++) {
        latest = involved[n]->layer > latest->layer ? involved[n] : latest;
    }
    const char *key = latest->field != NULL ? latest->field->key : "rig";
    return svl_fail_at(error, latest->place, "%s: %s", key, error->message);
}

static double hertz(double squared_step)
{
    return sqrt(squared_step) * SVL_TICK_HZ / (2 * M_PI);
}

static bool check_ratings(const struct svl_rig_draft *draft, const struct svl_rig *rig,
                          struct svl_error *error)
{
    const struct svl_rig_draft_motor *motor = &draft->motor;
    const struct svl_rig_draft_stage *stage = &draft->stage;
    if (rig->motor.peak_current_a < rig->motor.rated_current_a) {
        return REFUSE(error, AMONG(&motor->peak_current, &motor->rated_current),
                      "the motor's peak current, %g A, is below its rated %g A",
                      rig->motor.peak_current_a, rig->motor.rated_current_a);
    }
    if (rig->motor.max_speed_rad_s < rig->motor.rated_speed_rad_s) {
        return REFUSE(error, AMONG(&motor->max_speed, &motor->rated_speed),
                      "the maximum speed, %.0f rpm, is below the rated %.0f rpm",
                      rig->motor.max_speed_rad_s / SVL_RPM, rig->motor.rated_speed_rad_s / SVL_RPM);
    }
    if (rig->stage.peak_current_a < rig->stage.rated_current_a) {
        return REFUSE(error, AMONG(&stage->peak_current, &stage->rated_current),
                      "the stage's peak current, %g A, is below its rated %g A",
                      rig->stage.peak_current_a, rig->stage.rated_current_a);
    }
    if (rig->stage.regen_resistance_ohm < rig->stage.regen_minimum_ohm) {
        return REFUSE(error, AMONG(&stage->regen_resistance, &stage->regen_minimum),
                      "the regen resistor, %g ohm, is below the stage's minimum of %g ohm",
                      rig->stage.regen_resistance_ohm, rig->stage.regen_minimum_ohm);
    }
    return true;
}

static bool check_winding(const struct svl_rig_draft *draft, const struct svl_rig *rig,
                          struct svl_error *error)
{
    const struct svl_rig_motor *motor = &rig->motor;
    const struct svl_rig_value *d = &draft->motor.inductance[0];
    const struct svl_rig_value *q = &draft->motor.inductance[1];
    const double least_h = fmin(d->si, q->si);
    if (fmax(d->si, q->si) > LARGEST_SALIENCY * least_h) {
        return REFUSE(error, AMONG(d, q), "Ld and Lq may differ by a factor of %g at most",
                      LARGEST_SALIENCY);
    }
    const double time_constant_s = least_h / motor->resistance_ohm;
    if (time_constant_s < FEWEST_TICKS_PER_TIME_CONSTANT * TICK_S) {
        return REFUSE(error, AMONG(d, q, &draft->motor.resistance),
                      "L/R is %.3g us, and the simulation needs %g us or more; is L in mH?",
                      time_constant_s * 1e6, FEWEST_TICKS_PER_TIME_CONSTANT * TICK_S * 1e6);
    }
    const double field_hz = (double)motor->max_speed_rad_s * motor->pole_pairs / (2 * M_PI);
    if (field_hz * FEWEST_TICKS_PER_PERIOD > SVL_TICK_HZ) {
        return REFUSE(error, AMONG(&draft->motor.pole_pairs, &draft->motor.max_speed),
                      "at the maximum speed the field turns at %.0f Hz, and the limit is %g Hz",
                      field_hz, SVL_TICK_HZ / FEWEST_TICKS_PER_PERIOD);
    }
    /* At most, each axis puts one and a half windings across the capacitor. */
    const double least_f = SVL_MAX_AXES * TICK_S * TICK_S / (1.5 * least_h * LINK_STIFFNESS_LIMIT);
    if (rig->stage.capacitance_f < least_f) {
        return REFUSE(error, AMONG(&draft->stage.capacitance, d, q),
                      "the link would ring with the winding; give capacitance_uf %.0f or more",
                      ceil(least_f * 1e6));
    }
    return true;
}

static bool check_coupling(const struct svl_rig_draft_mass *mass, bool needs_inertia,
                           struct svl_error *error)
{
    if (mass->stiffness.field != NULL && mass->inertia.si == 0 &&
        (mass->inertia.field == NULL || needs_inertia)) {
        return REFUSE(error, AMONG(&mass->stiffness, &mass->inertia),
                      "a spring needs a mass behind it; give inertia_ratio or inertia_kg_cm2");
    }
    if (mass->stiffness.field == NULL && mass->backlash.si > 0) {
        return REFUSE(
            error, AMONG(&mass->backlash),
            "a rigid coupling has no play; give antiresonance_hz or stiffness_nm_per_rad");
    }
    if (mass->stiffness.field == NULL && mass->damping.layer != SVL_RIG_DEFAULTS) {
        return REFUSE(error, AMONG(&mass->damping),
                      "a rigid coupling has no damping; give antiresonance_hz or "
                      "stiffness_nm_per_rad");
    }
    return true;
}

static bool check_rotor(const struct svl_rig_draft *draft, const struct svl_rig_motor *motor,
                        const struct svl_mass *shaft, struct svl_error *error)
{
    const struct svl_rig_draft_motor *given = &draft->motor;
    const double linkage_wb = (double)svl_motor_magnet_wb(motor) * motor->pole_pairs;
    const double stiffness_nm_per_rad =
        1.5 * linkage_wb * linkage_wb / svl_min(motor->inductance_d_h, motor->inductance_q_h) +
        (double)motor->cogging_nm * motor->cogging_per_turn;
    const double squared_step = stiffness_nm_per_rad * shaft->rad_s_per_nm * TICK_S;
    if (squared_step > MOTOR_STIFFNESS_LIMIT) {
        return REFUSE(error,
                      AMONG(&given->inertia, &given->inductance[0], &given->inductance[1],
                            &given->cogging, &given->cogging_per_turn),
                      "the rotor would swing in its own field at %.0f Hz, and the limit is %.0f "
                      "Hz; is the inertia in kg cm2?",
                      hertz(squared_step), hertz(MOTOR_STIFFNESS_LIMIT));
    }
    return true;
}

static bool check_chain(const struct svl_rig_draft *draft, const struct svl_mechanics *chain,
                        struct svl_error *error)
{
    const struct svl_rig_draft_mass *load = &draft->load;
    const struct svl_rig_draft_mass *tip = &draft->tip;
    const struct svl_rig_value *rotor = &draft->motor.inertia;
    double squared_step = 0;
    double damping_share = 0;
    double viscous_share = chain->mass[0].viscous_share;
    for (unsigned n = 1; n < chain->mass_count; n++) {
        const double rad_s_per_nm = chain->mass[n - 1].rad_s_per_nm + chain->mass[n].rad_s_per_nm;
        squared_step += chain->coupling[n - 1].stiffness_nm_per_rad * rad_s_per_nm * TICK_S;
        damping_share += chain->coupling[n - 1].damping_nm_s_per_rad * rad_s_per_nm;
        viscous_share = fmax(viscous_share, chain->mass[n].viscous_share);
    }
    if (!(squared_step <= COUPLING_STIFFNESS_LIMIT)) {
        return REFUSE(
            error, AMONG(&load->stiffness, &tip->stiffness, &load->inertia, &tip->inertia, rotor),
            "the mechanics resonate at up to %.0f Hz, and the limit is %.0f Hz; soften the "
            "coupling, or leave its stiffness out to make it rigid",
            hertz(squared_step), hertz(COUPLING_STIFFNESS_LIMIT));
    }
    if (!(damping_share <= COUPLING_DAMPING_LIMIT)) {
        return REFUSE(error,
                      AMONG(&load->damping, &tip->damping, &load->stiffness, &tip->stiffness,
                            &load->inertia, &tip->inertia, rotor),
                      "the damping is %.3g times what can be simulated; lower it",
                      damping_share / COUPLING_DAMPING_LIMIT);
    }
    if (!(viscous_share <= VISCOUS_LIMIT)) {
        return REFUSE(error,
                      AMONG(&load->friction.viscous, &tip->friction.viscous,
                            &draft->motor.friction.viscous, &load->inertia, &tip->inertia, rotor),
                      "the viscous friction is %.3g times what can be simulated on this inertia",
                      viscous_share / VISCOUS_LIMIT);
    }
    return true;
}

static bool check_beam(const struct svl_rig_draft_beam *draft, const struct svl_rig_beam *beam,
                       const struct svl_mechanics *chain, struct svl_error *error)
{
    const double rad_s_per_nm = 2.0 * chain->mass[chain->load_index].rad_s_per_nm;
    const double squared_step = beam->stiffness_nm_per_rad * rad_s_per_nm * TICK_S;
    const double damping_share = beam->damping_nm_s_per_rad * rad_s_per_nm;
    if (draft->stiffness.field == NULL && draft->damping.layer != SVL_RIG_DEFAULTS) {
        return REFUSE(error, AMONG(&draft->damping),
                      "a beam needs racking_hz or stiffness_nm_per_rad");
    }
    if (!(squared_step <= BEAM_STIFFNESS_LIMIT)) {
        return REFUSE(error, AMONG(&draft->stiffness),
                      "the loads would ring on the beam at %.0f Hz, and the limit is %.0f Hz",
                      hertz(squared_step), hertz(BEAM_STIFFNESS_LIMIT));
    }
    if (!(damping_share <= BEAM_DAMPING_LIMIT)) {
        return REFUSE(error, AMONG(&draft->damping, &draft->stiffness),
                      "the damping is %.3g times what can be simulated; lower it",
                      damping_share / BEAM_DAMPING_LIMIT);
    }
    return true;
}

/*
 * Flanks meet between two ticks, which may add about (omega dt)^2 / 4 to the energy of the knock.
 * Damping has to take more than that, or a rattle would grow by itself.
 */
static bool check_play(const struct svl_rig_draft *draft, const struct svl_mechanics *chain,
                       struct svl_error *error)
{
    for (unsigned n = 1; n < chain->mass_count; n++) {
        const struct svl_rig_draft_mass *mass = n == chain->load_index ? &draft->load : &draft->tip;
        const struct svl_coupling *coupling = &chain->coupling[n - 1];
        const double rad_s_per_nm = chain->mass[n - 1].rad_s_per_nm + chain->mass[n].rad_s_per_nm;
        const double step = sqrt(coupling->stiffness_nm_per_rad * rad_s_per_nm * TICK_S);
        const double lost_share = M_PI * coupling->damping_nm_s_per_rad * rad_s_per_nm / step;
        if (coupling->half_play_rad > 0 && lost_share < step * step / 4) {
            return REFUSE(error,
                          AMONG(&mass->damping, &mass->backlash, &mass->stiffness, &mass->inertia),
                          "with backlash, this coupling would rattle by itself; raise its damping");
        }
    }
    return true;
}

static bool check_places(const struct svl_rig_draft *draft, struct svl_error *error)
{
    const struct svl_rig_draft_span *home = &draft->switches[SVL_SWITCH_HOME].pressed;
    const struct svl_rig_value *positive = &draft->switches[SVL_SWITCH_POSITIVE_LIMIT].pressed.from;
    const struct svl_rig_value *negative = &draft->switches[SVL_SWITCH_NEGATIVE_LIMIT].pressed.to;
    if (home->from.field != NULL && home->to.field != NULL && home->from.si >= home->to.si) {
        return REFUSE(error, AMONG(&home->to, &home->from), "to_turns must be above from_turns");
    }
    if (positive->field != NULL && negative->field != NULL && negative->si >= positive->si) {
        return REFUSE(error, AMONG(positive, negative),
                      "the positive limit switch must lie above the negative one");
    }
    return true;
}

static bool check_terminals(const struct svl_rig_draft *draft, struct svl_error *error)
{
    for (unsigned n = 0; n < SVL_SWITCH_COUNT; n++) {
        const struct svl_rig_value *one = &draft->switches[n].terminal;
        const struct svl_rig_value *next = &draft->switches[(n + 1) % SVL_SWITCH_COUNT].terminal;
        if (one->si != 0 && one->si == next->si) {
            return REFUSE(error, AMONG(next, one), "two switches are wired to DI%.0f", one->si);
        }
    }
    return true;
}

bool svl_rig_check(const struct svl_rig_draft *draft, const struct svl_rig *rig,
                   struct svl_error *error)
{
    struct svl_mechanics chain;
    svl_mechanics_init(&chain, rig);
    return check_ratings(draft, rig, error) && check_winding(draft, rig, error) &&
           check_coupling(&draft->load, rig->tip.inertia_kg_m2 > 0, error) &&
           check_coupling(&draft->tip, false, error) &&
           check_rotor(draft, &rig->motor, &chain.mass[0], error) &&
           check_chain(draft, &chain, error) && check_play(draft, &chain, error) &&
           check_beam(&draft->beam, &rig->beam, &chain, error) && check_places(draft, error) &&
           check_terminals(draft, error);
}
