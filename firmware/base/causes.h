/* Why an alarm is raised, and how a model's table gives each cause its code and its reaction. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "firmware/base/lean.h"

/*
 * Causes come in groups, by who finds them. A set of causes is one long word, and holds those of
 * one group only.
 */
enum svl_cause_group {
    SVL_CAUSES_OF_AXIS,
    SVL_CAUSES_OF_DRIVE, /* its supply, terminals, store and bus */
    SVL_CAUSES_OF_MODEL, /* those that a model's hooks find, and its hooks.h names */
    SVL_CAUSE_GROUPS,
};

enum {
    SVL_CAUSES_PER_GROUP = 64,
    SVL_FIRST_DRIVE_CAUSE = SVL_CAUSES_OF_DRIVE * SVL_CAUSES_PER_GROUP,
    SVL_FIRST_OWN_CAUSE = SVL_CAUSES_OF_MODEL * SVL_CAUSES_PER_GROUP,
};

enum svl_cause {
    SVL_CAUSE_NONE, /* an alarm that nothing here can cause; it can still be forced */

    SVL_CAUSE_SHORT_CIRCUIT,
    SVL_CAUSE_OVERCURRENT,
    SVL_CAUSE_CURRENT_OFFSET,
    SVL_CAUSE_PHASE_OPEN,
    SVL_CAUSE_MOTOR_OVERLOAD,
    SVL_CAUSE_MOTOR_OVERLOAD_NEAR,
    SVL_CAUSE_STAGE_OVERLOAD,
    SVL_CAUSE_JUNCTION_HOT,
    SVL_CAUSE_OVERSPEED,
    SVL_CAUSE_RUNAWAY,
    SVL_CAUSE_STALL,
    SVL_CAUSE_FOLLOWING_ERROR,
    SVL_CAUSE_SPEED_ERROR,
    SVL_CAUSE_SATURATION,
    SVL_CAUSE_EXCURSION,
    SVL_CAUSE_VIBRATION,
    SVL_CAUSE_ENABLED_AT_SPEED,
    SVL_CAUSE_COMMAND_TOO_FAST, /* a cyclic target has jumped by more than the motor can follow */

    SVL_CAUSE_ENCODER_SILENT,
    SVL_CAUSE_ENCODER_BATTERY_LOW,
    SVL_CAUSE_ENCODER_TURNS_LOST,
    SVL_CAUSE_ENCODER_TURNS_OVERFLOW,

    SVL_CAUSE_EMERGENCY_STOP,
    SVL_CAUSE_POSITIVE_LIMIT,
    SVL_CAUSE_NEGATIVE_LIMIT,
    SVL_CAUSE_BOTH_LIMITS,
    SVL_CAUSE_HOMING_FAILED,
    SVL_CAUSE_HOMING_SETUP,
    SVL_CAUSE_PHASE_ORDER, /* these three are found by an identification */
    SVL_CAUSE_ANGLE_NOT_FOUND,
    SVL_CAUSE_IDENTIFICATION_FAILED,
    SVL_CAUSE_SOFT_LIMITS_CROSSED,
    SVL_CAUSE_HOME_BEYOND_LIMITS,

    SVL_CAUSE_MOTOR_TOO_LARGE,
    SVL_CAUSE_ENCODER_MISMATCH,
    SVL_CAUSE_GEAR_RATIO,
    SVL_CAUSE_PULSE_OUTPUT_TOO_FINE, /* more edges in a turn than the encoder has counts */
    SVL_CAUSE_PULSE_OUTPUT_TOO_FAST,
    SVL_CAUSE_BAD_MODE, /* enabled with no mode of operation, or sent one that the drive lacks */
    SVL_CAUSE_MODE_CHANGED_TOO_SOON,
    SVL_CAUSE_ENABLED_WHILE_BUSY, /* an identification or an operator has it under power */
    SVL_CAUSE_OPERATOR_AT_LIMIT,  /* manual control has run onto a limit switch */
    SVL_CAUSE_MAINS_LOST_ENABLED, /* with SVL_MAINS_LOSS_FAULTS */
    SVL_END_OF_AXIS_CAUSES,

    SVL_CAUSE_OVERVOLTAGE = SVL_FIRST_DRIVE_CAUSE,
    SVL_CAUSE_UNDERVOLTAGE,
    SVL_CAUSE_MAINS_LOST,
    SVL_CAUSE_REGEN_OVERLOAD,
    SVL_CAUSE_REGEN_TOO_SMALL,
    SVL_CAUSE_REGEN_OPEN,
    SVL_CAUSE_HEATSINK_HOT,
    SVL_CAUSE_STO,
    SVL_CAUSE_STO_MISMATCH,

    SVL_CAUSE_INPUT_ASSIGNED_TWICE,
    SVL_CAUSE_RESTART_NEEDED,
    SVL_CAUSE_STORE_DAMAGED,
    SVL_CAUSE_STORE_FAILED,
    SVL_CAUSE_STORED_VALUE_REFUSED, /* at power-on; it has its default instead */
    SVL_CAUSE_STORE_OVERWORKED,
    SVL_CAUSE_MODBUS_TIMEOUT,

    SVL_CAUSE_BUS_LEFT_OP,     /* the master left OP while the axis was enabled */
    SVL_CAUSE_BUS_WATCHDOG,    /* in OP, no outputs for the watchdog's time */
    SVL_CAUSE_BUS_SYNC_LOST,   /* in OP, too many cycles without outputs, or SYNC0 stopped */
    SVL_CAUSE_BUS_NO_SYNC,     /* SYNC0 is needed, and is not activated or never came */
    SVL_CAUSE_BUS_BAD_CYCLE,   /* a cycle time that the drive does not take */
    SVL_CAUSE_BUS_BAD_SETUP,   /* SyncManagers or PDOs that do not fit */
    SVL_CAUSE_BUS_BAD_REQUEST, /* a change of state that does not exist */
    SVL_CAUSE_BUS_BAD_SII,     /* its EEPROM fails its checksum */
    SVL_CAUSE_BUS_LINK_LOST,   /* in OP, the cable towards the master */
    SVL_CAUSE_HEARTBEAT_LOST,
    SVL_CAUSE_GUARDING_LOST,
    SVL_CAUSE_PDO_LENGTH, /* an RPDO is shorter than its mapping */
    SVL_END_OF_DRIVE_CAUSES,
};

_Static_assert((int)SVL_END_OF_AXIS_CAUSES <= SVL_FIRST_DRIVE_CAUSE &&
                   (int)SVL_END_OF_DRIVE_CAUSES <= SVL_FIRST_OWN_CAUSE,
               "a group of causes is full");

/* The set that holds this cause if the condition is true, and else nothing. */
static inline uint64_t svl_cause_if(unsigned cause, bool condition)
{
    return (uint64_t)condition << cause % SVL_CAUSES_PER_GROUP;
}

/* The set must be one of the cause's group. */
static inline bool svl_has_cause(uint64_t causes, unsigned cause)
{
    return (causes & svl_cause_if(cause, true)) != 0;
}

/* In rising order of severity. */
enum svl_reaction {
    SVL_REACTION_WARN, /* shown while its cause lasts */
    SVL_REACTION_STOP, /* a fault after which the loops can still stop the motor */
    SVL_REACTION_CUT,  /* a fault that takes the power off at once */
};

struct svl_alarm {
    const char *code; /* as the display spells it */
    SVL_FOR_HOST(const char *text; const char *cure;)
    uint16_t number;        /* as the drive's parameters report it */
    uint16_t error_code;    /* CiA 402 object 603Fh */
    uint16_t al_codes[2];   /* unless the first is 0, its cause counts only with one of these */
    uint8_t error_register; /* its bits of object 1001h; 0: as the error code's class has them */
    uint8_t cause;
    uint8_t reaction;
    bool unrecorded;    /* it stays out of the history */
    bool needs_restart; /* a reset does not clear it */
    bool clears_itself; /* a fault that goes with its cause, as a warning does */
};
