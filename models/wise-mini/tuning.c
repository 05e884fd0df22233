/* The tuning parameters whose meaning depends on other parameters. */
#include "firmware/base/maths.h"
#include "models/wise-mini/hooks.h"

enum {
    END_SWAY = 4,   /* P02.32; the four filters before it are P02.14 to P02.21 */
    MODEL_SWAY = 5, /* of the model with two masses */
};

/* P06.32 */
enum {
    ESTIMATES = 0x3,
    TAKES_INERTIA = 0xC,
    TORQUES_SHIFT = 4,
    TORQUES_MASK = 0x7,
};

enum custom_torques {
    TORQUES_AS_SET,
    TORQUES_OFF,
    TORQUES_GRAVITY,
    TORQUES_WEAK_FRICTION,
    TORQUES_MEDIUM_FRICTION,
    TORQUES_STRONG_FRICTION,
};

/* P06.47 */
enum {
    TWO_DEGREES = 0x1,
    SYNCHRONOUS = 0x8,
};

static const float LONGEST_LOW_PASS_S = 0.00159f;
static const float SHORTEST_DAMPING_S = 0.00005f;
static const float INERTIA_SHARE = 0.5f;

static float percent(int32_t raw)
{
    return 0.01f * (float)raw;
}

static float filter_hz(int32_t hundredths_ms)
{
    return hundredths_ms > 0 ? 1e5f / (SVL_TWO_PI * (float)hundredths_ms) : 0.0f;
}

static void adapt_sway(struct svl_sway_settings *sway, const int32_t *own)
{
    sway[0].depth += (1.0f - sway[0].depth) * 0.001f * (float)own[SVL_OWN_FIRST_SWAY_DEPTH];
    sway[END_SWAY].haste_hz =
        sway[END_SWAY].frequency_hz * (percent(own[SVL_OWN_END_SWAY_CORRECTION]) - 1.0f);
    sway[MODEL_SWAY].haste_hz =
        0.1f * (float)own[SVL_OWN_MODEL_RESONANCE] - sway[MODEL_SWAY].frequency_hz;
}

/* The band lies between a low-pass and a high-pass, and each has a trim of its time constant. */
static void adapt_damping(struct svl_filter_settings *filter, const int32_t *own)
{
    const float time_s = 1.0f / (SVL_TWO_PI * filter->damping.frequency_hz);
    const float low_s =
        svl_max(time_s + 1e-5f * (float)own[SVL_OWN_DAMPING_LOW_TRIM], SHORTEST_DAMPING_S);
    const float high_s =
        svl_max(time_s + 1e-5f * (float)own[SVL_OWN_DAMPING_HIGH_TRIM], SHORTEST_DAMPING_S);
    filter->damping.frequency_hz = 1.0f / (SVL_TWO_PI * sqrtf(low_s * high_s));
    filter->damping.gain *= percent(own[SVL_OWN_DAMPING_INERTIA]);
    filter->second_damping.gain *= percent(own[SVL_OWN_DAMPING_INERTIA]);
}

static void adapt_custom_mode(struct svl_axis_settings *settings, int32_t bits)
{
    struct svl_adaptation_settings *adaptation = &settings->adaptation;
    struct svl_compensation_settings *compensation = &settings->compensation;
    const int32_t torques = bits >> TORQUES_SHIFT & TORQUES_MASK;
    adaptation->inertia = (bits & ESTIMATES) != 0;
    adaptation->inertia_share = (bits & TAKES_INERTIA) != 0 ? INERTIA_SHARE : 0.0f;
    adaptation->gravity = torques >= TORQUES_GRAVITY && torques <= TORQUES_STRONG_FRICTION;
    if (torques >= TORQUES_WEAK_FRICTION && torques <= TORQUES_STRONG_FRICTION) {
        adaptation->friction_share = 0.5f + 0.25f * (float)(torques - TORQUES_WEAK_FRICTION);
    }
    if (torques == TORQUES_OFF) {
        compensation->gravity_pu = 0.0f;
    }
    if (torques == TORQUES_OFF || torques == TORQUES_GRAVITY) {
        compensation->positive_friction_pu = 0.0f;
        compensation->negative_friction_pu = 0.0f;
    }
}

static void adapt_extensions(struct svl_axis_settings *settings, int32_t bits)
{
    if ((bits & TWO_DEGREES) != 0 && !settings->model.enabled) {
        settings->model.enabled = true;
        settings->model.gain_per_s = settings->gain.position_per_s;
        settings->gain.speed_feedforward = 0.0f;
        settings->gain.torque_feedforward = 0.0f;
    }
    if ((bits & SYNCHRONOUS) != 0) {
        settings->adaptation.gravity = false;
        settings->adaptation.friction_share = 0.0f;
    }
}

/* The footnotes of P00.02; and friction is compensated in position control alone. */
static void adapt_to_control(struct svl_axis_settings *settings, enum svl_wise_control control)
{
    if ((int32_t)control > settings->own[SVL_OWN_LEARNS_UP_TO]) {
        settings->adaptation.inertia = false;
        settings->adaptation.gravity = false;
    }
    if (control != SVL_WISE_POSITION) {
        settings->adaptation.friction_share = 0.0f;
        settings->compensation.positive_friction_pu = 0.0f;
        settings->compensation.negative_friction_pu = 0.0f;
    }
}

void svl_wise_adapt_tuning(struct svl_axis_settings *settings, enum svl_wise_control control)
{
    const int32_t *own = settings->own;
    settings->gain.speed_filter_hz = filter_hz(own[SVL_OWN_SPEED_FILTER]);
    settings->second_gain.speed_filter_hz = filter_hz(own[SVL_OWN_SECOND_SPEED_FILTER]);
    settings->filter.low_pass_s = svl_min(settings->filter.low_pass_s, LONGEST_LOW_PASS_S);
    settings->observer.bandwidth_rad_s +=
        percent(own[SVL_OWN_OBSERVER_GAIN]) * settings->gain.speed_rad_s;
    adapt_sway(settings->filter.sway, own);
    adapt_damping(&settings->filter, own);
    if (settings->gain.automatic == SVL_CUSTOM_GROUPS) {
        adapt_custom_mode(settings, own[SVL_OWN_CUSTOM_TUNING]);
    }
    adapt_extensions(settings, own[SVL_OWN_EXTENSIONS]);
    adapt_to_control(settings, control);
}
