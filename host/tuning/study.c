#include "host/tuning/study.h"

#include "host/tuning/controller.h"
#include "host/tuning/search.h"

enum {
    MOST_ATTEMPTS = 4
};

/* The design keeps this much in hand for errors of measurement, and more after each shortfall. */
static const struct svl_goal RESERVE = {3, 2};

static void read_loop(const struct svl_session *session, struct svl_portrait *portrait)
{
    svl_curve_close(&portrait->open_loop, &portrait->closed_loop);
    portrait->margins = svl_curve_margins(&portrait->open_loop);
    portrait->position_margins = svl_position_margins(session, &portrait->open_loop);
}

static void compute_loop(const struct svl_session *session, const struct svl_survey *survey,
                         struct svl_portrait *portrait)
{
    svl_speed_loop_curve(&svl_session_config(session)->gains, &survey->plant, &portrait->open_loop);
    read_loop(session, portrait);
}

static bool measure_loop(struct svl_session *session, const struct svl_survey *survey,
                         struct svl_portrait *portrait)
{
    svl_session_stage(session, "speed loop");
    portrait->measured = svl_survey_loop(session, survey, &portrait->open_loop);
    if (portrait->measured) {
        read_loop(session, portrait);
        svl_session_result(session, "margins of %.1f degrees and %.1f dB",
                           portrait->margins.phase_deg, portrait->margins.gain_db);
    }
    return portrait->measured;
}

static bool survey_first(struct svl_session *session, struct svl_study *study)
{
    if (!svl_survey_take(session, &study->survey)) {
        return false;
    }
    svl_gains_restore(session);
    compute_loop(session, &study->survey, &study->before);
    return true;
}

bool svl_study_measure(struct svl_session *session, struct svl_study *study)
{
    return survey_first(session, study) &&
           (!study->before.margins.stable || measure_loop(session, &study->survey, &study->before));
}

static bool find_gains(struct svl_session *session, struct svl_goal goal, struct svl_study *study,
                       struct svl_gains *gains)
{
    struct svl_design design = {session, &study->survey, goal};
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        design.goal.phase_margin_deg += RESERVE.phase_margin_deg;
        design.goal.gain_margin_db += RESERVE.gain_margin_db;
        svl_session_stage(session, "filters");
        if (!svl_design_filters(&design, SVL_TUNED_NOTCHES, gains)) {
            break;
        }
        if (!svl_search_gains(&design, gains) ||
            !measure_loop(session, &study->survey, &study->after)) {
            return false;
        }
        if (svl_goal_is_met(goal, &study->after.margins) && study->after.position_margins.stable) {
            return true;
        }
    }
    return svl_fail(&session->error,
                    "no gains give margins of %g degrees and %g dB on this machine",
                    goal.phase_margin_deg, goal.gain_margin_db);
}

static bool time_moves(struct svl_study *study, struct svl_portrait *portrait)
{
    portrait->settling = (struct svl_settling){.time_s = SVL_LONGEST_SETTLING_S};
    return !portrait->margins.stable ||
           svl_mover_go_and_return(&study->mover, SVL_LONGEST_SETTLING_S, &portrait->settling,
                                   &portrait->trace);
}

/* The old gains go last, since the new ones are the better at bringing the machine to rest. */
static bool compare_settling(struct svl_session *session, struct svl_study *study,
                             const struct svl_gains *gains)
{
    svl_session_stage(session, "settling");
    if (!svl_mover_start(&study->mover, session, &study->survey) ||
        !time_moves(study, &study->after)) {
        return false;
    }
    if (!study->after.settling.settled) {
        return svl_fail(&session->error,
                        "with the best gains that were found, a move does not settle within %g s",
                        SVL_LONGEST_SETTLING_S);
    }
    svl_gains_restore(session);
    if (!time_moves(study, &study->before)) {
        return false;
    }
    svl_session_result(session, "%.1f ms", 1000 * study->after.settling.time_s);
    return svl_mover_recover(&study->mover, gains) && svl_mover_stop(&study->mover);
}

static bool keep_old_gains_if_better(struct svl_session *session, struct svl_goal goal,
                                     struct svl_study *study, const struct svl_gains *gains)
{
    struct svl_portrait *before = &study->before;
    const struct svl_goal with_reserve = {goal.phase_margin_deg + RESERVE.phase_margin_deg,
                                          goal.gain_margin_db + RESERVE.gain_margin_db};
    if (before->settling.time_s >= study->after.settling.time_s ||
        !svl_goal_is_met(with_reserve, &before->margins) ||
        !svl_position_loop_is_damped(&before->position_margins)) {
        return true;
    }
    svl_gains_restore(session);
    if (!measure_loop(session, &study->survey, before)) {
        return false;
    }
    if (svl_goal_is_met(goal, &before->margins)) {
        svl_session_stage(session, "old gains");
        svl_session_result(session, "they settle sooner, and are kept");
        study->after = *before;
    } else {
        svl_gains_apply(session, gains);
    }
    return true;
}

bool svl_study_tune(struct svl_session *session, struct svl_goal goal, struct svl_study *study)
{
    struct svl_gains gains;
    return survey_first(session, study) && find_gains(session, goal, study, &gains) &&
           compare_settling(session, study, &gains) &&
           keep_old_gains_if_better(session, goal, study, &gains);
}
