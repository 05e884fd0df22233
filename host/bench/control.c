#include "host/bench/control.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "host/bench/trials.h"

const char *const svl_bench_750w_gains[] = {"gain.current_bandwidth_rad_s=60000", NULL};

const char *const svl_bench_100w_gains[] = {
    "gain.current_bandwidth_rad_s=60000", "gain.speed_rad_s=4200",
    "gain.speed_integral_s=0.004",        "gain.torque_filter_s=0",
    "gain.torque_feedforward=0",          NULL,
};

enum {
    MOST_POINTS = 64,
    GRID_HZ = 20
};

struct sweep {
    double hz[MOST_POINTS];
    double db[MOST_POINTS];
    double deg[MOST_POINTS];
    size_t count;
};

struct run {
    const char *folder;
    struct svl_error *error;
    struct svl_trial trial;
};

static bool end_trace(struct run *self)
{
    FILE *trace = self->trial.trace;
    self->trial.trace = NULL;
    const bool failed = trace != NULL && (ferror(trace) | fclose(trace)) != 0;
    return !failed || svl_fail(self->error, "%s: a trace could not be written", self->folder);
}

static bool begin(struct run *self, const char *name, const char *columns, enum svl_path path,
                  double amplitude)
{
    self->trial.path = path;
    self->trial.amplitude = amplitude;
    if (self->folder == NULL || !end_trace(self)) {
        return self->folder == NULL;
    }
    char file[PATH_MAX];
    (void)snprintf(file, sizeof file, "%s/%s.csv", self->folder, name);
    self->trial.trace = fopen(file, "w");
    if (self->trial.trace == NULL) {
        return svl_fail(self->error, "%s: %s", file, strerror(errno));
    }
    (void)fprintf(self->trial.trace, "%s\n", columns);
    return true;
}

static bool run_sweep(struct run *self, double from_hz, double to_hz, struct sweep *sweep)
{
    sweep->count = 0;
    double last_deg = -90;
    for (int hz = (int)from_hz; hz <= to_hz && sweep->count < MOST_POINTS;
         hz += GRID_HZ * (1 + hz / (10 * GRID_HZ))) {
        double complex ratio = 0;
        if (!svl_try_sine(&self->trial, hz, &ratio, self->error)) {
            return false;
        }
        last_deg += remainder(carg(ratio) * 180 / M_PI - last_deg, 360);
        sweep->hz[sweep->count] = hz;
        sweep->db[sweep->count] = 20 * log10(cabs(ratio));
        sweep->deg[sweep->count++] = last_deg;
    }
    return true;
}

/* The value of `of` where `falling` first drops through the level. */
static double at_crossing(const struct sweep *sweep, const double *falling, double level,
                          const double *of)
{
    for (size_t i = 1; i < sweep->count; i++) {
        if (falling[i - 1] >= level && falling[i] < level) {
            const double share = (falling[i - 1] - level) / (falling[i - 1] - falling[i]);
            return of[i - 1] + share * (of[i] - of[i - 1]);
        }
    }
    return NAN;
}

static double peaking_db(const struct sweep *sweep)
{
    double highest = 0;
    for (size_t i = 0; i < sweep->count; i++) {
        highest = fmax(highest, sweep->db[i]);
    }
    return highest;
}

static bool measure_current(struct run *self, struct svl_control_figures *figures)
{
    struct svl_step_response step;
    struct sweep sweep;
    if (!begin(self, "current_step", "step_pu,time_s,reference_pu,current_pu", SVL_PATH_CURRENT,
               1) ||
        !svl_try_step(&self->trial, &step, self->error) ||
        !begin(self, "current_sweep", "frequency_hz,time_s,reference_pu,current_pu",
               SVL_PATH_CURRENT, 0.25) ||
        !run_sweep(self, 200, 12000, &sweep)) {
        return false;
    }
    figures->current_step_us = step.time_us;
    figures->current_overshoot_pct = step.overshoot_pct;
    figures->current_3db_hz = at_crossing(&sweep, sweep.db, -3, sweep.hz);
    figures->current_90deg_hz = at_crossing(&sweep, sweep.deg, -90, sweep.hz);
    figures->current_peaking_db = peaking_db(&sweep);
    return true;
}

static bool measure_torque(struct run *self, struct svl_control_figures *figures)
{
    static const double COMMANDS_PU[] = {0.1, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, -0.1, -1, -3};
    bool ok =
        begin(self, "torque", "command_pu,time_s,reference_pu,torque_pu", SVL_PATH_CURRENT, 0);
    figures->torque_error_pct = 0;
    for (size_t i = 0; ok && i < SVL_COUNT_OF(COMMANDS_PU); i++) {
        double torque_pu = 0;
        self->trial.amplitude = COMMANDS_PU[i];
        ok = svl_try_torque(&self->trial, &torque_pu, self->error);
        figures->torque_error_pct =
            fmax(figures->torque_error_pct, 100 * fabs(torque_pu / COMMANDS_PU[i] - 1));
    }
    return ok;
}

static bool measure_speed(struct run *self, struct svl_control_figures *figures)
{
    struct svl_step_response step;
    struct sweep closed;
    struct sweep open;
    if (!begin(self, "speed_step", "step_rpm,time_s,reference_rpm,speed_rpm", SVL_PATH_SPEED,
               1000) ||
        !svl_try_step(&self->trial, &step, self->error) ||
        !begin(self, "load_step", "at_rpm,time_s,reference_rpm,speed_rpm", SVL_PATH_SPEED, 1000) ||
        !svl_try_load(&self->trial, &figures->load_dip_rpm, self->error) ||
        !begin(self, "speed_sweep", "frequency_hz,time_s,reference_rpm,speed_rpm", SVL_PATH_SPEED,
               500) ||
        !run_sweep(self, 40, 2500, &closed) ||
        !begin(self, "speed_open_loop", "frequency_hz,time_s,torque_pu,returned_pu",
               SVL_PATH_OPEN_LOOP, 0.2) ||
        !run_sweep(self, 100, 4000, &open)) {
        return false;
    }
    figures->speed_step_us = step.time_us;
    figures->speed_overshoot_pct = step.overshoot_pct;
    figures->speed_3db_hz = at_crossing(&closed, closed.db, -3, closed.hz);
    figures->speed_90deg_hz = at_crossing(&closed, closed.deg, -90, closed.hz);
    figures->speed_peaking_db = peaking_db(&closed);
    figures->speed_phase_margin_deg = 180 + at_crossing(&open, open.db, 0, open.deg);
    figures->speed_gain_margin_db = -at_crossing(&open, open.deg, -180, open.db);
    return true;
}

bool svl_control_measure(struct svl_belief belief, const char *trace_folder,
                         struct svl_control_figures *figures, struct svl_error *error)
{
    const struct svl_stand_setup locked = {"bench-750w", true, svl_bench_750w_gains, belief};
    const struct svl_stand_setup free = {"bench-100w", false, svl_bench_100w_gains, belief};
    struct run run = {trace_folder, error, {.setup = &locked}};
    bool ok = measure_current(&run, figures) && measure_torque(&run, figures);
    run.trial.setup = &free;
    ok = ok && measure_speed(&run, figures);
    return end_trace(&run) && ok;
}
