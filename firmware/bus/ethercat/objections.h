/* Why the slave refuses a state or falls out of one, and what the master and the axes are told. */
#pragma once

#include "firmware/base/esc.h"
#include "firmware/base/model.h"

/* Each comment says what is in `found` and `wanted`. */
enum svl_al_reason {
    SVL_AL_SOUND,
    SVL_AL_NO_SUCH_CHANGE, /* the state requested; the present one */
    SVL_AL_NO_SUCH_STATE,  /* the state requested */
    SVL_AL_NO_BOOT,

    SVL_AL_SM_DISABLED,
    SVL_AL_SM_ADDRESS, /* as set; as it should be */
    SVL_AL_SM_CONTROL, /* likewise */
    SVL_AL_SM_LENGTH,  /* likewise */
    SVL_AL_BAD_PDO,    /* the mapping or assignment object; enum svl_refusal */
    SVL_AL_NO_ROOM,    /* the bytes mapped; the most that fit */
    SVL_AL_SPLIT_BITS, /* the object */
    SVL_AL_ODD_LENGTH, /* the bytes mapped */

    SVL_AL_NEEDS_DC,
    SVL_AL_DC_NOT_ACTIVATED,   /* although 1C32h asks for it */
    SVL_AL_BAD_ACTIVATION,     /* register 0981h */
    SVL_AL_BAD_SYNC_TYPE,      /* enum svl_sync_type */
    SVL_AL_BAD_CYCLE,          /* in ns */
    SVL_AL_CYCLES_DIFFER,      /* that of 1C32h:02 in ns; that of SYNC0 */
    SVL_AL_WATCHDOG_TOO_SHORT, /* its time in us; the least in us */

    SVL_AL_NO_OUTPUTS, /* how long it waited, in ms */
    SVL_AL_WATCHDOG,   /* its time in us */
    SVL_AL_NO_SYNC0,   /* how long it waited, in ms */
    SVL_AL_SYNC0_STOPPED,
    SVL_AL_FRAMES_MISSED, /* cycles in a row; the limit of 10F1h:02 */
    SVL_AL_BY_MODEL,      /* the code that its hooks give */
    SVL_AL_REASON_COUNT,
};

struct svl_objection {
    enum svl_al_reason reason;
    int32_t found;
    int32_t wanted;
    enum svl_sync_manager sync_manager; /* for the reasons that concern one */
};

uint16_t svl_objection_code(const struct svl_model *model, struct svl_objection objection);
enum svl_cause svl_objection_cause(struct svl_objection objection);
