#include "firmware/bus/ethercat/objections.h"

/* The AL status codes of ETG.1000.6. */
enum {
    AL_INVALID_STATE_CHANGE = 0x0011,
    AL_UNKNOWN_STATE = 0x0012,
    AL_BOOTSTRAP_NOT_SUPPORTED = 0x0013,
    AL_INVALID_MAILBOX_CONFIGURATION = 0x0016,
    AL_NO_VALID_OUTPUTS = 0x0019,
    AL_SYNCHRONISATION_ERROR = 0x001A,
    AL_SM_WATCHDOG = 0x001B,
    AL_INVALID_OUTPUT_CONFIGURATION = 0x001D,
    AL_INVALID_INPUT_CONFIGURATION = 0x001E,
    AL_INVALID_WATCHDOG_CONFIGURATION = 0x001F,
    AL_INVALID_INPUT_MAPPING = 0x0024,
    AL_INVALID_OUTPUT_MAPPING = 0x0025,
    AL_SYNC_MODE_NOT_SUPPORTED = 0x0028,
    AL_FATAL_SYNC_ERROR = 0x002C,
    AL_NO_SYNC_ERROR = 0x002D,
    AL_INVALID_DC_CONFIGURATION = 0x0030,
    AL_INVALID_SYNC_CYCLE = 0x0035,
};

/* Those with no code here have one for each SyncManager. */
static const struct {
    uint16_t code;
    uint8_t cause;
} USUAL[SVL_AL_REASON_COUNT] = {
    [SVL_AL_NO_SUCH_CHANGE] = {AL_INVALID_STATE_CHANGE, SVL_CAUSE_BUS_BAD_REQUEST},
    [SVL_AL_NO_SUCH_STATE] = {AL_UNKNOWN_STATE, SVL_CAUSE_BUS_BAD_REQUEST},
    [SVL_AL_NO_BOOT] = {AL_BOOTSTRAP_NOT_SUPPORTED, SVL_CAUSE_BUS_BAD_REQUEST},
    [SVL_AL_SM_DISABLED] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_SM_ADDRESS] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_SM_CONTROL] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_SM_LENGTH] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_BAD_PDO] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_NO_ROOM] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_SPLIT_BITS] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_ODD_LENGTH] = {0, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_NEEDS_DC] = {AL_INVALID_DC_CONFIGURATION, SVL_CAUSE_BUS_NO_SYNC},
    [SVL_AL_DC_NOT_ACTIVATED] = {AL_INVALID_DC_CONFIGURATION, SVL_CAUSE_BUS_NO_SYNC},
    [SVL_AL_BAD_ACTIVATION] = {AL_INVALID_DC_CONFIGURATION, SVL_CAUSE_BUS_NO_SYNC},
    [SVL_AL_BAD_SYNC_TYPE] = {AL_SYNC_MODE_NOT_SUPPORTED, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_BAD_CYCLE] = {AL_INVALID_SYNC_CYCLE, SVL_CAUSE_BUS_BAD_CYCLE},
    [SVL_AL_CYCLES_DIFFER] = {AL_INVALID_SYNC_CYCLE, SVL_CAUSE_BUS_BAD_CYCLE},
    [SVL_AL_WATCHDOG_TOO_SHORT] = {AL_INVALID_WATCHDOG_CONFIGURATION, SVL_CAUSE_BUS_BAD_SETUP},
    [SVL_AL_NO_OUTPUTS] = {AL_NO_VALID_OUTPUTS, SVL_CAUSE_NONE},
    [SVL_AL_WATCHDOG] = {AL_SM_WATCHDOG, SVL_CAUSE_BUS_WATCHDOG},
    [SVL_AL_NO_SYNC0] = {AL_NO_SYNC_ERROR, SVL_CAUSE_BUS_NO_SYNC},
    [SVL_AL_SYNC0_STOPPED] = {AL_FATAL_SYNC_ERROR, SVL_CAUSE_BUS_SYNC_LOST},
    [SVL_AL_FRAMES_MISSED] = {AL_SYNCHRONISATION_ERROR, SVL_CAUSE_BUS_SYNC_LOST},
};

static uint16_t usual_code(struct svl_objection objection)
{
    if (objection.reason == SVL_AL_SOUND || USUAL[objection.reason].code != 0) {
        return USUAL[objection.reason].code;
    }
    const bool of_mapping = objection.reason >= SVL_AL_BAD_PDO;
    switch (objection.sync_manager) {
    case SVL_SM_OUTPUTS:
        return of_mapping ? AL_INVALID_OUTPUT_MAPPING : AL_INVALID_OUTPUT_CONFIGURATION;
    case SVL_SM_INPUTS:
        return of_mapping ? AL_INVALID_INPUT_MAPPING : AL_INVALID_INPUT_CONFIGURATION;
    default:
        return AL_INVALID_MAILBOX_CONFIGURATION;
    }
}

static uint16_t own_code(const struct svl_al_codes *codes, struct svl_objection objection)
{
    switch (objection.reason) {
    case SVL_AL_SM_LENGTH:
        if (objection.sync_manager < SVL_SM_OUTPUTS) {
            return 0;
        }
        return objection.sync_manager == SVL_SM_OUTPUTS ? codes->output_length
                                                        : codes->input_length;
    case SVL_AL_NEEDS_DC:
        return codes->needs_dc;
    case SVL_AL_BAD_CYCLE:
        return codes->bad_cycle;
    case SVL_AL_NO_OUTPUTS:
        return codes->no_outputs;
    case SVL_AL_NO_SYNC0:
        return codes->no_sync0;
    case SVL_AL_SYNC0_STOPPED:
        return codes->sync0_stopped;
    case SVL_AL_FRAMES_MISSED:
        return codes->frames_missed;
    default:
        return 0;
    }
}

uint16_t svl_objection_code(const struct svl_model *model, struct svl_objection objection)
{
    if (objection.reason == SVL_AL_BY_MODEL) {
        return (uint16_t)objection.found;
    }
    const uint16_t own = own_code(&model->ethercat.al, objection);
    return own != 0 ? own : usual_code(objection);
}

enum svl_cause svl_objection_cause(struct svl_objection objection)
{
    return USUAL[objection.reason].cause;
}
