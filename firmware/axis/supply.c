#include "firmware/axis/supply.h"

#include "firmware/base/causes.h"
#include "firmware/base/timebase.h"

static const float PRECHARGE_S = 0.06f;
static const float RESISTOR_TIME_CONSTANT_S = 30.0f;
/* A resistor that is there pulls the link down within a few milliseconds. */
static const float LONGEST_DISCHARGE_S = 0.03f;
static const float ABOVE_ANY_MAINS = 1.15f;

void svl_supply_tick(struct svl_supply *self, const struct svl_drive_settings *settings,
                     const struct svl_sample *sample)
{
    const struct svl_supply_settings *supply = &settings->supply;
    self->link_v = (float)sample->link_adc * settings->stage.link_v_per_count;
    const float threshold_v =
        self->regen_on ? svl_min(supply->regen_off_v, supply->regen_on_v) : supply->regen_on_v;
    const float scale = supply->regen_basis_v > 0.0f
                            ? settings->stage.link_nominal_v / supply->regen_basis_v
                            : 1.0f;
    self->regen_on = self->link_v > scale * threshold_v && supply->regen_resistor != SVL_REGEN_NONE;
    if (self->regen_on) {
        self->regen_v2 += self->link_v * self->link_v;
    }
}

/* The mean square voltage that the resistor may take for good; of two, the weaker one decides. */
static float allowed_v2(const struct svl_drive_settings *settings)
{
    const struct svl_supply_settings *supply = &settings->supply;
    const float built_in = settings->stage.regen_power_w * settings->stage.regen_resistance_ohm;
    const float external = supply->external_power_w * supply->external_resistance_ohm;
    const float rated = supply->regen_resistor == SVL_REGEN_EXTERNAL ? external
                        : supply->regen_resistor == SVL_REGEN_BOTH   ? svl_min(built_in, external)
                                                                     : built_in;
    return svl_max(rated * supply->regen_usable_share, 1.0f);
}

static uint64_t watch_regen(struct svl_supply *self, const struct svl_drive_settings *settings)
{
    const struct svl_supply_settings *supply = &settings->supply;
    svl_slow_lag(&self->regen_load, self->regen_v2 / (SVL_TICKS_PER_MS * allowed_v2(settings)),
                 SVL_SEQUENCE_PERIOD_S / RESISTOR_TIME_CONSTANT_S);
    self->regen_v2 = 0.0f;
    const bool external =
        supply->regen_resistor == SVL_REGEN_EXTERNAL || supply->regen_resistor == SVL_REGEN_BOTH;
    const bool discharging = self->regen_on && self->link_v < supply->overvoltage_v &&
                             self->link_v > ABOVE_ANY_MAINS * settings->stage.link_nominal_v;
    return svl_cause_if(SVL_CAUSE_REGEN_OVERLOAD, self->regen_load.value > 1.0f) |
           svl_cause_if(SVL_CAUSE_REGEN_OPEN,
                        svl_persists(&self->discharging_ms, discharging, LONGEST_DISCHARGE_S)) |
           svl_cause_if(SVL_CAUSE_REGEN_TOO_SMALL,
                        external &&
                            supply->external_resistance_ohm < settings->stage.regen_minimum_ohm);
}

void svl_supply_step(struct svl_supply *self, const struct svl_drive_settings *settings,
                     const struct svl_sample *sample)
{
    const struct svl_supply_settings *supply = &settings->supply;
    self->heatsink_degrees = 0.1f * (float)sample->heatsink_decidegrees;
    self->charged =
        svl_persists(&self->mains_ms, sample->mains_present, PRECHARGE_S) || self->charged;
    self->sto_fed = sample->sto_fed == SVL_STO_BOTH_FED;

    const bool low =
        svl_persists(&self->low_ms, self->charged && self->link_v < supply->undervoltage_v,
                     supply->undervoltage_s);
    const bool sto_open = svl_persists(&self->sto_open_ms, !self->sto_fed, supply->sto_filter_s);
    const bool mismatch = svl_persists(
        &self->sto_mismatch_ms, !self->sto_fed && sample->sto_fed != 0, supply->sto_mismatch_s);
    const float hottest_degrees = supply->heatsink_limit_degrees > 0.0f
                                      ? supply->heatsink_limit_degrees
                                      : SVL_HEATSINK_LIMIT_DEGREES;
    self->mains_lost = svl_persists(&self->mainless_ms, self->charged && !sample->mains_present,
                                    supply->mains_loss_s);
    self->ready = self->charged && self->sto_fed && !low;
    self->causes = watch_regen(self, settings) |
                   svl_cause_if(SVL_CAUSE_OVERVOLTAGE, self->link_v > supply->overvoltage_v) |
                   svl_cause_if(SVL_CAUSE_UNDERVOLTAGE, low) |
                   svl_cause_if(SVL_CAUSE_MAINS_LOST, self->mains_lost) |
                   svl_cause_if(SVL_CAUSE_HEATSINK_HOT, self->heatsink_degrees > hottest_degrees) |
                   svl_cause_if(SVL_CAUSE_STO, supply->sto_alarm && sto_open) |
                   svl_cause_if(SVL_CAUSE_STO_MISMATCH, supply->sto_alarm && mismatch);
}
