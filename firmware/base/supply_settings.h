/* The DC link, its regen resistor, the heatsink and safe torque off. See settings.h for the units.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SVL_HEATSINK_LIMIT_DEGREES 90.0f

enum svl_regen_resistor {
    SVL_REGEN_BUILT_IN,
    SVL_REGEN_EXTERNAL,
    SVL_REGEN_BOTH,
    SVL_REGEN_NONE
};

struct svl_supply_settings {
    float overvoltage_v;
    float undervoltage_v;
    float undervoltage_s;
    float mains_loss_s; /* for which the mains must be off, to count as lost */
    float regen_on_v;
    float regen_off_v;
    float
        regen_basis_v; /* those two are for this link voltage, and scale with it; 0: they do not */
    int32_t regen_resistor; /* enum svl_regen_resistor */
    float external_resistance_ohm;
    float external_power_w;
    float regen_usable_share;     /* of a resistor's rated power, for the way that it is cooled */
    float heatsink_limit_degrees; /* 0: what the stage itself can bear */
    bool sto_alarm;               /* else the drive is just not ready */
    float sto_filter_s;           /* of the alarm; the gates go off at once */
    float sto_mismatch_s;
};
