#include "sim/plant/link.h"

enum {
    PRECHARGE_TICKS = 30 * SVL_TICKS_PER_MS
}; /* then a relay bridges the resistor */

#define PRECHARGE_TIME_CONSTANT_S 0.008f
#define RELAY_DROP_SHARE 0.6f /* of the nominal voltage */
#define IDLE_TIME_CONSTANT_S 1.8f
#define SURGE_OVER_NOMINAL 1.45f
#define SURGE_TIME_CONSTANT_S                                                                      \
    0.0001f /* a source so stiff that the regen resistor cannot sag it                             \
             */

#define RATED_RISE_K 30.0f
#define HEATSINK_TIME_CONSTANT_S 120.0f
#define HOT_AIR_RISE_K 110.0f
#define HOT_AIR_TIME_CONSTANT_S 0.3f

void svl_link_init(struct svl_link *self, const struct svl_rig_stage *stage)
{
    const float capacitance_f = stage->capacitance_f;
    *self = (struct svl_link){
        .nominal_v = stage->link_v,
        .v_per_a = SVL_TICK_S / capacitance_f,
        .charge_gain = svl_lag_gain(stage->source_resistance_ohm * capacitance_f, SVL_TICK_S),
        .regen_gain = svl_lag_gain(stage->regen_resistance_ohm * capacitance_f, SVL_TICK_S),
    };
    svl_link_reset(self);
}

void svl_link_reset(struct svl_link *self)
{
    self->voltage_v = 0.0f;
    self->precharge_ticks_left = PRECHARGE_TICKS;
}

static float rectify(struct svl_link *self, float voltage_v)
{
    if (self->mains_lost) {
        if (voltage_v < RELAY_DROP_SHARE * self->nominal_v) {
            self->precharge_ticks_left = PRECHARGE_TICKS;
        }
        return svl_without_dust(voltage_v);
    }
    float source_v = self->nominal_v;
    float gain = self->charge_gain;
    if (self->mains_surges) {
        source_v *= SURGE_OVER_NOMINAL;
        gain = svl_lag_gain(SURGE_TIME_CONSTANT_S, SVL_TICK_S);
    }
    if (self->precharge_ticks_left > 0) {
        self->precharge_ticks_left--;
        gain = svl_lag_gain(PRECHARGE_TIME_CONSTANT_S, SVL_TICK_S);
    }
    return voltage_v + gain * svl_max(source_v - voltage_v, 0.0f);
}

void svl_link_step(struct svl_link *self, float drawn_a, bool regen_on)
{
    float loss_gain = svl_lag_gain(IDLE_TIME_CONSTANT_S, SVL_TICK_S);
    if (regen_on && !self->regen_open) {
        loss_gain += self->regen_gain;
    }
    const float voltage_v =
        self->voltage_v - (self->voltage_v * loss_gain + drawn_a * self->v_per_a);
    /* The bridges' diodes keep the capacitor from reversing. */
    self->voltage_v = rectify(self, svl_max(voltage_v, 0.0f));
}

static float approach(float value, float target, float time_constant_s)
{
    const float gain = svl_lag_gain(time_constant_s, SVL_THERMAL_PERIOD_S);
    return svl_without_dust(value + gain * (target - value));
}

void svl_heatsink_step(struct svl_heatsink *self, float loss_share)
{
    const float air_k = self->cooling_failed ? HOT_AIR_RISE_K : 0.0f;
    self->air_rise_k = approach(self->air_rise_k, air_k, HOT_AIR_TIME_CONSTANT_S);
    self->load_rise_k =
        approach(self->load_rise_k, loss_share * RATED_RISE_K, HEATSINK_TIME_CONSTANT_S);
}
