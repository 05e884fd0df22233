/* CAN records in words: PDOs, the network's own services, and SDOs. */
#include "host/traffic/decode.h"

#include "firmware/bus/bits.h"
#include "host/traffic/can_identifiers.h"
#include "host/traffic/sdo.h"
#include "host/words/canopen.h"

static bool decode_pdo(const struct svl_drive *drive, const struct svl_bus_record *record,
                       struct svl_decoded *decoded)
{
    const struct svl_canopen_settings *settings = &drive->settings->canopen;
    const bool is_sent = record->drive != SVL_NO_DRIVE;
    const int number = svl_can_find_pdo(is_sent ? settings->tpdo : settings->rpdo, record->address);
    if (number < 0 || !drive->has_canopen) {
        return false;
    }
    const struct svl_pdo_plan *plan = is_sent ? &drive->canopen->tpdos[number].mapping.plan
                                              : &drive->canopen->rpdos[number].mapping.plan;
    for (size_t i = 0; i < plan->count; i++) {
        const struct svl_pdo_slot *slot = &plan->slots[i];
        if (slot->first_bit + slot->bits <= 8 * record->request.size) {
            svl_decoded_add(decoded, slot->entry,
                            svl_get_bits(record->request.bytes, slot->first_bit, slot->bits));
        }
    }
    decoded->service = svl_words_format("%cPDO %d", is_sent ? 'T' : 'R', number + 1);
    decoded->summary = svl_words_format("%03Xh", (unsigned)record->address);
    return true;
}

static struct svl_words nmt_words(const uint8_t *bytes)
{
    static const char *const COMMANDS[UINT8_MAX + 1] = {
        [SVL_NMT_START] = "start",
        [SVL_NMT_STOP] = "stop",
        [SVL_NMT_ENTER_PRE_OPERATIONAL] = "enter pre-operational",
        [SVL_NMT_RESET_NODE] = "reset",
        [SVL_NMT_RESET_COMMUNICATION] = "reset the communication",
    };
    const char *command = COMMANDS[bytes[0]] != NULL ? COMMANDS[bytes[0]] : "an unknown command";
    return bytes[1] == 0 ? svl_words_format("%s, all nodes", command)
                         : svl_words_format("%s, node %u", command, bytes[1]);
}

static struct svl_words heartbeat_words(const struct svl_bus_record *record)
{
    const unsigned node_id = record->address & SVL_CAN_NODE_ID_MASK;
    const enum svl_nmt_state state = record->request.bytes[0] & ~SVL_CAN_GUARD_TOGGLE;
    if ((record->address & SVL_RECORD_REMOTE) != 0) {
        return svl_words_format("ask node %u for its state", node_id);
    }
    return state == SVL_NMT_INITIALISING
               ? svl_words_format("node %u has booted", node_id)
               : svl_words_format("node %u is %s", node_id, svl_nmt_state_name(state));
}

static bool is_sync(const struct svl_machine *machine, uint64_t id)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen && svl_cob_identifier(drive->settings->canopen.sync_cob_id) == id) {
            return true;
        }
    }
    return false;
}

static void decode_frame(const struct svl_machine *machine, const struct svl_bus_record *record,
                         struct svl_decoded *decoded)
{
    const uint64_t id = record->address;
    const bool has_drive = decoded->drive != SVL_NO_DRIVE;
    if (id == SVL_NMT_ID) {
        decoded->service = svl_words_format("NMT");
        decoded->summary = nmt_words(record->request.bytes);
    } else if (svl_can_is_of_node(id & ~(SVL_RECORD_REMOTE | SVL_RECORD_TOGGLED),
                                  SVL_HEARTBEAT_ID)) {
        decoded->service = svl_words_format(id > UINT32_MAX ? "guarding" : "heartbeat");
        decoded->summary = heartbeat_words(record);
    } else if (svl_can_is_emergency(machine, record)) {
        svl_decode_emergency(machine->nodes[record->drive].model, record->request.bytes, decoded);
    } else if (!has_drive || !decode_pdo(&machine->nodes[decoded->drive].drive, record, decoded)) {
        decoded->service = svl_words_format(is_sync(machine, id) ? "SYNC" : "frame");
        decoded->summary = svl_words_format("%03Xh%s", (unsigned)id,
                                            (id & SVL_RECORD_REMOTE) != 0 ? ", remote" : "");
    }
}

void svl_decode_can(const struct svl_machine *machine, const struct svl_bus_record *record,
                    struct svl_decoded *decoded)
{
    decoded->bus = "CANopen";
    if (record->kind == SVL_RECORD_CAN_SDO) {
        const bool has_drive = record->drive != SVL_NO_DRIVE;
        svl_decode_sdo(has_drive ? machine->nodes[record->drive].model : NULL,
                       (struct svl_sdo_frame){record->request.bytes, record->request.size},
                       (struct svl_sdo_frame){record->reply.bytes, record->reply.size}, decoded);
    } else if (record->kind == SVL_RECORD_CAN_BLOCK) {
        decoded->service = svl_words_format("SDO");
        decoded->summary =
            svl_words_format("%03Xh, within a block transfer", (unsigned)record->address);
    } else {
        decode_frame(machine, record, decoded);
    }
}
