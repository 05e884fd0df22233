/* An SDO on the wire, for the host's clients and decoders: CiA 301, and its wrapping in CoE. */
#pragma once

#include "firmware/base/bytes.h"
#include "firmware/bus/canopen/sdo_transfer.h"
#include "firmware/bus/ethercat/mailbox.h"

enum {
    SVL_SDO_BYTES = 8, /* on CAN; a mailbox may hold more */
    SVL_SDO_INDEX_AT = 1,
    SVL_SDO_SUB_AT = 3,
    SVL_SDO_EXPEDITED_BYTES = SVL_SDO_BYTES - SVL_SDO_VALUE_AT,
};

/* The first byte, below its command. */
enum {
    /* Where a transfer begins. */
    SVL_SDO_SIZE_IS_GIVEN = 0x01,
    SVL_SDO_EXPEDITED = 0x02,
    SVL_SDO_UNUSED_SHIFT = 2,
    SVL_SDO_UNUSED_MASK = 0x03,
    SVL_SDO_COMPLETE_ACCESS = 0x10,

    /* In a segment. */
    SVL_SDO_LAST_SEGMENT = 0x01,
    SVL_SDO_SEGMENT_UNUSED_SHIFT = 1,
    SVL_SDO_SEGMENT_UNUSED_MASK = 0x07,
    SVL_SDO_TOGGLE = 0x10,
};

static inline unsigned svl_sdo_command_of(const uint8_t *sdo)
{
    return sdo[0] >> SVL_SDO_COMMAND_SHIFT;
}

/* How many bytes of an expedited transfer hold its value, by what its first byte says. */
static inline size_t svl_sdo_expedited_size(const uint8_t *sdo)
{
    return SVL_SDO_EXPEDITED_BYTES - (sdo[0] >> SVL_SDO_UNUSED_SHIFT & SVL_SDO_UNUSED_MASK);
}

/* A letter in an EtherCAT mailbox. It starts with the length of what follows its header. */
enum {
    SVL_LETTER_TYPE_AT = 5,
    SVL_LETTER_TYPE_MASK = 0x0F,
    SVL_LETTER_TYPE_ERROR = 0,
    SVL_LETTER_TYPE_COE = 3,
    SVL_LETTER_BODY_AT = SVL_MAILBOX_HEADER_BYTES + SVL_COE_HEADER_BYTES,
};

/* Without the padding that fills the mailbox. */
static inline size_t svl_letter_size(const uint8_t *letter)
{
    return SVL_MAILBOX_HEADER_BYTES + (size_t)svl_get_le16(letter);
}

static inline unsigned svl_letter_type(const uint8_t *letter)
{
    return letter[SVL_LETTER_TYPE_AT] & SVL_LETTER_TYPE_MASK;
}

/* Its enum svl_coe_service, or 0 if the letter is not CoE. */
static inline unsigned svl_letter_service(const uint8_t *letter)
{
    return svl_letter_type(letter) == SVL_LETTER_TYPE_COE
               ? svl_get_le16(letter + SVL_MAILBOX_HEADER_BYTES) >> SVL_COE_SERVICE_SHIFT
               : 0;
}
