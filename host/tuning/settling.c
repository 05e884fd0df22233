#include "host/tuning/settling.h"

#include "firmware/base/timebase.h"
#include "host/tuning/modes.h"

enum {
    TICKS_PER_SAMPLE = SVL_TICK_HZ / SVL_POSITION_HZ,
    FINE_SAMPLES = 2000, /* a trace has so many at the full rate, and then one a millisecond */
    MOST_LIMITED_SAMPLES = 2000,
};

static const double SAMPLE_S = 1.0 / SVL_POSITION_HZ;
static const double DISTANCE_RAD = M_PI / 2;
static const double SHORTEST_MOVE_S = 0.05;
static const double APPROACH_S = 0.6; /* for the same distance, on the way to the first move */
static const double BAND_SHARE = 0.001;
static const double LEAST_BAND_COUNTS = 2.5;
static const double SHORTEST_QUIET_S = 0.15;
static const double RESTING_SHARE = 0.25; /* of the band: the swing that a move may start with */
static const double WILD_SHARE = 1.2; /* of the distance: a move that is so far off is given up */
static const double ERROR_COST = 0.2;
static const float SWING_WIDTH = 2;

/* The spring's torque over its stiffness. The band-pass leaves out friction, gravity and noise. */
static double next_swing_rad(struct svl_mover *self)
{
    if (self->stiffness_nm_per_rad == 0) {
        return 0;
    }
    const struct svl_axis_config *config = svl_session_config(self->session);
    const struct svl_cascade *cascade = &self->session->channel->axis.cascade;
    const double speed_rad_s = cascade->speed.speed_rad_s;
    const double spring_nm =
        cascade->current.measured_a.q / config->gains.current_a_per_nm -
        config->settings.motor.inertia_kg_m2 * (speed_rad_s - self->last_speed_rad_s) / SAMPLE_S;
    self->last_speed_rad_s = speed_rad_s;
    float filtered_nm = (float)spring_nm;
    for (size_t i = 0; i < SVL_COUNT_OF(self->swing); i++) {
        filtered_nm = svl_band_pass_step(&self->swing[i], &self->swing_gains, filtered_nm);
    }
    return -filtered_nm / self->stiffness_nm_per_rad;
}

static void record(struct svl_move_trace *trace, long number, struct svl_move_sample sample)
{
    const bool due = number < FINE_SAMPLES || number % (SVL_POSITION_HZ / 1000) == 0;
    if (trace != NULL && due && trace->count < SVL_COUNT_OF(trace->samples)) {
        trace->samples[trace->count++] = sample;
    }
}

/* Until the shaft and the load have kept to the band for the quiet time, from `end_s` on. */
static bool watch(struct svl_mover *self, double end_s, double patience_s,
                  struct svl_settling *settling, struct svl_move_trace *trace)
{
    struct svl_session *session = self->session;
    const struct svl_axis *axis = &session->channel->axis;
    double late_s = SAMPLE_S; /* of the first sample from which all are in the band */
    double error_s = 0;
    int limited = 0;
    for (long i = 1;; i++) {
        if (!svl_session_run(session, TICKS_PER_SAMPLE) ||
            !svl_session_check(session, SVL_ACTION_TRY_MOVES)) {
            return false;
        }
        const double time_s = (double)i * SAMPLE_S;
        const double error_rad =
            (double)(axis->feedback.position_counts - self->move.target_counts) *
            svl_session_rad_per_count(session);
        const double swing_rad = next_swing_rad(self);
        record(trace, i,
               (struct svl_move_sample){(float)time_s, (float)(self->side * error_rad),
                                        (float)(self->side * swing_rad)});
        if (time_s <= end_s) {
            continue;
        }
        const double left_over_rad = end_s > 0 ? 0 : fabs(swing_rad) / RESTING_SHARE;
        const double bands =
            fmax(fmax(fabs(error_rad), fabs(error_rad + swing_rad)), left_over_rad) /
            self->band_rad;
        late_s =
            bands > 1 || axis->cascade.speed.torque_limited ? time_s + SAMPLE_S - end_s : late_s;
        error_s += time_s - end_s < SHORTEST_MOVE_S ? fmin(bands, 1) * SAMPLE_S : 0;
        limited += axis->cascade.speed.torque_limited;
        const bool runs_wild = limited > MOST_LIMITED_SAMPLES ||
                               (end_s > 0 && fabs(error_rad) > WILD_SHARE * self->distance_rad);
        if (runs_wild || late_s >= patience_s) {
            *settling = (struct svl_settling){false, patience_s, INFINITY};
            return true;
        }
        if (time_s - end_s - late_s >= self->quiet_s) {
            *settling = (struct svl_settling){true, late_s, late_s + ERROR_COST * error_s};
            return true;
        }
    }
}

static bool rest(struct svl_mover *self)
{
    struct svl_settling ignored;
    return watch(self, 0, SVL_LONGEST_SETTLING_S, &ignored, NULL);
}

bool svl_mover_recover(struct svl_mover *self, const struct svl_gains *gains)
{
    /* From far off, a high position gain asks for more braking than there is, and swings up. */
    struct svl_gains calm = *gains;
    calm.position_per_s = fmin(gains->position_per_s, 1 / self->duration_s);
    svl_gains_apply(self->session, &calm);
    const bool ok = rest(self);
    svl_gains_apply(self->session, gains);
    return ok && rest(self);
}

static void aim(struct svl_mover *self, double side, double duration_s)
{
    const double counts = side * self->distance_rad / 2 / svl_session_rad_per_count(self->session);
    self->side = side;
    self->move =
        (struct svl_trial_move){self->session->centre_counts + llround(counts),
                                (float)(4 * self->distance_rad / (duration_s * duration_s))};
}

static void learn_spring(struct svl_mover *self, struct svl_spring spring)
{
    if (spring.hz > 0 && spring.hz < SVL_POSITION_HZ / 4.0) {
        self->stiffness_nm_per_rad = spring.stiffness_nm_per_rad;
        self->swing_gains = svl_band_gains((float)(spring.hz * SAMPLE_S), SWING_WIDTH, 1);
        self->quiet_s = fmax(self->quiet_s, 2 / spring.hz);
    }
}

/* Whatever the gains, the move then stays clear of the drive's alarm for a following error. */
static double standard_distance_rad(const struct svl_session *session)
{
    const int32_t allowed_counts =
        svl_session_config(session)->settings.protection.following_error_counts;
    const double allowed_rad =
        allowed_counts > 0 ? allowed_counts * svl_session_rad_per_count(session) : INFINITY;
    return fmin(DISTANCE_RAD, fmin(session->travel_rad, allowed_rad) / 2);
}

bool svl_mover_start(struct svl_mover *self, struct svl_session *session,
                     const struct svl_survey *survey)
{
    const double distance_rad = standard_distance_rad(session);
    const double rated_nm = svl_session_config(session)->settings.motor.rated_torque_nm;
    *self = (struct svl_mover){
        .session = session,
        .distance_rad = distance_rad,
        .duration_s =
            fmax(SHORTEST_MOVE_S, sqrt(4 * distance_rad * survey->inertia_kg_m2 / rated_nm)),
        .band_rad =
            fmax(BAND_SHARE * distance_rad, LEAST_BAND_COUNTS * svl_session_rad_per_count(session)),
        .quiet_s = SHORTEST_QUIET_S,
    };
    learn_spring(self, svl_modes_spring(survey));
    aim(self, -1, APPROACH_S);
    session->channel->tuner.move = &self->move;
    return svl_session_start(session, SVL_ACTION_TRY_MOVES) && rest(self);
}

static bool move(struct svl_mover *self, double patience_s, struct svl_settling *settling,
                 struct svl_move_trace *trace)
{
    const struct svl_axis *axis = &self->session->channel->axis;
    aim(self, -self->side, self->duration_s);
    /* The drive takes the order in its next millisecond, and the clock starts with the command. */
    for (int tick = 0; tick < 2 * SVL_TICKS_PER_MS && axis->pilot.arrived; tick++) {
        svl_node_run(self->session->node, 1);
    }
    if (trace != NULL) {
        trace->count = 0;
    }
    return watch(self, self->duration_s, patience_s, settling, trace);
}

bool svl_mover_go_and_return(struct svl_mover *self, double patience_s,
                             struct svl_settling *settling, struct svl_move_trace *trace)
{
    struct svl_move_trace back_trace;
    struct svl_settling back = {0};
    if (!move(self, patience_s, settling, trace) ||
        (settling->settled && !move(self, patience_s, &back, trace != NULL ? &back_trace : NULL))) {
        return false;
    }
    if (back.time_s > settling->time_s) {
        *settling = back;
        if (trace != NULL) {
            *trace = back_trace;
        }
    }
    return true;
}

bool svl_mover_stop(struct svl_mover *self)
{
    self->session->channel->tuner.move = NULL;
    return svl_session_finish(self->session, SVL_ACTION_TRY_MOVES);
}
