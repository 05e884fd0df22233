/*
 * A device as its vendor describes it, whichever kind of file that was in. A reader fills it, the
 * mending pass completes it, and the builder turns it into a model. All of it lives in one arena.
 */
#pragma once

#include "firmware/bus/pdo.h"
#include "host/base/arena.h"
#include "host/base/error.h"
#include "host/describe/data_types.h"

enum {
    SVL_INDEX_COUNT = 0x10000,
    SVL_SUB_COUNT = 0x100,
    SVL_MOST_MEMBERS = 60000, /* in all objects together; a model numbers its rows in 16 bits */
    SVL_DEVICE_TYPE_INDEX = 0x1000,
    SVL_NAME_INDEX = 0x1008,
    SVL_FIRST_VENDOR_INDEX = 0x2000,
    SVL_FIRST_PROFILE_INDEX = 0x6000,
    SVL_AXIS_STRIDE = 0x800,
    SVL_CONTROLWORD_INDEX = 0x6040,
    SVL_STATUSWORD_INDEX = 0x6041,
    SVL_MODE_INDEX = 0x6060,
    SVL_DRIVE_PROFILE = 402,
    SVL_LEAST_COUNTS_PER_TURN = 1 << 8, /* as a rig allows */
    SVL_MOST_COUNTS_PER_TURN = 1 << 26,
};

struct svl_given {
    bool is_given;
    int64_t raw;
};

/* One sub-index. A variable has only sub-index 0. */
struct svl_member {
    const char *name;
    int line;
    const struct svl_data_type *type;
    uint32_t bits; /* 0: a string whose length is open */
    enum svl_access access;
    uint16_t flags; /* SVL_RX_PDO, SVL_TX_PDO, SVL_PLUS_NODE_ID */
    bool only_in_preop;
    struct svl_given backup; /* whether a save keeps it */
    struct svl_given minimum;
    struct svl_given maximum;
    struct svl_given factory;
    const char *spelling; /* of the default, as the file has it; or NULL */
    const uint8_t *bytes; /* the default of what is no number of 32 bits or fewer */
    size_t byte_count;

    /* What mending and the overlay make of it. */
    const struct svl_parameter *pattern; /* the row of `generic` that it acts as; or NULL */
    const struct svl_overlay_tie *tie;   /* or NULL */
    struct svl_given factory_means;
    const struct svl_data_type *declared_type; /* or NULL; the bus goes on telling this one */
    bool is_in_rpm;                            /* whatever the device's unit of velocity is */
    bool is_output;                            /* an RxPDO of the file has it */
    bool is_fitted;      /* its default follows the motor, as its pattern's does */
    const char *why_not; /* or NULL: it does not act as its pattern, for this reason */
};

struct svl_object {
    const char *name;
    int line;
    uint16_t index;
    enum svl_object_code code;
    bool is_per_axis; /* it stands for those of the other axes too */
    struct svl_member *members[SVL_SUB_COUNT];
};

struct svl_pdo_entry {
    const char *name;
    const struct svl_data_type *type; /* or NULL */
    int line;
    uint16_t index;
    uint8_t sub;
    uint16_t bits;
};

/* As an ESI lists it beside the dictionary. */
struct svl_listed_pdo {
    const char *name;
    int line;
    uint16_t index;
    enum svl_direction direction;
    bool is_fixed;
    bool is_assigned;
    struct svl_pdo_entry *entries;
    size_t entry_count;
};

/* An SDO download that the file tells masters to make at start-up. */
struct svl_start_command {
    int line;
    uint16_t index;
    uint8_t sub;
    const uint8_t *bytes;
    size_t byte_count;
};

struct svl_given_memory {
    int line; /* 0: the file has no such SyncManager */
    uint32_t address;
    uint32_t bytes;
    uint8_t control;
};

struct svl_given_ethercat {
    struct svl_given_memory sync_managers[4]; /* by enum svl_sync_manager */
    bool assigns_pdos;
    bool maps_pdos;
    bool complete_access;
    bool sdo_information;
    bool has_dc_mode;
    bool has_other_mode;
    struct svl_listed_pdo *pdos;
    size_t pdo_count;
    struct svl_pdo_exclusion *exclusions;
    size_t exclusion_count;
    struct svl_start_command *commands;
    size_t command_count;
    uint32_t *modules; /* the one in each slot */
    size_t module_count;
};

struct svl_given_canopen {
    struct svl_given node_id;
    struct svl_given bit_rate;
    uint32_t implicit_pdos[2]; /* by direction: so many exist, with or without a section */
};

/* One kind of assumption, told by its first case. */
struct svl_assumption {
    const char *kind;
    const char *text;
    int line;
    size_t count;
};

/* A value that the overlay gives a setting which no object has. */
struct svl_fixed_value {
    const struct svl_parameter *row; /* of `generic` */
    int64_t raw;
    struct svl_place place;
};

enum svl_velocities {
    SVL_VELOCITIES_UNSAID,
    SVL_VELOCITIES_IN_UNITS,
    SVL_VELOCITIES_IN_RPM,
};

struct svl_device {
    struct svl_arena *arena;
    const char *path;
    int line;
    const char *name;
    const char *vendor;
    struct svl_given identity[3]; /* the header's vendor id, product code and revision */
    bool claims_profile;          /* the header says CiA 402 */
    bool on_canopen;
    struct svl_given_ethercat ethercat;
    struct svl_given_canopen canopen;
    struct svl_object **objects; /* by index */
    size_t member_count;
    struct svl_assumption *assumptions;
    size_t assumption_count;

    /* What the overlay says, and mending finds. */
    struct svl_fixed_value *fixed;
    size_t fixed_count;
    enum svl_velocities velocities;
    struct svl_model model; /* its traits and axes; the builder adds the tables */
    int32_t counts_per_turn;
    double units_per_turn;
    double velocity_unit;     /* in position units a second */
    double acceleration_unit; /* and a second squared */
    int32_t feed_units;       /* where no object has it; 0: the encoder's counts */
    bool crossed_limits_are_none;
    bool omits_mappability;           /* its own PDOs map what it does not mark as mappable */
    struct svl_given vendor_mode;     /* that start-up selects */
    struct svl_choice other_modes[2]; /* that the core lacks, each as the nearest that it has */
    size_t other_mode_count;
};

struct svl_device *svl_device_create(struct svl_arena *arena, const char *path);

/* Steps through the objects in the order of their indices, from NULL. NULL after the last. */
struct svl_object *svl_device_next(const struct svl_device *self, const struct svl_object *object);

/* NULL if there is none. */
struct svl_member *svl_device_member(const struct svl_device *self, uint32_t index, uint32_t sub);

/* The member's default, or `otherwise` if there is no such member or it has none. */
int64_t svl_device_default(const struct svl_device *self, uint32_t index, uint32_t sub,
                           int64_t otherwise);

/* The object, which is created if need be. */
struct svl_object *svl_device_object(struct svl_device *self, uint16_t index, const char *name,
                                     enum svl_object_code code);

/* Likewise; a new member is read-only. */
struct svl_member *svl_object_member(struct svl_device *self, struct svl_object *object,
                                     uint8_t sub, const char *name,
                                     const struct svl_data_type *type);

uint8_t svl_object_highest_sub(const struct svl_object *self);

/* Fails once the device has more members than a model can hold. */
bool svl_device_check_size(const struct svl_device *self, int line, struct svl_error *error);

/* Notes an assumption for the report. Those with the same format are one kind. */
void svl_assume(struct svl_device *self, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline struct svl_given svl_given(int64_t raw)
{
    return (struct svl_given){true, raw};
}

static inline bool svl_member_is_number(const struct svl_member *member)
{
    return member->type->type != SVL_TYPE_STR;
}

static inline void svl_member_retype(struct svl_member *member, const struct svl_data_type *type)
{
    member->type = type;
    member->bits = type->bits;
}
