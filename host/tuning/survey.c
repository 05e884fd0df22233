#include "host/tuning/survey.h"

#include <stdlib.h>

#include "firmware/base/timebase.h"
#include "host/tuning/controller.h"
#include "host/tuning/gains.h"
#include "host/tuning/modes.h"

enum {
    FIRST_POINTS = 52,
    REFINEMENTS = 6,
};

static const double LOWEST_HZ = 0.1;
static const double MOST_DOUBT = 0.3;
static const double SLOW_MODE_HZ = 20;
static const double STROKE_SHARE = 0.55;   /* of the travel */
static const double INERTIA_SHARE = 0.45;  /* likewise */
static const double LARGEST_BEND = 0.3;    /* between neighbours, in nepers and radians */
static const double STRONGEST_LOOP = 10.0; /* that is measured */

static double complex complex_of(struct svl_phasor phasor)
{
    return phasor.real + I * phasor.imaginary;
}

static bool identify_inertia(struct svl_session *session, struct svl_survey *survey)
{
    svl_session_stage(session, "inertia");
    /* Not every model has parameters for the test moves, and these have to fit the travel. */
    struct svl_identification_settings *moves =
        &session->node->drive.dictionary.axis[session->axis].identification;
    const struct svl_identification_settings own = *moves;
    const double stroke_rad = fmin(INERTIA_SHARE * session->travel_rad, 2 * M_PI);
    const double ramp_s = 0.15;
    *moves = (struct svl_identification_settings){
        .speed_rad_s = (float)(stroke_rad / ramp_s), .ramp_s = (float)ramp_s, .wait_s = 0.4f};
    const struct svl_gains safe = svl_gains_safe(0);
    svl_gains_apply(session, &safe);
    const bool ok = svl_session_start(session, SVL_ACTION_IDENTIFY_INERTIA) &&
                    svl_session_finish(session, SVL_ACTION_IDENTIFY_INERTIA);
    *moves = own;
    if (ok) {
        const struct svl_axis_settings *settings = &svl_session_config(session)->settings;
        survey->inertia_ratio = svl_inertia_ratio(&session->channel->tuner.load, settings);
        survey->inertia_kg_m2 = settings->motor.inertia_kg_m2 * (1 + survey->inertia_ratio);
        svl_session_result(session, "the load has %.2f times the rotor's", survey->inertia_ratio);
    }
    return ok;
}

static bool sweep(struct svl_session *session, struct svl_response_point *points, size_t count)
{
    session->channel->tuner.response_plan =
        (struct svl_response_plan){points, (unsigned)count, session->centre_counts,
                                   (float)(STROKE_SHARE * session->travel_rad)};
    const bool ok = svl_session_start(session, SVL_ACTION_IDENTIFY_RESPONSE) &&
                    svl_session_finish(session, SVL_ACTION_IDENTIFY_RESPONSE);
    session->channel->tuner.response_plan = (struct svl_response_plan){0};
    return ok;
}

static int by_frequency(const void *a, const void *b)
{
    const float first = ((const struct svl_response_point *)a)->frequency_hz;
    const float second = ((const struct svl_response_point *)b)->frequency_hz;
    return (first > second) - (first < second);
}

/* The same at every frequency, for a rigid body. */
static double complex acceleration_per_nm(const struct svl_response_point *point)
{
    return point->frequency_hz * complex_of(point->speed_rad_s) / complex_of(point->current_nm);
}

/* Appends a frequency between any two whose responses differ by more than their noise explains. */
static size_t add_midpoints(struct svl_survey *survey)
{
    size_t count = survey->count;
    for (size_t i = 1; i < survey->count && count < SVL_SURVEY_POINTS; i++) {
        const struct svl_response_point *low = &survey->points[i - 1];
        const struct svl_response_point *high = &survey->points[i];
        const double bend = cabs(clog(acceleration_per_nm(high) / acceleration_per_nm(low)));
        if (bend > LARGEST_BEND + 3 * (low->doubt + high->doubt)) {
            survey->points[count++].frequency_hz = sqrtf(low->frequency_hz * high->frequency_hz);
        }
    }
    return count - survey->count;
}

static void draw_curves(const struct svl_cascade_gains *gains, struct svl_survey *survey)
{
    const double complex rigid = 1 / (2 * M_PI * I * LOWEST_HZ * survey->inertia_kg_m2);
    svl_curve_add(&survey->plant, LOWEST_HZ, rigid);
    svl_curve_add(&survey->strong_plant, LOWEST_HZ, rigid);
    for (size_t i = 0; i < survey->count; i++) {
        const struct svl_response_point *point = &survey->points[i];
        const double hz = point->frequency_hz;
        const double complex speed =
            complex_of(point->speed_rad_s) / svl_speed_filter_at(gains, hz);
        const double complex skew = cexp(2 * M_PI * I * hz / SVL_SPEED_HZ);
        const double complex by_current = speed / complex_of(point->current_nm);
        svl_curve_add(&survey->mechanics, hz, skew * by_current);
        svl_curve_extend(&survey->plant, hz, speed / complex_of(point->command_nm));
        svl_curve_extend(&survey->strong_plant, hz,
                         by_current * svl_current_loop_at(gains, hz) *
                             (1 + fmin(point->doubt, MOST_DOUBT)));
    }
}

/* A mode this slow joins in the test moves. Below it, the response tells the inertia better. */
static void correct_inertia(struct svl_survey *survey)
{
    if (survey->resonances.count == 0 || survey->antiresonances.count == 0 ||
        survey->antiresonances.list[0].hz > SLOW_MODE_HZ) {
        return;
    }
    const struct svl_curve *mechanics = &survey->mechanics;
    const double dip_hz = survey->antiresonances.list[0].hz;
    const double peak_hz = survey->resonances.list[0].hz;
    double sum_kg_m2 = 0;
    size_t count = 0;
    for (; mechanics->hz[count] < 0.7 * dip_hz; count++) {
        const double hz = mechanics->hz[count];
        sum_kg_m2 += cimag(1 / mechanics->value[count]) / (2 * M_PI * hz) *
                     (1 - pow(hz / dip_hz, 2)) / (1 - pow(hz / peak_hz, 2));
    }
    if (count > 0) {
        const double rotor_kg_m2 = survey->inertia_kg_m2 / (1 + survey->inertia_ratio);
        survey->inertia_kg_m2 = fmax(sum_kg_m2 / (double)count, rotor_kg_m2);
        survey->inertia_ratio = survey->inertia_kg_m2 / rotor_kg_m2 - 1;
    }
}

bool svl_survey_take(struct svl_session *session, struct svl_survey *survey)
{
    *survey = (struct svl_survey){0};
    if (!identify_inertia(session, survey)) {
        return false;
    }
    svl_session_stage(session, "mechanics");
    const struct svl_gains safe = svl_gains_safe(survey->inertia_ratio);
    svl_gains_apply(session, &safe);
    for (int i = 0; i < FIRST_POINTS; i++) {
        /* Low frequencies take long, so they lie further apart. */
        const double share = pow(i / (FIRST_POINTS - 1.0), 0.85);
        survey->points[i].frequency_hz =
            (float)(SVL_LOWEST_MEASURED_HZ *
                    pow(SVL_HIGHEST_MEASURED_HZ / SVL_LOWEST_MEASURED_HZ, share));
    }
    size_t added = FIRST_POINTS;
    for (int round = 0; round <= REFINEMENTS && added > 0; round++) {
        if (!sweep(session, survey->points + survey->count, added)) {
            return false;
        }
        survey->count += added;
        qsort(survey->points, survey->count, sizeof *survey->points, by_frequency);
        added = add_midpoints(survey);
    }
    draw_curves(&svl_session_config(session)->gains, survey);
    svl_modes_find(survey);
    correct_inertia(survey);
    const struct svl_mode_of_vibration *chief = svl_modes_chief(&survey->resonances);
    if (chief != NULL) {
        svl_session_result(session, "%zu frequencies, a resonance at %.1f Hz", survey->count,
                           chief->hz);
    } else {
        svl_session_result(session, "%zu frequencies, no resonance", survey->count);
    }
    return true;
}

/* The survey's points from where the computed loop is weak enough to measure. Returns how many. */
static size_t choose_loop_points(const struct svl_survey *survey, const struct svl_curve *loop,
                                 struct svl_response_point *points)
{
    size_t first = 1;
    while (first + 1 < loop->count && cabs(loop->value[first]) > STRONGEST_LOOP) {
        first++;
    }
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++) {
        if (survey->points[i].frequency_hz >= loop->hz[first]) {
            points[count++] = survey->points[i];
        }
    }
    return count;
}

/* From the first point up, the plant becomes the measured loop over the controller. */
static void redraw_plant(const struct svl_cascade_gains *gains,
                         const struct svl_response_point *points, size_t count,
                         struct svl_curve *plant)
{
    struct svl_curve unity = {.count = 0};
    struct svl_curve controller = {.count = 0};
    for (size_t i = 0; i < count; i++) {
        svl_curve_add(&unity, points[i].frequency_hz, 1);
    }
    svl_speed_loop_curve(gains, &unity, &controller);
    for (plant->count = 1; plant->hz[plant->count] < 0.999 * points[0].frequency_hz;) {
        plant->count++;
    }
    for (size_t i = 0; i < count; i++) {
        const double complex measured =
            -complex_of(points[i].loop_nm) / complex_of(points[i].command_nm);
        svl_curve_extend(plant, points[i].frequency_hz, measured / controller.value[i]);
    }
}

bool svl_survey_loop(struct svl_session *session, const struct svl_survey *survey,
                     struct svl_curve *loop)
{
    const struct svl_cascade_gains *gains = &svl_session_config(session)->gains;
    struct svl_response_point points[SVL_SURVEY_POINTS];
    svl_speed_loop_curve(gains, &survey->plant, loop);
    const size_t count = choose_loop_points(survey, loop, points);
    if (count == 0 || !sweep(session, points, count)) {
        return count == 0;
    }
    /* A notch may lie between two frequencies, so it is the controller that fills in between. */
    struct svl_curve plant = survey->plant;
    redraw_plant(gains, points, count, &plant);
    svl_speed_loop_curve(gains, &plant, loop);
    return true;
}
