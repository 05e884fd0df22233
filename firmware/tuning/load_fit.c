#include "firmware/tuning/load_fit.h"

#include <string.h>

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

enum term {
    ACCELERATION,
    DIRECTION,
    CONSTANT,
    TORQUE
};

static const float FILTER_GAIN = SVL_TWO_PI * 3.0f * SVL_SEQUENCE_PERIOD_S;
static const float MOVING_RAD_S = 20.0f * SVL_RPM;
static const float BRISK_RAD_S = 90.0f * SVL_RPM;
static const float BRISK_RAD_S2 = 400.0f * SVL_RPM;

/* Motion in one direction cannot tell friction from gravity; this settles it, and biases little. */
static const float RIDGE = 1e-4f;

void svl_load_fit_step(struct svl_load_fit *self, float speed_rad_s, float torque_nm, float weight)
{
    /* The equation is for the moment between the last two milliseconds. */
    const bool moving = speed_rad_s * self->last_speed_rad_s > MOVING_RAD_S * MOVING_RAD_S;
    const float raw[] = {
        [ACCELERATION] = (speed_rad_s - self->last_speed_rad_s) * SVL_SEQUENCE_HZ,
        [DIRECTION] = copysignf(1.0f, speed_rad_s),
        [CONSTANT] = 1.0f,
        [TORQUE] = 0.5f * (torque_nm + self->last_torque_nm),
    };
    self->last_speed_rad_s = speed_rad_s;
    self->last_torque_nm = torque_nm;

    float *filtered = self->stage[1];
    for (unsigned i = 0; i <= TORQUE; i++) {
        self->stage[0][i] =
            svl_lag(self->stage[0][i], moving ? weight * raw[i] : 0.0f, FILTER_GAIN);
        filtered[i] = svl_lag(filtered[i], self->stage[0][i], FILTER_GAIN);
    }
    /* A long rest would only drown the motion. */
    if (filtered[CONSTANT] < 0.01f) {
        return;
    }
    for (unsigned row = 0; row < SVL_LOAD_TERMS; row++) {
        for (unsigned column = 0; column <= TORQUE; column++) {
            self->sums[row][column] += filtered[row] * filtered[column];
        }
    }
    self->fastest_rad_s = svl_max(self->fastest_rad_s, fabsf(speed_rad_s));
    self->hardest_rad_s2 = svl_max(self->hardest_rad_s2, fabsf(filtered[ACCELERATION]));
}

bool svl_load_fit_is_due(const struct svl_load_fit *self)
{
    /* One ramp alone could be friction as well as inertia, so wait for about as much the other way.
     */
    const float mean_rad_s2 = self->sums[ACCELERATION][CONSTANT];
    const float square = self->sums[ACCELERATION][ACCELERATION];
    return self->fastest_rad_s > BRISK_RAD_S && self->hardest_rad_s2 > BRISK_RAD_S2 &&
           mean_rad_s2 * mean_rad_s2 < 0.01f * square * self->sums[CONSTANT][CONSTANT];
}

bool svl_load_fit_solve(struct svl_load_fit *self, struct svl_load *load)
{
    float(*rows)[SVL_LOAD_TERMS + 1] = self->sums;
    bool solved = true;
    for (unsigned pivot = 0; pivot < SVL_LOAD_TERMS; pivot++) {
        rows[pivot][pivot] *= 1.0f + RIDGE;
    }
    for (unsigned pivot = 0; solved && pivot < SVL_LOAD_TERMS; pivot++) {
        solved = rows[pivot][pivot] > 1e-6f;
        for (unsigned row = 0; solved && row < SVL_LOAD_TERMS; row++) {
            const float factor = row == pivot ? 0.0f : rows[row][pivot] / rows[pivot][pivot];
            for (unsigned column = pivot; column <= TORQUE; column++) {
                rows[row][column] -= factor * rows[pivot][column];
            }
        }
    }
    if (solved) {
        *load = (struct svl_load){
            .inertia_kg_m2 = rows[ACCELERATION][TORQUE] / rows[ACCELERATION][ACCELERATION],
            .friction_nm = rows[DIRECTION][TORQUE] / rows[DIRECTION][DIRECTION],
            .gravity_nm = rows[CONSTANT][TORQUE] / rows[CONSTANT][CONSTANT],
        };
    }
    memset(self->sums, 0, sizeof self->sums);
    self->fastest_rad_s = 0.0f;
    self->hardest_rad_s2 = 0.0f;
    return solved && load->inertia_kg_m2 > 0.0f;
}
