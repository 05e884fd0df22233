/*
 * The physical world of one drive: a DC link, and for each axis an inverter, a motor, its sensors
 * and its mechanics. It meets the firmware only at firmware/base/board.h.
 *
 * No heap, no clock and no doubles: the same calls give the same bits.
 */
#pragma once

#include "firmware/base/board.h"
#include "sim/plant/converters.h"
#include "sim/plant/inverter.h"
#include "sim/plant/link.h"
#include "sim/plant/mechanics.h"
#include "sim/plant/motor.h"
#include "sim/plant/rig.h"
#include "sim/plant/shaft_encoder.h"

enum svl_plant_fault {
    SVL_FAULT_JAM,
    SVL_FAULT_ENCODER_CABLE,
    SVL_FAULT_ENCODER_BATTERY,
    SVL_FAULT_PHASE_SHORT,
    SVL_FAULT_PHASE_OPEN,
    SVL_FAULT_PHASE_SWAP,
    /* The rest belong to the drive, and ignore the axis. */
    SVL_FAULT_MAINS_LOSS,
    SVL_FAULT_MAINS_SURGE,
    SVL_FAULT_OVERHEAT,
    SVL_FAULT_REGEN_OPEN,
    SVL_FAULT_STO,
    SVL_PLANT_FAULT_COUNT,
};

/* The true state of one axis, which the firmware never sees. Everything is at the motor's side. */
struct svl_truth {
    int64_t shaft_position; /* SVL_PLANT_UNITS_PER_TURN */
    int64_t load_position;
    int64_t tip_position; /* a rig with fewer masses repeats the last one */
    float shaft_speed_rad_s;
    float load_speed_rad_s;
    float torque_nm;   /* in the air gap */
    float current_d_a; /* peak */
    float current_q_a;
    float winding_degrees;
    float link_v;
    bool brake_holds;
};

/* What outlasts the program: where the machine stands, and what its encoder remembers. */
struct svl_plant_memory {
    int64_t shaft_position;
    int32_t encoder_zero_turns; /* the turn at which the encoder's count is zero */
    uint8_t encoder_status;     /* the latched bits */
};

struct svl_plant_axis {
    struct svl_inverter inverter;
    struct svl_motor motor;
    struct svl_mechanics mechanics;
    struct svl_converter current_converter;
    struct svl_shaft_encoder encoder;
};

/* Holds no pointers, so a copy is a plant of its own. */
struct svl_plant {
    struct svl_link link;
    struct svl_converter link_converter;
    struct svl_heatsink heatsink;
    int16_t heatsink_decidegrees;
    uint16_t thermal_ticks;
    unsigned axis_count;
    struct svl_plant_axis axis[SVL_MAX_AXES];
    struct svl_rig rig;
};

/* At rest at the rig's start position, with the link empty. The rig is copied. */
void svl_plant_init(struct svl_plant *self, const struct svl_rig *rig, unsigned axis_count,
                    uint32_t seed);

/* The faults and outside loads of another plant with as many axes. */
void svl_plant_take_troubles(struct svl_plant *self, const struct svl_plant *other);

/* Another motor or stage, at rest in the same place, with the same faults and outside loads. */
void svl_plant_refit(struct svl_plant *self, const struct svl_rig *rig, uint32_t seed);

/* What a maker would register for this rig's motor and power stage. */
void svl_rig_nameplate(const struct svl_rig *rig, struct svl_nameplate *nameplate);

/* Run for one tick, then measure. Fills all of the sample but its input terminals. */
void svl_plant_step(struct svl_plant *self, const struct svl_actuation *actuation,
                    struct svl_sample *sample);

/* One axis's part of that, once its masses have moved. Returns the current that it drew. */
float svl_plant_axis_step(struct svl_plant_axis *axis, const struct svl_axis_actuation *actuation,
                          float link_v, struct svl_axis_sample *sample);

/* Switch the supply off and on. The link empties; the mechanics keep their place and speed. */
void svl_plant_power_cycle(struct svl_plant *self);

void svl_plant_set_fault(struct svl_plant *self, enum svl_plant_fault fault, unsigned axis,
                         bool on);
bool svl_plant_has_fault(const struct svl_plant *self, enum svl_plant_fault fault, unsigned axis);

/* An outside torque on the load, besides the rig's own. A positive one opposes positive motion. */
void svl_plant_set_load(struct svl_plant *self, unsigned axis, float torque_nm);

/* Bit n: the load presses switch n of enum svl_switch. Cheap enough to ask in every tick. */
unsigned svl_plant_switches(const struct svl_plant *self, unsigned axis);

/* How long ago the load crossed the nearer edge of a switch, in ticks, if it was in the last. */
float svl_plant_switch_age(const struct svl_plant *self, unsigned axis, enum svl_switch which);

struct svl_truth svl_plant_truth(const struct svl_plant *self, unsigned axis);

struct svl_plant_memory svl_plant_remember(const struct svl_plant *self, unsigned axis);
void svl_plant_recall(struct svl_plant *self, unsigned axis, const struct svl_plant_memory *memory);
