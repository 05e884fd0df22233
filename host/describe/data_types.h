/* The data types of CiA 301 and ETG.1020: their numbers, sizes and names. */
#pragma once

#include "firmware/base/model.h"

enum {
    SVL_DATA_BOOLEAN = 0x01,
    SVL_DATA_U8 = 0x05,
    SVL_DATA_U16 = 0x06,
    SVL_DATA_U32 = 0x07,
    SVL_DATA_TEXT = 0x09,
    SVL_DATA_OCTETS = 0x0A,
    SVL_DATA_DOMAIN = 0x0F,
    SVL_DATA_REAL64 = 0x11,
};

struct svl_data_type {
    const char *esi_name; /* NULL: an ESI has no plain name for it */
    const char *name;     /* as `params list` spells it */
    uint16_t number;
    uint8_t bits; /* 0: a string, of any length */
    uint8_t type; /* the enum svl_type of a row that holds it */
    bool is_signed;
};

/* NULL if there is none. */
const struct svl_data_type *svl_data_type_numbered(uint32_t number);
const struct svl_data_type *svl_data_type_named(const char *esi_name);

/* The unsigned type of this size, or else an octet string. */
const struct svl_data_type *svl_data_type_sized(uint32_t bits);

const struct svl_data_type *svl_data_type_of(const struct svl_parameter *row);
