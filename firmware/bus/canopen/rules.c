#include "firmware/bus/canopen/rules.h"

#include "firmware/bus/canopen/emcy.h"
#include "firmware/bus/canopen/error_control.h"
#include "firmware/bus/canopen/mapping.h"

enum {
    SYNC_COB_ID_INDEX = 0x1005,
    EMCY_COB_ID_INDEX = 0x1014,
    CONSUMER_INDEX = 0x1016,
    SYNC_OVERFLOW_INDEX = 0x1019,
};

enum {
    COB_ID_SUB = 1,
    TYPE_SUB = 2,
    INHIBIT_SUB = 3,
    SYNC_START_SUB = 6,
};

static const uint32_t EXTENDED_BITS = 0x3FFFF800;
static const uint32_t EMCY_RESERVED_BIT = 1u << 30;

/* For NMT, the default SDOs, error control, and what the standard reserves. */
static const struct {
    uint16_t first;
    uint16_t last;
} RESTRICTED[] = {{0x000, 0x07F}, {0x101, 0x180}, {0x581, 0x5FF},
                  {0x601, 0x67F}, {0x6E0, 0x6FF}, {0x701, 0x7FF}};

struct write {
    const struct svl_dictionary *dictionary;
    const struct svl_canopen_settings *settings;
    const struct svl_parameter *row;
    uint32_t value;
    bool is_preset;
};

static enum svl_refusal judge_identifier(const struct write *write, bool is_used)
{
    const uint32_t id = svl_cob_identifier(write->value);
    if ((write->value & EXTENDED_BITS) != 0) {
        return SVL_REFUSED_EXTENDED_ID;
    }
    const bool awaits_node_id = write->is_preset && id == svl_cob_identifier(write->row->factory);
    for (size_t i = 0; i < sizeof RESTRICTED / sizeof *RESTRICTED; i++) {
        if (is_used && !awaits_node_id && id >= RESTRICTED[i].first && id <= RESTRICTED[i].last) {
            return SVL_REFUSED_RESTRICTED_ID;
        }
    }
    return SVL_ACCEPTED;
}

static bool moves(const struct write *write, uint32_t present)
{
    return !write->is_preset && svl_cob_identifier(write->value) != svl_cob_identifier(present);
}

static enum svl_refusal judge_cob_id(const struct write *write, uint32_t present)
{
    const bool is_valid = svl_cob_is_valid(write->value);
    return is_valid && svl_cob_is_valid(present) && moves(write, present)
               ? SVL_REFUSED_WHILE_VALID
               : judge_identifier(write, is_valid);
}

static enum svl_refusal judge_sync_cob_id(const struct write *write)
{
    const uint32_t present = write->settings->sync_cob_id;
    return (write->value & present & SVL_COB_PRODUCES) != 0 && moves(write, present)
               ? SVL_REFUSED_WHILE_PRODUCING
               : judge_identifier(write, true);
}

static enum svl_refusal judge_sync_overflow(const struct write *write)
{
    if (write->value == 1) {
        return SVL_REFUSED_RESERVED_VALUE;
    }
    return !write->is_preset && write->settings->cycle_us != 0 ? SVL_REFUSED_WHILE_PERIOD_SET
                                                               : SVL_ACCEPTED;
}

static enum svl_refusal judge_consumer(const struct write *write)
{
    const uint8_t producer = svl_consumer_node(write->value);
    if (write->is_preset || producer == 0 || svl_consumer_ms(write->value) == 0) {
        return SVL_ACCEPTED;
    }
    for (unsigned i = 0; i < SVL_HEARTBEAT_CONSUMERS; i++) {
        const uint32_t other = write->settings->consumer[i];
        if (i + 1 != write->row->sub && svl_consumer_ms(other) != 0 &&
            svl_consumer_node(other) == producer) {
            return SVL_REFUSED_WATCHED_TWICE;
        }
    }
    return SVL_ACCEPTED;
}

static enum svl_refusal judge_pdo_parameter(const struct write *write,
                                            const struct svl_can_pdo_settings *pdo, bool sends)
{
    const bool takes_requests = sends && write->dictionary->model->canopen.remote_frames;
    const uint32_t first_other = takes_requests ? SVL_ON_REQUEST_AS_AT_SYNC : SVL_ON_MAKERS_EVENT;
    const bool is_locked = !write->is_preset && svl_cob_is_valid(pdo->cob_id);
    switch (write->row->sub) {
    case COB_ID_SUB:
        return judge_cob_id(write, pdo->cob_id);
    case TYPE_SUB:
        return write->value > SVL_LAST_SYNCHRONOUS_TYPE && write->value < first_other
                   ? SVL_REFUSED_RESERVED_VALUE
                   : SVL_ACCEPTED;
    case INHIBIT_SUB:
        return is_locked && (int32_t)write->value != pdo->inhibit_100us ? SVL_REFUSED_WHILE_VALID
                                                                        : SVL_ACCEPTED;
    case SYNC_START_SUB:
        return is_locked && (int32_t)write->value != pdo->sync_start ? SVL_REFUSED_WHILE_VALID
                                                                     : SVL_ACCEPTED;
    default:
        return SVL_ACCEPTED;
    }
}

static enum svl_refusal judge_mapping(const struct write *write,
                                      const struct svl_can_pdo_settings *pdo)
{
    if (!write->is_preset && svl_cob_is_valid(pdo->cob_id) &&
        !write->dictionary->model->canopen.remaps_while_valid) {
        return SVL_REFUSED_MAPPING_IN_USE;
    }
    /* A dummy is one of the data types BOOLEAN to UNSIGNED32, with that type's length. */
    static const uint8_t DUMMY_BITS[SVL_LAST_DUMMY_INDEX + 1] = {0, 1, 8, 16, 32, 8, 16, 32};
    const struct svl_mapped mapped = svl_mapped_of(write->value);
    return write->row->sub > 0 && svl_is_padding(mapped) && mapped.bits != DUMMY_BITS[mapped.index]
               ? SVL_REFUSED_MAPPED_LENGTH
               : SVL_ACCEPTED;
}

static enum svl_refusal judge_pdo(const struct write *write)
{
    const unsigned number = write->row->index % SVL_PDOS_EACH_WAY;
    const bool sends = write->row->index >= SVL_FIRST_TPDO_PARAMETER;
    const unsigned place = svl_can_pdo_place(&write->dictionary->model->canopen, sends, number);
    if (place >= SVL_CAN_PDOS) {
        return SVL_ACCEPTED;
    }
    switch (write->row->index - number) {
    case SVL_FIRST_RPDO_PARAMETER:
        return judge_pdo_parameter(write, &write->settings->rpdo[place], false);
    case SVL_FIRST_TPDO_PARAMETER:
        return judge_pdo_parameter(write, &write->settings->tpdo[place], true);
    case SVL_FIRST_RX_PDO:
        return judge_mapping(write, &write->settings->rpdo[place]);
    case SVL_FIRST_TX_PDO:
        return judge_mapping(write, &write->settings->tpdo[place]);
    default:
        return SVL_ACCEPTED;
    }
}

enum svl_refusal svl_canopen_judge_write(const struct svl_dictionary *dictionary,
                                         struct svl_entry entry, int64_t raw, bool is_preset)
{
    const struct write write = {dictionary, &dictionary->drive.canopen, entry.row, (uint32_t)raw,
                                is_preset};
    if (!dictionary->model->canopen.present) {
        return SVL_ACCEPTED;
    }
    switch (entry.row->index) {
    case SVL_ERROR_FIELD_INDEX: /* not left to the row's range, which has another abort code */
        return raw != 0 ? SVL_REFUSED_RESERVED_VALUE : SVL_ACCEPTED;
    case SYNC_COB_ID_INDEX:
        return judge_sync_cob_id(&write);
    case EMCY_COB_ID_INDEX:
        return (write.value & EMCY_RESERVED_BIT) != 0
                   ? SVL_REFUSED_RESERVED_VALUE
                   : judge_cob_id(&write, write.settings->emcy_cob_id);
    case CONSUMER_INDEX:
        return judge_consumer(&write);
    case SYNC_OVERFLOW_INDEX:
        return judge_sync_overflow(&write);
    default:
        return judge_pdo(&write);
    }
}
