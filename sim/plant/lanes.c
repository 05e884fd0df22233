#include "sim/plant/lanes.h"

/*
 * With the physics inlined, and all that is not ordinary a constant, GCC turns the loop over the
 * lanes into vector instructions. That takes code with no loop, and no arithmetic narrower than 32
 * bits; `make check-speed` notices if it stops.
 */
#if defined(SVL_VECTORS) && defined(__x86_64__) && !defined(__clang__)
#define FOR_VECTORS __attribute__((flatten, target_clones("avx2", "default")))
#define SIDE_BY_SIDE _Pragma("omp simd")
#define HAS_VECTORS __builtin_cpu_supports("avx2")
#else
#define FOR_VECTORS
#define SIDE_BY_SIDE
#define HAS_VECTORS false
#endif

static const struct svl_stretch EVERYWHERE = {INT64_MIN, INT64_MAX};

/* Whether the next move leaves the load clear of every stop and every edge of a switch. */
static inline bool stays_clear(struct svl_mass load, int64_t from, int64_t to)
{
    svl_mass_move(&load);
    return (load.position > from) & (load.position < to);
}

static bool is_healthy(const struct svl_plant *plant)
{
    const struct svl_link *link = &plant->link;
    const struct svl_plant_axis *axis = &plant->axis[0];
    const struct svl_inverter *inverter = &axis->inverter;
    return !link->mains_lost && !link->mains_surges && !link->regen_open &&
           link->precharge_ticks_left == 0 && !inverter->tripped && !inverter->gates_unpowered &&
           !inverter->leads_shorted && !inverter->leads_swapped &&
           inverter->open_lead == SVL_LEAD_NONE && !axis->mechanics.jammed;
}

/* What svl_lanes_sample() leaves alone must be right already. */
static bool is_settled(const struct svl_plant *plant, const struct svl_sample *sample)
{
    return sample->mains_present && sample->sto_fed == SVL_STO_BOTH_FED &&
           sample->heatsink_decidegrees == plant->heatsink_decidegrees;
}

static bool is_ordinary(const struct svl_plant *plant, const struct svl_actuation *actuation)
{
    const struct svl_mechanics *mechanics = &plant->axis[0].mechanics;
    const struct svl_holding_brake *brake = &mechanics->brake;
    const bool brake_is_out =
        brake->torque_nm == 0.0f ||
        (actuation->axis[0].brake_released && !brake->holds && brake->moving_ticks == 0);
    return actuation->axis[0].gates_on && plant->axis_count == 1 && is_healthy(plant) &&
           brake_is_out && plant->thermal_ticks + 1 < SVL_THERMAL_TICKS &&
           stays_clear(mechanics->mass[mechanics->load_index], mechanics->clear.from,
                       mechanics->clear.to);
}

#define TO_COLUMN(type, name, member) columns->name[lane] = plant->member;
#define FROM_COLUMN(type, name, member) plant->member = columns->name[lane];

bool svl_lanes_join(struct svl_lanes *self, unsigned lane, const struct svl_plant *plant,
                    const struct svl_actuation *actuation, const struct svl_sample *sample)
{
    const struct svl_mechanics *mechanics = &plant->axis[0].mechanics;
    const bool fits = self->occupied == 0 || (mechanics->mass_count == self->mass_count &&
                                              mechanics->load_index == self->load_index);
    if (!fits || !is_ordinary(plant, actuation) || !is_settled(plant, sample)) {
        return false;
    }
    self->occupied |= SVL_BIT(lane);
    self->mass_count = mechanics->mass_count;
    self->load_index = mechanics->load_index;
    self->brake_released[lane] = actuation->axis[0].brake_released;

    struct svl_lane_columns *columns = &self->columns;
    SVL_LANE_STATE(TO_COLUMN)
    SVL_LANE_DATA(TO_COLUMN)
    columns->clear_from[lane] = mechanics->clear.from;
    columns->clear_to[lane] = mechanics->clear.to;
    columns->thermal_ticks[lane] = plant->thermal_ticks;
    columns->bridge_tripped[lane] = 0;
    columns->is_ordinary[lane] = 1;
    return true;
}

void svl_lanes_leave(struct svl_lanes *self, unsigned lane, struct svl_plant *plant)
{
    const struct svl_lane_columns *columns = &self->columns;
    SVL_LANE_STATE(FROM_COLUMN)
    plant->thermal_ticks = (uint16_t)columns->thermal_ticks[lane];
    plant->axis[0].inverter.tripped = columns->bridge_tripped[lane] != 0;
    self->occupied &= ~SVL_BIT(lane);
}

/* An empty lane steps whatever was left in it, and nobody looks. */
static inline void step_lane(struct svl_lane_columns *columns, unsigned lane, uint8_t mass_count,
                             uint8_t load_index)
{
    struct svl_plant *plant = &(struct svl_plant){
        .axis[0].inverter.open_lead = SVL_LEAD_NONE,
        .axis[0].mechanics = {.mass_count = mass_count,
                              .load_index = load_index,
                              .travel = EVERYWHERE,
                              .clear = EVERYWHERE},
    };
    SVL_LANE_STATE(FROM_COLUMN)
    SVL_LANE_DATA(FROM_COLUMN)
    struct svl_plant_axis *axis = &plant->axis[0];
    const struct svl_axis_actuation actuation = {
        .duty = {columns->duty[0][lane], columns->duty[1][lane], columns->duty[2][lane]},
        .gates_on = true,
    };
    struct svl_axis_sample sample;
    svl_mechanics_move(&axis->mechanics);
    const float drawn_a = svl_plant_axis_step(axis, &actuation, plant->link.voltage_v, &sample);
    svl_link_step(&plant->link, drawn_a, columns->regen_on[lane] != 0);
    columns->link_adc[lane] =
        svl_converter_read_voltage(&plant->link_converter, plant->link.voltage_v);
    SVL_LANE_STATE(TO_COLUMN)

    columns->current_u_adc[lane] = sample.current_u_adc;
    columns->current_v_adc[lane] = sample.current_v_adc;
    columns->bridge_tripped[lane] = sample.bridge_tripped;
    columns->is_ordinary[lane] =
        (unsigned)(++columns->thermal_ticks[lane] + 1 < SVL_THERMAL_TICKS) &
        (unsigned)!sample.bridge_tripped &
        (unsigned)stays_clear(axis->mechanics.mass[load_index], columns->clear_from[lane],
                              columns->clear_to[lane]);
}

static inline void step_all(struct svl_lane_columns *columns, uint8_t mass_count,
                            uint8_t load_index)
{
    SIDE_BY_SIDE
    for (unsigned lane = 0; lane < SVL_LANE_COUNT; lane++) {
        step_lane(columns, lane, mass_count, load_index);
    }
}

FOR_VECTORS static void step_shape(struct svl_lanes *self)
{
    if (self->mass_count == 1) {
        step_all(&self->columns, 1, 0);
    } else if (self->load_index == 0) {
        step_all(&self->columns, 2, 0);
    } else if (self->mass_count == 2) {
        step_all(&self->columns, 2, 1);
    } else {
        step_all(&self->columns, 3, 1);
    }
}

bool svl_lanes_are_faster(void)
{
    return HAS_VECTORS;
}

void svl_lanes_step(struct svl_lanes *self)
{
    step_shape(self);
}
