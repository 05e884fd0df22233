#include "host/describe/data_types.h"

#include <strings.h>

#include "firmware/dictionary/objects.h"

/* The first of a size is the plain unsigned one, and the first of a number has its usual name. */
static const struct svl_data_type TYPES[] = {
    {"BOOL", "u8", SVL_DATA_BOOLEAN, 1, SVL_TYPE_U8, false},
    {"USINT", "u8", SVL_DATA_U8, 8, SVL_TYPE_U8, false},
    {"UINT", "u16", SVL_DATA_U16, 16, SVL_TYPE_U16, false},
    {"UINT24", "u24", 0x16, 24, SVL_TYPE_STR, false},
    {"UDINT", "u32", SVL_DATA_U32, 32, SVL_TYPE_U32, false},
    {"UINT40", "u40", 0x18, 40, SVL_TYPE_STR, false},
    {"UINT48", "u48", 0x19, 48, SVL_TYPE_STR, false},
    {"UINT56", "u56", 0x1A, 56, SVL_TYPE_STR, false},
    {"ULINT", "u64", 0x1B, 64, SVL_TYPE_STR, false},
    {"SINT", "i8", 0x02, 8, SVL_TYPE_I8, true},
    {"INT", "i16", 0x03, 16, SVL_TYPE_I16, true},
    {"INT24", "i24", 0x10, 24, SVL_TYPE_STR, true},
    {"DINT", "i32", 0x04, 32, SVL_TYPE_I32, true},
    {"INT40", "i40", 0x12, 40, SVL_TYPE_STR, true},
    {"INT48", "i48", 0x13, 48, SVL_TYPE_STR, true},
    {"INT56", "i56", 0x14, 56, SVL_TYPE_STR, true},
    {"LINT", "i64", 0x15, 64, SVL_TYPE_STR, true},
    {"REAL", "f32", 0x08, 32, SVL_TYPE_F32, true},
    {"LREAL", "f64", SVL_DATA_REAL64, 64, SVL_TYPE_STR, true},
    {"BIT1", "u8", 0x30, 1, SVL_TYPE_U8, false},
    {"BIT2", "u8", 0x31, 2, SVL_TYPE_U8, false},
    {"BIT3", "u8", 0x32, 3, SVL_TYPE_U8, false},
    {"BIT4", "u8", 0x33, 4, SVL_TYPE_U8, false},
    {"BIT5", "u8", 0x34, 5, SVL_TYPE_U8, false},
    {"BIT6", "u8", 0x35, 6, SVL_TYPE_U8, false},
    {"BIT7", "u8", 0x36, 7, SVL_TYPE_U8, false},
    {"BIT8", "u8", 0x37, 8, SVL_TYPE_U8, false},
    {"BITARR8", "u8", 0x2D, 8, SVL_TYPE_U8, false},
    {"BITARR16", "u16", 0x2E, 16, SVL_TYPE_U16, false},
    {"BITARR32", "u32", 0x2F, 32, SVL_TYPE_U32, false},
    {"BIT", "u8", SVL_DATA_BOOLEAN, 1, SVL_TYPE_U8, false},
    {"BYTE", "u8", SVL_DATA_U8, 8, SVL_TYPE_U8, false},
    {"WORD", "u16", SVL_DATA_U16, 16, SVL_TYPE_U16, false},
    {"DWORD", "u32", SVL_DATA_U32, 32, SVL_TYPE_U32, false},
    {"FLOAT", "f32", 0x08, 32, SVL_TYPE_F32, true},
    {"TIME_OF_DAY", "u48", 0x0C, 48, SVL_TYPE_STR, false},
    {"TIME_DIFFERENCE", "u48", 0x0D, 48, SVL_TYPE_STR, false},
    {NULL, "str", SVL_DATA_TEXT, 0, SVL_TYPE_STR, false},
    {NULL, "octets", SVL_DATA_OCTETS, 0, SVL_TYPE_STR, false},
    {NULL, "octets", 0x0B, 0, SVL_TYPE_STR, false},
    {NULL, "octets", SVL_DATA_DOMAIN, 0, SVL_TYPE_STR, false},
    {0},
};

const struct svl_data_type *svl_data_type_numbered(uint32_t number)
{
    const struct svl_data_type *type = TYPES;
    while (type->name != NULL && type->number != number) {
        type++;
    }
    return type->name != NULL ? type : NULL;
}

const struct svl_data_type *svl_data_type_named(const char *esi_name)
{
    const struct svl_data_type *type = TYPES;
    while (type->esi_name != NULL && strcasecmp(type->esi_name, esi_name) != 0) {
        type++;
    }
    return type->esi_name != NULL ? type : NULL;
}

const struct svl_data_type *svl_data_type_sized(uint32_t bits)
{
    const struct svl_data_type *type = TYPES;
    while (type->bits != 0 && type->bits != bits) {
        type++;
    }
    return type->bits != 0 ? type : svl_data_type_numbered(SVL_DATA_OCTETS);
}

const struct svl_data_type *svl_data_type_of(const struct svl_parameter *row)
{
    return svl_data_type_numbered(svl_row_data_type(row));
}
