#include "host/tuning/modes.h"

/* A dip counts once the curve has risen this far from it, and then a peak once it has fallen. */
static const double PROMINENCE = 1.2;
static const double DOUBTS = 3;
static const double LEAST_LOAD_SHARE = 0.05;
static const double NEAR = 1.15;

/* A rigid body's part is imaginary, so the real part peaks at the mode's own frequency. */
static double loss_at(const struct svl_curve *mechanics, size_t point, bool is_peak)
{
    return creal(is_peak ? mechanics->value[point] : 1 / mechanics->value[point]);
}

static struct svl_mode_of_vibration summit(const struct svl_curve *mechanics, size_t point,
                                           bool is_peak)
{
    const double *hz = mechanics->hz;
    size_t top = point;
    for (size_t i = 1; i + 1 < mechanics->count; i++) {
        if (hz[i] > hz[point] / NEAR && hz[i] < hz[point] * NEAR &&
            loss_at(mechanics, i, is_peak) > loss_at(mechanics, top, is_peak)) {
            top = i;
        }
    }
    /* Near its top, the reciprocal of that peak is a parabola. */
    const double low = 1 / loss_at(mechanics, top - 1, is_peak);
    const double middle = 1 / loss_at(mechanics, top, is_peak);
    const double high = 1 / loss_at(mechanics, top + 1, is_peak);
    if (!(middle > 0 && low > middle && high > middle)) {
        return (struct svl_mode_of_vibration){.hz = hz[top], .loss = 1 / middle};
    }
    const double falling = (middle - low) / (hz[top] - hz[top - 1]);
    const double rising = (high - middle) / (hz[top + 1] - hz[top]);
    const double bend = (rising - falling) / (hz[top + 1] - hz[top - 1]);
    const double centre_hz = (hz[top - 1] + hz[top] - falling / bend) / 2;
    const double least = fmax(middle - bend * pow(hz[top] - centre_hz, 2), middle / 2);
    return (struct svl_mode_of_vibration){.hz = centre_hz, .loss = 1 / least};
}

static double height_db(const struct svl_survey *survey, size_t point)
{
    const struct svl_curve *mechanics = &survey->mechanics;
    return svl_decibels(mechanics->value[point] * 2 * M_PI * mechanics->hz[point] *
                        survey->inertia_kg_m2);
}

static void add_mode(struct svl_survey *survey, size_t point, bool is_peak)
{
    struct svl_modes *modes = is_peak ? &survey->resonances : &survey->antiresonances;
    if (modes->count < SVL_MOST_MODES && point > 0) {
        modes->list[modes->count] = summit(&survey->mechanics, point, is_peak);
        modes->list[modes->count++].height_db = height_db(survey, point);
    }
}

/* The least (-1) or the most (+1) that the size at a point may be, given its noise. */
static double bound(const struct svl_survey *survey, size_t point, double side)
{
    return cabs(survey->mechanics.value[point]) * (1 + side * DOUBTS * survey->points[point].doubt);
}

void svl_modes_find(struct svl_survey *survey)
{
    survey->resonances.count = 0;
    survey->antiresonances.count = 0;
    /* Seen from the motor, dips and peaks take turns, and a dip comes first. */
    size_t extreme = 0;
    bool rising = false;
    for (size_t i = 1; i < survey->count; i++) {
        const size_t upper = rising ? extreme : i;
        const size_t lower = rising ? i : extreme;
        if (bound(survey, upper, -1) > PROMINENCE * bound(survey, lower, 1)) {
            add_mode(survey, extreme, rising);
            rising = !rising;
            extreme = i;
        } else if (rising ? bound(survey, i, -1) > bound(survey, extreme, -1)
                          : bound(survey, i, 1) < bound(survey, extreme, 1)) {
            extreme = i;
        }
    }
}

const struct svl_mode_of_vibration *svl_modes_chief(const struct svl_modes *modes)
{
    const struct svl_mode_of_vibration *chief = NULL;
    for (size_t i = 0; i < modes->count; i++) {
        if (chief == NULL || fabs(modes->list[i].height_db) > fabs(chief->height_db)) {
            chief = &modes->list[i];
        }
    }
    return chief;
}

struct svl_spring svl_modes_spring(const struct svl_survey *survey)
{
    if (survey->antiresonances.count == 0 || survey->resonances.count == 0) {
        return (struct svl_spring){0};
    }
    /* Of two masses, the load has the share 1 - (antiresonance / resonance)² of the inertia. */
    const struct svl_mode_of_vibration *dip = &survey->antiresonances.list[0];
    const double share = 1 - pow(dip->hz / survey->resonances.list[0].hz, 2);
    const double load_kg_m2 = survey->inertia_kg_m2 * fmax(share, LEAST_LOAD_SHARE);
    const double rad_s = 2 * M_PI * dip->hz;
    return (struct svl_spring){
        .hz = dip->hz,
        .stiffness_nm_per_rad = load_kg_m2 * rad_s * rad_s,
        .damping_ratio = fmin(fmax(load_kg_m2 * rad_s / (2 * dip->loss), 0), 1),
    };
}
