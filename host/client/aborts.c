#include "host/client/aborts.h"

#include "firmware/bus/sdo.h"

static const struct {
    enum svl_abort code;
    const char *meaning;
} MEANINGS[] = {
    {SVL_ABORT_TOGGLE, "the toggle bit did not alternate"},
    {SVL_ABORT_TIMEOUT, "the transfer timed out"},
    {SVL_ABORT_COMMAND, "the drive lacks that service"},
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
    {SVL_ABORT_HARDWARE, "the drive's storage has failed"},
    {SVL_ABORT_LENGTH, "the length is wrong"},
    {SVL_ABORT_TOO_LONG, "the data are too long"},
    {SVL_ABORT_TOO_SHORT, "the data are too short"},
    {SVL_ABORT_NO_SUB, "there is no such sub-index"},
    {SVL_ABORT_VALUE, "the value is not valid"},
    {SVL_ABORT_TOO_HIGH, "the value is too high"},
    {SVL_ABORT_TOO_LOW, "the value is too low"},
    {SVL_ABORT_NOT_STORED, "the drive cannot take or store it"},
    {SVL_ABORT_LOCAL_CONTROL, "it is under local control"},
    {SVL_ABORT_STATE, "the drive's present state forbids it"},
    {SVL_ABORT_NO_DATA, "there are no data"},
};

const char *svl_abort_meaning(uint32_t code)
{
    for (size_t i = 0; i < sizeof MEANINGS / sizeof *MEANINGS; i++) {
        if ((uint32_t)MEANINGS[i].code == code) {
            return MEANINGS[i].meaning;
        }
    }
    return "which CiA 301 does not explain";
}
