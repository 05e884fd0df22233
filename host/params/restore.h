/*
 * Giving a drive a set of values: rehearse, write what differs, read back, and save. Nothing is
 * written unless the rehearsal finds the set sound and the servo off.
 */
#pragma once

#include "host/params/values.h"

struct svl_restore_options {
    bool is_dry_run;
    bool allows_motion; /* a servo that is on, and values that switch it on */
    bool keeps_link;    /* the drive's station and rates */
    int32_t password;
};

enum svl_fate {
    SVL_FATE_WRITTEN, /* and read back; in a dry run, it would be written */
    SVL_FATE_HELD,    /* since it would enable the servo */
    SVL_FATE_FAILED,
};

struct svl_restore_change {
    struct svl_entry entry;
    struct svl_value before;
    int64_t wanted;
    enum svl_fate fate;
    const char *cause; /* unless it is written: a sentence that names the key */
};

struct svl_restore_report {
    struct svl_restore_change *changes; /* in the order of the table */
    size_t change_count;
    size_t unchanged_count;
    size_t unwritten_count; /* of the changes */
    const char *save_failure;
    struct svl_remarks remarks;
};

enum svl_restore_end {
    SVL_RESTORE_REPORTED,
    SVL_RESTORE_BAD_VALUES, /* from here on, there is an error in place of the report */
    SVL_RESTORE_SERVO_IS_ON,
    SVL_RESTORE_STOPPED,
};

struct svl_restore {
    struct svl_arena *arena;
    const struct svl_client *client;
    const struct svl_nameplate *nameplate; /* any that suits the model */
    struct svl_meter *meter;
    struct svl_restore_options options;
};

enum svl_restore_end svl_restore_run(const struct svl_restore *job, const struct svl_values *values,
                                     struct svl_restore_report *report, struct svl_error *error);

/* "at the next restart", for a row whose value does not act at once; or else NULL. */
const char *svl_delay_words(const struct svl_parameter *row);
