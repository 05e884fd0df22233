#include "host/bench/trials.h"

#include "firmware/base/timebase.h"
#include "firmware/dictionary/binding.h"
#include "host/setup/keys.h"

enum {
    STEP_TICKS = 30 * SVL_TICKS_PER_MS,
    SETTLING_TICKS = 25 * SVL_TICKS_PER_MS,
    SINE_TICKS = SVL_TICK_HZ / 20,
};

static const double BAND = 0.05;
static const double TICK_US = SVL_TICK_NS / 1000.0;

struct point {
    double input;
    double output;
};

static struct point tick(struct svl_stand *stand, enum svl_path path, double input)
{
    const struct svl_motor_data *motor = &stand->motor;
    if (path == SVL_PATH_SPEED) {
        stand->cascade->injection.speed_rad_s = (float)(input * SVL_RPM);
        return (struct point){input, svl_stand_tick(stand).shaft_speed_rad_s / SVL_RPM};
    }
    stand->cascade->injection.torque_nm = (float)(input * motor->rated_torque_nm);
    const struct svl_truth truth = svl_stand_tick(stand);
    if (path == SVL_PATH_CURRENT) {
        return (struct point){input, truth.current_q_a / (M_SQRT2 * motor->rated_current_a)};
    }
    const double answer = stand->cascade->speed.torque_nm / motor->rated_torque_nm;
    return (struct point){input + answer, -answer};
}

static void keep(const struct svl_trial *trial, double case_value, int ticks, struct point point)
{
    if (trial->trace != NULL) {
        (void)fprintf(trial->trace, "%g,%.8f,%.7g,%.7g\n", case_value, ticks * (double)SVL_TICK_S,
                      point.input, point.output);
    }
}

bool svl_try_step(const struct svl_trial *trial, struct svl_step_response *response,
                  struct svl_error *error)
{
    struct svl_stand stand;
    const bool opened = svl_stand_open(&stand, trial->setup, error);
    *response = (struct svl_step_response){INFINITY, 0};
    double last_off_by = 1;
    for (int ticks = 0; opened && ticks < STEP_TICKS; ticks++) {
        const struct point point = tick(&stand, trial->path, trial->amplitude);
        const double off_by = fabs(point.output / trial->amplitude - 1);
        keep(trial, trial->amplitude, ticks, point);
        if (off_by > BAND) {
            response->time_us = INFINITY;
        } else if (last_off_by > BAND) {
            response->time_us = TICK_US * (ticks - (BAND - off_by) / (last_off_by - off_by));
        }
        response->overshoot_pct =
            fmax(response->overshoot_pct, 100 * (point.output / trial->amplitude - 1));
        last_off_by = off_by;
    }
    return svl_stand_close(&stand, error) && opened;
}

bool svl_try_sine(const struct svl_trial *trial, double frequency_hz, double complex *ratio,
                  struct svl_error *error)
{
    struct svl_stand stand;
    const bool opened = svl_stand_open(&stand, trial->setup, error);
    double complex input = 0;
    double complex output = 0;
    for (int ticks = 0; opened && ticks < SETTLING_TICKS + SINE_TICKS; ticks++) {
        const double angle = 2 * M_PI * frequency_hz * ticks / SVL_TICK_HZ;
        const struct point point = tick(&stand, trial->path, trial->amplitude * sin(angle));
        keep(trial, frequency_hz, ticks, point);
        if (ticks >= SETTLING_TICKS) {
            input += point.input * cexp(-I * angle);
            output += point.output * cexp(-I * angle);
        }
    }
    *ratio = opened ? output / input : 0;
    return svl_stand_close(&stand, error) && opened;
}

bool svl_try_load(const struct svl_trial *trial, double *dip_rpm, struct svl_error *error)
{
    struct svl_stand stand;
    const bool opened = svl_stand_open(&stand, trial->setup, error);
    *dip_rpm = 0;
    for (int ticks = -STEP_TICKS; opened && ticks < STEP_TICKS; ticks++) {
        const struct point point = tick(&stand, SVL_PATH_SPEED, trial->amplitude);
        if (ticks >= 0) {
            svl_plant_set_load(&stand.node->plant, 0, stand.motor.rated_torque_nm);
            keep(trial, trial->amplitude, ticks, point);
            *dip_rpm = fmax(*dip_rpm, trial->amplitude - point.output);
        }
    }
    return svl_stand_close(&stand, error) && opened;
}

bool svl_try_torque(const struct svl_trial *trial, double *torque_pu, struct svl_error *error)
{
    struct svl_stand stand;
    struct svl_entry command;
    const bool opened = svl_stand_open(&stand, trial->setup, error) &&
                        svl_key_find(stand.node->model, "torque.command_pu", &command, error);
    if (opened) {
        svl_node_write(stand.node, command, svl_float_to_bits((float)trial->amplitude));
    }
    *torque_pu = 0;
    for (int ticks = 0; opened && ticks < 2 * SINE_TICKS; ticks++) {
        const double true_pu = svl_stand_tick(&stand).torque_nm / stand.motor.rated_torque_nm;
        keep(trial, trial->amplitude, ticks, (struct point){trial->amplitude, true_pu});
        *torque_pu += ticks >= SINE_TICKS ? true_pu / SINE_TICKS : 0;
    }
    return svl_stand_close(&stand, error) && opened;
}
