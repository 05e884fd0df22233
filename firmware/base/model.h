/*
 * The seam between the firmware and a drive family: one constant descriptor. The build generates
 * it from the tables in models/, and a host may also put one together at run time.
 */
#pragma once

#include <stddef.h>

#include "firmware/base/actions.h"
#include "firmware/base/bus_traits.h"
#include "firmware/base/causes.h"
#include "firmware/base/commands.h"
#include "firmware/base/hooks.h"
#include "firmware/base/panel_layout.h"
#include "firmware/base/settings.h"
#include "firmware/base/signals.h"

enum svl_type {
    SVL_TYPE_U8,
    SVL_TYPE_I8,
    SVL_TYPE_U16,
    SVL_TYPE_I16,
    SVL_TYPE_U32,
    SVL_TYPE_I32,
    SVL_TYPE_F32, /* its raw value is its bits */
    SVL_TYPE_STR, /* constant text; with a shape, any run of bytes */
};

enum svl_access {
    SVL_ACCESS_RO,
    SVL_ACCESS_RW,
    SVL_ACCESS_WO
};

/* What must hold for a write, as a mask. */
enum svl_condition {
    SVL_WHEN_DISABLED = 1u << 0,
    SVL_WHEN_STOPPED = 1u << 1,
    SVL_WHEN_UNLOCKED = 1u << 2, /* by the maker's password */
    SVL_WHEN_PREOP = 1u << 3,    /* no process data runs */
};

enum svl_applies {
    SVL_APPLIES_NOW,
    SVL_APPLIES_AT_STOP,
    SVL_APPLIES_AT_RESTART,
    SVL_APPLIES_AT_PREOP,  /* when the bus next goes from INIT to PREOP */
    SVL_APPLIES_AT_HOMING, /* then too, and whenever homing ends */
};

enum svl_effect {
    SVL_EFFECT_ACTS,
    SVL_EFFECT_MONITOR,
    SVL_EFFECT_INERT,   /* does nothing, for the reason in its note */
    SVL_EFFECT_MISSING, /* should do something, and does not */
};

enum svl_parameter_flag {
    SVL_HAS_OBJECT = 1u << 0,
    SVL_HAS_REGISTER = 1u << 1,
    SVL_PER_AXIS = 1u << 2,
    SVL_STORED = 1u << 3,
    SVL_FITTED = 1u << 4, /* its default follows the nameplate, through its first binding */
    SVL_RX_PDO = 1u << 5,
    SVL_TX_PDO = 1u << 6,
    SVL_STATION = 1u << 7,       /* the drive's number on its bus */
    SVL_ARRAY = 1u << 8,         /* on sub-index 0: its object is an array, and not a record */
    SVL_ONE_BIT = 1u << 9,       /* an SVL_TYPE_U8 that the bus knows as a BOOLEAN */
    SVL_PLUS_NODE_ID = 1u << 10, /* a COB-ID whose default has the node id added */
    SVL_CANOPEN_ONLY = 1u << 11, /* its address may mean something else on EtherCAT */
    SVL_ON_EDGE = 1u << 14,      /* it keeps its value, and acts only for what a write changes */
    SVL_MIRRORED = 1u << 12,     /* each axis has an address for it, and all have one value */
};

enum svl_area {
    SVL_AREA_AXIS,    /* struct svl_axis_settings */
    SVL_AREA_DRIVE,   /* struct svl_drive_settings */
    SVL_AREA_COMMAND, /* struct svl_commands */
    SVL_AREA_SIGNAL,  /* struct svl_signals */
    SVL_AREA_ACTION,  /* enum svl_action */
};

enum svl_kind {
    SVL_KIND_FLOAT,
    SVL_KIND_INT,
    SVL_KIND_UNSIGNED,
    SVL_KIND_BOOL,
    SVL_KIND_LONG,
    SVL_KIND_LONG_HIGH
};

struct svl_choice {
    int32_t raw;
    int32_t core;
    SVL_FOR_HOST(const char *name;)
};

struct svl_choices {
    const struct svl_choice *list;
    uint16_t count;
    bool open;         /* other values in range are taken... */
    bool quiet;        /* ...without a word in the log... */
    int32_t otherwise; /* ...and mean this */
};

/* Ties a parameter, or some of its bits, to a member of an area. */
struct svl_binding {
    const struct svl_choices *choices; /* or else, core = raw * scale */
    const char *name;                  /* of its bits; NULL for the whole value */
    float scale;
    uint16_t offset;
    uint16_t area : 3;
    uint16_t kind : 3;
    uint16_t shift : 5;
    uint16_t width : 5; /* 0: the whole value */
};

/* The object that a read-only row shows. It reads 0 on a bus that has no such object. */
struct svl_view {
    uint16_t index; /* 0: the row is no view */
    uint8_t sub;
    bool of_chosen_pdo; /* the index is the first PDO's, and `drive.bus.shown_pdo` moves it on */
};

/* How the bus knows a row, where its type does not say: BIT3, UNSIGNED64 or an octet string. */
struct svl_shape {
    const uint8_t *factory; /* this and the next three are for an SVL_TYPE_STR */
    uint16_t factory_bytes;
    bool is_string;      /* a value may have fewer bits */
    uint32_t first_word; /* of a writable one, among the model's `octet_words` */
    uint16_t bits;
    uint16_t data_type; /* its number in CiA 301 */
};

struct svl_parameter {
#ifndef SVL_LEAN_TABLES
    const char *key; /* as the vendor spells it */
    const char *name;
    const char *unit;
    const char *note;              /* why it is inert or missing; or the text of an SVL_TYPE_STR */
    const struct svl_shape *shape; /* or NULL */
    const uint32_t *factory_means; /* or NULL: the raw value that the default acts as */
#endif
    const struct svl_binding *bindings;
    const struct svl_parameter *original; /* or NULL; this row is a second address of its value */
    union {
        uint32_t minimum; /* it and the next two hold raw values; see svl_type_widen() */
#ifdef SVL_LEAN_TABLES
        const char *note; /* only the text of an SVL_TYPE_STR, which has no range */
#endif
    };
    uint32_t maximum;
    uint32_t factory;
    struct svl_view view;
    uint16_t index; /* of the first axis */
    uint16_t modbus;
    uint16_t flags;
    uint8_t sub;
    uint8_t binding_count;
    uint8_t type;
    uint8_t only_axis : 4; /* counted from 1: a shared row that speaks for that axis alone */
    uint8_t conditions : 4;
    uint8_t access : 2;
    uint8_t applies : 3;
    uint8_t effect : 2;
};

/* A setting that this family fixes, with no parameter for it. */
struct svl_constant {
    struct svl_binding binding;
    int32_t raw;
    uint8_t only_axis; /* counted from 1; 0: it holds for all */
};

/* For each level of rigidity, a raw value for each of some rows. */
struct svl_levels {
    const uint16_t *rows;
    const uint8_t *groups;  /* for each row, the bit of gain.automatic that it needs */
    const uint32_t *values; /* level by level */
    uint16_t row_count;
    uint16_t first;
    uint16_t count;
};

struct svl_modbus_traits {
    uint16_t axis_stride;
    bool walks;                /* a block runs from parameter to parameter, and skips the gaps */
    uint8_t bad_crc_exception; /* 0: silence, as the standard says */
    uint8_t wrong_state_exception;
};

struct svl_model {
    const char *name;
    const char *title;
    const char *based_on; /* the model whose tables it shares, or NULL */
    uint8_t axis_count;
    uint8_t input_count;
    uint8_t output_count;
    const char *input_prefix; /* "DI" names the terminals DI1, DI2, ... */
    const char *output_prefix;
    const char *input_names; /* or else NULL: a name for each, with spaces between */
    const char *output_names;
    uint16_t index_stride; /* from one axis's objects to the next one's */
    bool enables_at_rest;  /* an enable waits until the motor stands */
    int32_t password;
    struct svl_modbus_traits modbus;
    struct svl_ethercat_traits ethercat;
    struct svl_canopen_traits canopen;
    struct svl_sdo_traits sdo;
    struct svl_pdo_traits pdo;

    const struct svl_parameter *parameters;
    uint16_t parameter_count;
    uint32_t octet_words;      /* for the values of writable rows of SVL_TYPE_STR */
    const uint16_t *by_object; /* rows in the order of index and sub-index */
    uint16_t object_count;
    const uint16_t *by_register; /* rows in the order of Modbus address */
    uint16_t register_count;
    const struct svl_constant *constants;
    uint16_t constant_count;
    const struct svl_alarm *alarms;
    uint16_t alarm_count;
    const struct svl_pdo_exclusion *exclusions;
    uint16_t exclusion_count;
    struct svl_levels levels;
    const struct svl_hooks *hooks;        /* or NULL */
    const struct svl_panel_layout *panel; /* or NULL */

    /* A family with both buses has a descriptor for each, and its board picks one at power-on. */
    const struct svl_model *on_canopen; /* in the one for EtherCAT */
    uint16_t other_bus_rows;            /* that only the other one has; they share the storage */
};

/* For the ticks: in a build for one axis, the compiler then drops their loops. */
static inline unsigned svl_axis_count(const struct svl_model *model)
{
    return SVL_MAX_AXES == 1 ? 1 : model->axis_count;
}

/* What lean tables lack. Only a model that a host has imported has the last two. */
#ifdef SVL_LEAN_TABLES
#define SVL_UNLESS_LEAN(row, member, otherwise) ((void)(row), otherwise)
#else
#define SVL_UNLESS_LEAN(row, member, otherwise) ((row)->member)
#endif

static inline const char *svl_row_name(const struct svl_parameter *row)
{
    return SVL_UNLESS_LEAN(row, name, "");
}

static inline const char *svl_row_unit(const struct svl_parameter *row)
{
    return SVL_UNLESS_LEAN(row, unit, "");
}

static inline const struct svl_shape *svl_row_shape(const struct svl_parameter *row)
{
    return SVL_UNLESS_LEAN(row, shape, NULL);
}

static inline const uint32_t *svl_row_factory_means(const struct svl_parameter *row)
{
    return SVL_UNLESS_LEAN(row, factory_means, NULL);
}

static inline bool svl_row_is_signal(const struct svl_parameter *row)
{
    return row->binding_count > 0 && row->bindings->area == SVL_AREA_SIGNAL;
}

/* Only such a row has a default. */
static inline bool svl_row_has_own_value(const struct svl_parameter *row)
{
    return !svl_row_is_signal(row) && row->view.index == 0;
}

static inline bool svl_model_has_fault_for(const struct svl_model *model, enum svl_cause cause)
{
    for (size_t i = 0; i < model->alarm_count && cause != SVL_CAUSE_NONE; i++) {
        if (model->alarms[i].cause == cause && model->alarms[i].reaction != SVL_REACTION_WARN) {
            return true;
        }
    }
    return false;
}

static inline size_t svl_type_bytes(enum svl_type type)
{
    return type <= SVL_TYPE_I8 ? 1 : type <= SVL_TYPE_I16 ? 2 : 4;
}

/* The raw value that the low bits stand for, in this type. */
static inline int64_t svl_type_widen(enum svl_type type, uint32_t bits)
{
    switch (type) {
    case SVL_TYPE_U8:
        return (uint8_t)bits;
    case SVL_TYPE_I8:
        return (int8_t)bits;
    case SVL_TYPE_U16:
        return (uint16_t)bits;
    case SVL_TYPE_I16:
        return (int16_t)bits;
    case SVL_TYPE_I32:
        return (int32_t)bits;
    default:
        return bits;
    }
}

/* For generated tables: the compiler checks each path, and finds its place and its kind. */
// clang-format off
#define SVL_MEMBER(type, path)                                                                     \
    .offset = offsetof(type, path),                                                                \
    .kind = _Generic(((type *)0)->path, /* NOLINT(bugprone-macro-parentheses) */                   \
                     float: SVL_KIND_FLOAT, int32_t: SVL_KIND_INT, uint32_t: SVL_KIND_UNSIGNED,    \
                     bool: SVL_KIND_BOOL, int64_t: SVL_KIND_LONG)
// clang-format on
