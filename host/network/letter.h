/* A letter in an EtherCAT mailbox, for the host's clients and decoders. */
#pragma once

#include "firmware/base/bytes.h"
#include "firmware/bus/ethercat/mailbox.h"

/* It starts with the length of what follows its header. */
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
