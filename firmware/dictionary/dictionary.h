/*
 * A drive's parameters: their raw values, the rules for writing them, and the settings that they
 * add up to. Every bus and the panel go through here, so each refusal is made and logged once.
 *
 * The settings here are drafts, which no tick reads. The owner takes them whole at each commit.
 */
#pragma once

#include "firmware/base/events.h"
#include "firmware/dictionary/lookup.h"

enum svl_refusal {
    SVL_ACCEPTED,
    SVL_REFUSED_READ_ONLY,
    SVL_REFUSED_WRITE_ONLY,
    SVL_REFUSED_TOO_LOW,
    SVL_REFUSED_TOO_HIGH,
    SVL_REFUSED_NOT_A_CHOICE,
    SVL_REFUSED_WHILE_ENABLED,
    SVL_REFUSED_WHILE_MOVING,
    SVL_REFUSED_LOCKED,
    SVL_REFUSED_AUTOMATIC, /* the level of rigidity sets it */
    SVL_REFUSED_WHILE_CYCLIC,

    /* Of mapping and assignment objects. */
    SVL_REFUSED_COUNT_NOT_ZERO,
    SVL_REFUSED_MAPPED_MISSING,
    SVL_REFUSED_NOT_MAPPABLE,
    SVL_REFUSED_MAPPED_LENGTH,
    SVL_REFUSED_EMPTY_MEMBER,
    SVL_REFUSED_PDO_TOO_LONG,
    SVL_REFUSED_NOT_A_PDO,
    SVL_REFUSED_PDOS_CLASH,

    /* Of CANopen's communication objects. */
    SVL_REFUSED_WHILE_VALID,
    SVL_REFUSED_MAPPING_IN_USE,
    SVL_REFUSED_EXTENDED_ID,
    SVL_REFUSED_RESTRICTED_ID,
    SVL_REFUSED_RESERVED_VALUE,
    SVL_REFUSED_WHILE_PRODUCING,
    SVL_REFUSED_WHILE_PERIOD_SET,
    SVL_REFUSED_WATCHED_TWICE,
    SVL_REFUSAL_COUNT,
};

/* What the dictionary needs from the drive around it. */
struct svl_dictionary_owner {
    void *context;
    /* Which of SVL_WHEN_DISABLED, SVL_WHEN_STOPPED and SVL_WHEN_PREOP hold now. */
    unsigned (*conditions)(void *context, unsigned axis);
    void (*observe)(void *context, unsigned axis, enum svl_signal_reach reach,
                    struct svl_signals *signals);
    /* The drafts of the drive and of the axes in this mask are ready. */
    void (*configure)(void *context, unsigned axes);
    void (*act)(void *context, unsigned axis, enum svl_action action);
    /* Rules that span several rows, asked once the row's own are met. */
    enum svl_refusal (*judge)(void *context, struct svl_entry entry, int64_t raw, bool is_preset);
};

enum {
    SVL_MAX_UNSAVED = 32
};

/* See commands.h. */
enum svl_hold {
    SVL_HOLD_NONE,
    SVL_HOLD_COPYING,
    SVL_HOLD_STANDS
};

/* A level of rigidity, and what it does. */
struct svl_level_choice {
    int32_t level;
    uint8_t groups;
    bool locks;
};

struct svl_dictionary {
    const struct svl_model *model;
    const struct svl_nameplate *nameplate;
    struct svl_dictionary_owner owner;
    struct svl_events *events;
    uint32_t *values;

    struct svl_drive_settings drive;
    struct svl_axis_settings *axis;             /* one for each */
    struct svl_commands commands[SVL_MAX_AXES]; /* no drafts: the ticks read these in place */
    struct svl_commands held_commands[SVL_MAX_AXES];
    atomic_uint hold;

    struct svl_level_choice levels[SVL_MAX_AXES]; /* as last written out */
    unsigned changed_axes;
    unsigned awaiting_stop; /* a bit for the rows of each axis, and one for those that they share */
    uint32_t actions[SVL_MAX_AXES]; /* to set off at the commit */
    uint32_t restart_checksum;      /* of the values that were in force at the start */
    bool needs_restart;
    uint32_t changes; /* counts the writes, but for commands in process data */
    uint8_t node_id;  /* that the default COB-IDs have added */

    /* Written, and due to be stored by themselves. If they are too many, all values are. */
    struct svl_entry unsaved[SVL_MAX_UNSAVED];
    unsigned unsaved_count;
    uint16_t changes_to_store; /* by writes; the owner takes them off */
};

/* How many words a dictionary of this model needs for its values. */
size_t svl_dictionary_words(const struct svl_model *model);

/* With factory values. Presets may follow, and then the start. */
void svl_dictionary_init(struct svl_dictionary *self, const struct svl_model *model,
                         const struct svl_nameplate *nameplate, uint32_t *values,
                         struct svl_axis_settings *drafts, struct svl_dictionary_owner owner,
                         struct svl_events *events);

/* Set a value as storage would: only the value itself is judged, and it acts at the next start. */
enum svl_refusal svl_dictionary_preset(struct svl_dictionary *self, struct svl_entry entry,
                                       int64_t raw);

/* Put every value into force, as at power-on. */
void svl_dictionary_start(struct svl_dictionary *self);

/* Whatever the access rule says: the bus that has write-only objects refuses for itself. */
int64_t svl_dictionary_read(const struct svl_dictionary *self, struct svl_entry entry);

enum svl_refusal svl_dictionary_write(struct svl_dictionary *self, struct svl_entry entry,
                                      int64_t raw);

/* A write in its three steps, so that a block of values is taken whole or not at all. */
enum svl_refusal svl_dictionary_check(const struct svl_dictionary *self, struct svl_entry entry,
                                      int64_t raw);
void svl_dictionary_put(struct svl_dictionary *self, struct svl_entry entry, int64_t raw);
void svl_dictionary_commit(struct svl_dictionary *self);

/* The first two steps for process data, where a refusal is not logged and nothing gets stored. */
enum svl_refusal svl_dictionary_judge(const struct svl_dictionary *self, struct svl_entry entry,
                                      int64_t raw);
void svl_dictionary_put_unstored(struct svl_dictionary *self, struct svl_entry entry, int64_t raw);

/* The entry's value is due to be stored, though no rule for writes says so. */
void svl_dictionary_note_unsaved(struct svl_dictionary *self, struct svl_entry entry);

/* A value that has been judged, for a row that svl_row_is_command(). A tick may call it. */
void svl_dictionary_command(struct svl_dictionary *self, struct svl_entry entry, int64_t raw);

/* Changes what the entry reads as, and not the setting behind it. */
void svl_dictionary_show(struct svl_dictionary *self, struct svl_entry entry, int64_t raw);

/* A value that the drive itself has chosen: it is neither judged nor logged. A commit follows. */
void svl_dictionary_impose(struct svl_dictionary *self, struct svl_entry entry, int64_t raw);

/* Factory values for the user's parameters of one axis, and for those that the axes share. */
void svl_dictionary_restore_axis(struct svl_dictionary *self, unsigned axis);

/* Factory values for the parameters of the user, of the maker, or both. */
void svl_dictionary_restore(struct svl_dictionary *self, bool users, bool makers);

/* These actions are over: the parameters that asked for them read zero again. */
void svl_dictionary_finish(struct svl_dictionary *self, unsigned axis, uint32_t actions);

/* Puts into force what was waiting for SVL_APPLIES_AT_PREOP, or for SVL_APPLIES_AT_HOMING. */
void svl_dictionary_release(struct svl_dictionary *self, unsigned axis, enum svl_applies moment);

/* In the background: puts into force what was waiting for a standstill. */
void svl_dictionary_poll(struct svl_dictionary *self);

/* The value as storage should keep it. */
int64_t svl_dictionary_lasting_value(const struct svl_dictionary *self, struct svl_entry entry);
