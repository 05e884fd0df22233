/* The procedures that move the machine to learn its load: inertia and friction, and cogging. */
#pragma once

#include "firmware/tuning/load_fit.h"
#include "firmware/tuning/procedure.h"

enum {
    SVL_COGGING_ORDERS = 12
};

/* The speed of the test moves: there and back, in triangles, each followed by a wait. */
float svl_test_move_rad_s(const struct svl_identification_settings *settings, uint32_t elapsed_ms);

/* Of one move there and back. */
uint32_t svl_test_cycle_ms(const struct svl_identification_settings *settings);
float svl_test_top_rad_s(const struct svl_identification_settings *settings);

struct svl_inertia_procedure {
    struct svl_load_fit fit;
};

enum svl_verdict svl_inertia_procedure_step(struct svl_inertia_procedure *self,
                                            struct svl_procedure_step *step, struct svl_load *load);

/* Turns slowly, once each way, and keeps the strongest order of the torque that this takes. */
struct svl_cogging_procedure {
    struct svl_sincos sums[SVL_COGGING_ORDERS];
    float mean_nm;
    float last_speed_rad_s;
    float last_torque_nm;
    uint32_t last_turn_phase;
    float travel_rad;
};

enum svl_verdict svl_cogging_procedure_step(struct svl_cogging_procedure *self,
                                            struct svl_procedure_step *step);

/* The load's inertia over the rotor's. */
static inline float svl_inertia_ratio(const struct svl_load *load,
                                      const struct svl_axis_settings *settings)
{
    return svl_max(load->inertia_kg_m2 / svl_max(settings->motor.inertia_kg_m2, 1e-9f) - 1.0f,
                   0.0f);
}
