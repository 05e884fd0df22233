/* The control benchmark: the shipped firmware on the full plant. docs/figures.md gives the method.
 */
#pragma once

#include "host/bench/stand.h"

/* A figure that the sweep or the trace never reaches is NaN. */
struct svl_control_figures {
    double current_step_us;
    double current_overshoot_pct;
    double current_3db_hz;
    double current_peaking_db;
    double current_90deg_hz;
    double speed_step_us;
    double speed_overshoot_pct;
    double speed_3db_hz;
    double speed_peaking_db;
    double speed_90deg_hz;
    double torque_error_pct;
    double speed_phase_margin_deg;
    double speed_gain_margin_db;
    double load_dip_rpm;
};

/* With a folder, it also leaves its raw traces there. */
bool svl_control_measure(struct svl_belief belief, const char *trace_folder,
                         struct svl_control_figures *figures, struct svl_error *error);

/* The one set of gains for each rig, as "KEY=VALUE" of the generic model, ended by NULL. */
extern const char *const svl_bench_750w_gains[];
extern const char *const svl_bench_100w_gains[];
