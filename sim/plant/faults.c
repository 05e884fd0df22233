/* Each fault is kept in the part of the plant that it strikes, and only there. */
#include "sim/plant/plant.h"

static void set_sto(struct svl_plant *self, bool on)
{
    for (unsigned n = 0; n < self->axis_count; n++) {
        self->axis[n].inverter.gates_unpowered = on;
    }
}

static void set_axis_fault(struct svl_plant_axis *axis, enum svl_plant_fault fault, bool on)
{
    struct svl_shaft_encoder *encoder = &axis->encoder;
    const int64_t shaft_position = axis->mechanics.mass[0].position;
    switch (fault) {
    case SVL_FAULT_JAM:
        svl_mechanics_jam(&axis->mechanics, on);
        break;
    case SVL_FAULT_ENCODER_CABLE:
        svl_shaft_encoder_set_faults(encoder, on, encoder->battery_flat, shaft_position);
        break;
    case SVL_FAULT_ENCODER_BATTERY:
        svl_shaft_encoder_set_faults(encoder, encoder->cable_pulled, on, shaft_position);
        break;
    case SVL_FAULT_PHASE_SHORT:
        axis->inverter.leads_shorted = on;
        break;
    case SVL_FAULT_PHASE_OPEN:
        axis->inverter.open_lead = on ? SVL_LEAD_U : SVL_LEAD_NONE;
        break;
    case SVL_FAULT_PHASE_SWAP:
        axis->inverter.leads_swapped = on;
        break;
    default:
        break;
    }
}

static bool has_axis_fault(const struct svl_plant_axis *axis, enum svl_plant_fault fault)
{
    switch (fault) {
    case SVL_FAULT_JAM:
        return axis->mechanics.jammed;
    case SVL_FAULT_ENCODER_CABLE:
        return axis->encoder.cable_pulled;
    case SVL_FAULT_ENCODER_BATTERY:
        return axis->encoder.battery_flat;
    case SVL_FAULT_PHASE_SHORT:
        return axis->inverter.leads_shorted;
    case SVL_FAULT_PHASE_OPEN:
        return axis->inverter.open_lead != SVL_LEAD_NONE;
    case SVL_FAULT_PHASE_SWAP:
        return axis->inverter.leads_swapped;
    default:
        return false;
    }
}

void svl_plant_set_fault(struct svl_plant *self, enum svl_plant_fault fault, unsigned axis, bool on)
{
    switch (fault) {
    case SVL_FAULT_MAINS_LOSS:
        self->link.mains_lost = on;
        break;
    case SVL_FAULT_MAINS_SURGE:
        self->link.mains_surges = on;
        break;
    case SVL_FAULT_OVERHEAT:
        self->heatsink.cooling_failed = on;
        break;
    case SVL_FAULT_REGEN_OPEN:
        self->link.regen_open = on;
        break;
    case SVL_FAULT_STO:
        set_sto(self, on);
        break;
    default:
        if (axis < self->axis_count) {
            set_axis_fault(&self->axis[axis], fault, on);
        }
        break;
    }
}

bool svl_plant_has_fault(const struct svl_plant *self, enum svl_plant_fault fault, unsigned axis)
{
    switch (fault) {
    case SVL_FAULT_MAINS_LOSS:
        return self->link.mains_lost;
    case SVL_FAULT_MAINS_SURGE:
        return self->link.mains_surges;
    case SVL_FAULT_OVERHEAT:
        return self->heatsink.cooling_failed;
    case SVL_FAULT_REGEN_OPEN:
        return self->link.regen_open;
    case SVL_FAULT_STO:
        return self->axis[0].inverter.gates_unpowered;
    default:
        return axis < self->axis_count && has_axis_fault(&self->axis[axis], fault);
    }
}
