#include "host/client/aborts.h"

#include "firmware/bus/sdo.h"

/* Those of CiA 301 that a real drive may send, and that our firmware has no use for. */
enum {
    ABORT_INTERNAL_CLASH = 0x06040047,
    ABORT_MAXIMUM_BELOW_MINIMUM = 0x06090036,
    ABORT_NO_CONNECTION = 0x060A0023,
    ABORT_GENERAL = 0x08000000,
    ABORT_NO_DICTIONARY = 0x08000023,
};

static const struct {
    uint32_t code;
    const char *meaning;
} MEANINGS[] = {
    {SVL_ABORT_TOGGLE, "the toggle bit did not alternate"},
    {SVL_ABORT_TIMEOUT, "the transfer timed out"},
    {SVL_ABORT_COMMAND, "the drive lacks that service"},
    {SVL_ABORT_BLOCK_SIZE, "the block size is not valid"},
    {SVL_ABORT_SEQUENCE, "the sequence number is not valid"},
    {SVL_ABORT_CHECKSUM, "the checksum is wrong"},
    {SVL_ABORT_NO_MEMORY, "the drive is out of memory"},
    {SVL_ABORT_ACCESS, "the object does not allow that access now"},
    {SVL_ABORT_WRITE_ONLY, "the object is write-only"},
    {SVL_ABORT_READ_ONLY, "the object is read-only"},
    {SVL_ABORT_COUNT_NOT_ZERO, "sub-index 0 must be zero first"},
    {SVL_ABORT_IN_RX_PDO, "the object is mapped in a running RxPDO"},
    {SVL_ABORT_NO_OBJECT, "there is no such object"},
    {SVL_ABORT_NOT_MAPPABLE, "the object cannot be mapped like that"},
    {SVL_ABORT_PDO_TOO_LONG, "the PDO would be too long"},
    {SVL_ABORT_INCOMPATIBLE, "it clashes with another parameter"},
    {ABORT_INTERNAL_CLASH, "it clashes with something inside the drive"},
    {SVL_ABORT_HARDWARE, "the drive's storage has failed"},
    {SVL_ABORT_LENGTH, "the length is wrong"},
    {SVL_ABORT_TOO_LONG, "the data are too long"},
    {SVL_ABORT_TOO_SHORT, "the data are too short"},
    {SVL_ABORT_NO_SUB, "there is no such sub-index"},
    {SVL_ABORT_VALUE, "the value is not valid"},
    {SVL_ABORT_TOO_HIGH, "the value is too high"},
    {SVL_ABORT_TOO_LOW, "the value is too low"},
    {ABORT_MAXIMUM_BELOW_MINIMUM, "the maximum would be below the minimum"},
    {ABORT_NO_CONNECTION, "the drive has no SDO connection to spare"},
    {ABORT_GENERAL, "a general error"},
    {SVL_ABORT_NOT_STORED, "the drive cannot take or store it"},
    {SVL_ABORT_LOCAL_CONTROL, "it is under local control"},
    {SVL_ABORT_STATE, "the drive's present state forbids it"},
    {ABORT_NO_DICTIONARY, "the drive has no object dictionary"},
    {SVL_ABORT_NO_DATA, "there are no data"},
};

const char *svl_abort_meaning(uint32_t code)
{
    for (size_t i = 0; i < sizeof MEANINGS / sizeof *MEANINGS; i++) {
        if (MEANINGS[i].code == code) {
            return MEANINGS[i].meaning;
        }
    }
    return "which CiA 301 does not explain";
}
