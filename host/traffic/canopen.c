/* CAN traffic: SDO requests paired with their replies, and every other frame by itself. */
#include "host/words/canopen.h"
#include "firmware/bus/bits.h"
#include "host/traffic/sdo.h"
#include "host/traffic/taps.h"

enum {
    CONTROLWORD_INDEX = 0x6040,
    NODE_ID_MASK = 0x7F,
    GUARD_TOGGLE = 0x80,
    BLOCK_ENDED_BYTE = 0xA1, /* from whoever has received the blocks */
};

/* Whether the identifier is this base plus a node id. */
static bool is_of_node(uint64_t id, uint32_t base)
{
    return id > base && id <= base + SVL_HIGHEST_NODE_ID;
}

static uint64_t address_of(const struct svl_can_frame *frame)
{
    return frame->id | (frame->remote ? SVL_RECORD_REMOTE : 0) |
           (frame->extended ? SVL_RECORD_EXTENDED : 0);
}

static int32_t find_node(const struct svl_machine *machine, uint64_t id)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen && drive->dictionary.node_id == (id & NODE_ID_MASK)) {
            return (int32_t)i;
        }
    }
    return SVL_NO_DRIVE;
}

static int32_t find_sender(const struct svl_machine *machine, const void *sender)
{
    const uintptr_t place =
        ((uintptr_t)sender - (uintptr_t)machine->nodes) / sizeof *machine->nodes;
    return place < machine->node_count ? (int32_t)place : SVL_NO_DRIVE;
}

bool svl_tap_is_sdo_reply(const struct svl_can_frame *frame)
{
    return is_of_node(address_of(frame), SVL_SDO_REPLY_ID);
}

/* The frames of a block begin with a sequence number, which would be mistaken for a command. */
static bool take_block_frame(struct svl_traffic *traffic, struct svl_bus_record *record)
{
    struct svl_dialogue *dialogue = &traffic->dialogues[record->drive];
    const uint8_t first = record->request.bytes[0];
    const bool is_in_block = dialogue->block_ender != 0 && first != SVL_SDO_ABORT_BYTE;
    if (!is_in_block || (record->address == dialogue->block_ender && first == BLOCK_ENDED_BYTE)) {
        dialogue->block_ender = 0;
    }
    if (is_in_block) {
        record->kind = SVL_RECORD_CAN_BLOCK;
        svl_traffic_add(traffic, record);
    }
    return is_in_block;
}

static void take_sdo_reply(struct svl_traffic *traffic, struct svl_bus_record *record)
{
    struct svl_dialogue *dialogue = &traffic->dialogues[record->drive];
    const unsigned asked = dialogue->record.request.bytes[0] >> SVL_SDO_COMMAND_SHIFT;
    const uint32_t id = (uint32_t)record->address;
    if (!svl_traffic_answer(traffic, record->drive, record->request.bytes, record->request.size)) {
        svl_traffic_add(traffic, &(struct svl_bus_record){.kind = SVL_RECORD_CAN_SDO,
                                                          .drive = record->drive,
                                                          .reply = record->request});
    } else if (asked >= SVL_REQUEST_BLOCK_UPLOAD &&
               record->request.bytes[0] != SVL_SDO_ABORT_BYTE) {
        const bool drive_receives = asked == SVL_REQUEST_BLOCK_DOWNLOAD;
        dialogue->block_ender = drive_receives ? id : SVL_SDO_REQUEST_ID + (id & NODE_ID_MASK);
    }
}

static void take_sdo_request(struct svl_traffic *traffic, struct svl_bus_record *record)
{
    const uint64_t node_id = record->address & NODE_ID_MASK;
    record->kind = SVL_RECORD_CAN_SDO;
    svl_sdo_classify(record->request.bytes, record);
    record->address |= node_id << 32;
    if (record->drive == SVL_NO_DRIVE || record->request.bytes[0] == SVL_SDO_ABORT_BYTE) {
        svl_traffic_add(traffic, record);
    } else {
        svl_traffic_ask(traffic, record);
    }
}

static bool is_emergency(const struct svl_machine *machine, const struct svl_bus_record *record)
{
    return record->drive != SVL_NO_DRIVE &&
           record->address ==
               svl_cob_identifier(
                   machine->nodes[record->drive].drive.settings->canopen.emcy_cob_id);
}

static enum svl_fold fold_of(const struct svl_machine *machine, const struct svl_bus_record *record)
{
    if (record->address == SVL_NMT_ID || is_emergency(machine, record)) {
        return SVL_FOLD_NEVER;
    }
    return is_of_node(record->address, SVL_HEARTBEAT_ID) ? SVL_FOLD_IF_SAME : SVL_FOLD_CYCLIC;
}

/* Counted from 0; or -1. */
static int find_pdo(const struct svl_can_pdo_settings *pdos, uint64_t id)
{
    for (int i = 0; i < SVL_CAN_PDOS; i++) {
        if (svl_cob_is_in_use(pdos[i].cob_id) && svl_cob_identifier(pdos[i].cob_id) == id) {
            return i;
        }
    }
    return -1;
}

int32_t svl_record_owner(const struct svl_machine *machine, const struct svl_bus_record *record)
{
    if (record->kind != SVL_RECORD_CAN_FRAME || record->drive != SVL_NO_DRIVE) {
        return record->drive;
    }
    if (record->address == SVL_NMT_ID && record->request.bytes[1] != 0) {
        return find_node(machine, record->request.bytes[1]);
    }
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen && find_pdo(drive->settings->canopen.rpdo, record->address) >= 0) {
            return (int32_t)i;
        }
    }
    return SVL_NO_DRIVE;
}

/* Those of every axis in the frame, mixed; 0 if it is no RPDO. */
static uint32_t controlwords_of(const struct svl_machine *machine,
                                const struct svl_bus_record *record)
{
    const int32_t owner = svl_record_owner(machine, record);
    if (record->drive != SVL_NO_DRIVE || owner == SVL_NO_DRIVE || record->address == SVL_NMT_ID) {
        return 0;
    }
    const struct svl_drive *drive = &machine->nodes[owner].drive;
    const int number = find_pdo(drive->settings->canopen.rpdo, record->address);
    const struct svl_pdo_plan *plan = &drive->canopen->rpdos[number].mapping.plan;
    uint32_t mixed = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const struct svl_pdo_slot *slot = &plan->slots[i];
        if (slot->entry.row != NULL && slot->entry.row->index == CONTROLWORD_INDEX) {
            mixed = (mixed << 8 | mixed >> 24) ^
                    svl_get_bits(record->request.bytes, slot->first_bit, slot->bits);
        }
    }
    return mixed;
}

void svl_tap_can(struct svl_traffic *traffic, const struct svl_can_passage *passage)
{
    if (traffic == NULL) {
        return;
    }
    const struct svl_can_frame *frame = &passage->frame;
    const uint64_t id = address_of(frame);
    const bool asks = is_of_node(id, SVL_SDO_REQUEST_ID);
    struct svl_bus_record record = {
        .kind = SVL_RECORD_CAN_FRAME,
        .drive =
            asks ? find_node(traffic->machine, id) : find_sender(traffic->machine, passage->sender),
        .address = id,
    };
    record.fold = fold_of(traffic->machine, &record);
    svl_payload_set(&record.request, frame->data, frame->remote ? 0 : frame->size);
    if (is_of_node(id, SVL_HEARTBEAT_ID) && (frame->data[0] & GUARD_TOGGLE) != 0) {
        record.address |= SVL_RECORD_TOGGLED;
    }
    const bool has_drive = record.drive != SVL_NO_DRIVE;
    const bool answers = has_drive && svl_tap_is_sdo_reply(frame);
    if ((asks || answers) && has_drive && take_block_frame(traffic, &record)) {
        return;
    }
    if (asks) {
        take_sdo_request(traffic, &record);
    } else if (answers) {
        take_sdo_reply(traffic, &record);
    } else {
        record.controlwords = controlwords_of(traffic->machine, &record);
        svl_traffic_add(traffic, &record);
    }
}

static bool decode_pdo(const struct svl_drive *drive, const struct svl_bus_record *record,
                       struct svl_decoded *decoded)
{
    const struct svl_canopen_settings *settings = &drive->settings->canopen;
    const bool is_sent = record->drive != SVL_NO_DRIVE;
    const int number = find_pdo(is_sent ? settings->tpdo : settings->rpdo, record->address);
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
    const unsigned node_id = record->address & NODE_ID_MASK;
    const enum svl_nmt_state state = record->request.bytes[0] & ~GUARD_TOGGLE;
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
    } else if (is_of_node(id & ~(SVL_RECORD_REMOTE | SVL_RECORD_TOGGLED), SVL_HEARTBEAT_ID)) {
        decoded->service = svl_words_format(id > UINT32_MAX ? "guarding" : "heartbeat");
        decoded->summary = heartbeat_words(record);
    } else if (is_emergency(machine, record)) {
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
