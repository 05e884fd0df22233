/* The eight bytes of an SDO, as CiA 301 has them and CoE takes them over. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    SVL_SDO_INDEX_AT = 1,
    SVL_SDO_SUB_AT = 3,
    SVL_SDO_VALUE_AT = 4, /* of the data, the size or the abort code */
    SVL_SDO_BYTES = 8,
    SVL_EXPEDITED_BYTES = 4,
    SVL_SEGMENT_BYTES = 7, /* CoE may send more */
};

/* The parts of the first byte: of a transfer's first message, and then of a segment. */
enum {
    SVL_SDO_COMMAND_SHIFT = 5,
    SVL_SDO_HAS_SIZE = 0x01,
    SVL_SDO_EXPEDITED = 0x02,
    SVL_SDO_UNUSED_SHIFT = 2,
    SVL_SDO_UNUSED_MASK = 0x03,
    SVL_SDO_COMPLETE_ACCESS = 0x10, /* CoE only */

    SVL_SEGMENT_IS_LAST = 0x01,
    SVL_SEGMENT_UNUSED_SHIFT = 1,
    SVL_SEGMENT_UNUSED_MASK = 0x07,
    SVL_SEGMENT_TOGGLE = 0x10,
};

/* The top three bits of a request. CoE has no block transfers. */
enum svl_sdo_command {
    SVL_REQUEST_DOWNLOAD_SEGMENT,
    SVL_REQUEST_DOWNLOAD,
    SVL_REQUEST_UPLOAD,
    SVL_REQUEST_UPLOAD_SEGMENT,
    SVL_REQUEST_ABORT,
    SVL_REQUEST_BLOCK_UPLOAD,
    SVL_REQUEST_BLOCK_DOWNLOAD,
};

/* The first byte of an answer, without those parts. */
enum svl_sdo_response {
    SVL_SDO_SEGMENT_UPLOADED = 0x00,
    SVL_SDO_SEGMENT_DOWNLOADED = 0x20,
    SVL_SDO_UPLOADED = 0x40,
    SVL_SDO_DOWNLOADED = 0x60,
    SVL_SDO_ABORT_BYTE = 0x80,
};

static inline unsigned svl_sdo_command_of(const uint8_t *sdo)
{
    return sdo[0] >> SVL_SDO_COMMAND_SHIFT;
}

/* How many bytes of an expedited transfer hold its value, by what its first byte says. */
static inline size_t svl_sdo_expedited_size(const uint8_t *sdo)
{
    return SVL_EXPEDITED_BYTES - (sdo[0] >> SVL_SDO_UNUSED_SHIFT & SVL_SDO_UNUSED_MASK);
}
