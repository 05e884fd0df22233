/* CAN frames into records: SDO requests paired with their replies, and every other by itself. */
#include "host/traffic/taps.h"

#include "firmware/bus/bits.h"
#include "host/traffic/can_identifiers.h"
#include "host/traffic/sdo.h"

enum {
    CONTROLWORD_INDEX = 0x6040,
    BLOCK_ENDED_BYTE = 0xA1, /* from whoever has received the blocks */
};

static uint64_t address_of(const struct svl_can_frame *frame)
{
    return frame->id | (frame->remote ? SVL_RECORD_REMOTE : 0) |
           (frame->extended ? SVL_RECORD_EXTENDED : 0);
}

static int32_t find_sender(const struct svl_machine *machine, const void *sender)
{
    const uintptr_t place =
        ((uintptr_t)sender - (uintptr_t)machine->nodes) / sizeof *machine->nodes;
    return place < machine->node_count ? (int32_t)place : SVL_NO_DRIVE;
}

bool svl_tap_is_sdo_reply(const struct svl_can_frame *frame)
{
    return svl_can_is_of_node(address_of(frame), SVL_SDO_REPLY_ID);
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
    const unsigned asked = svl_sdo_command_of(dialogue->record.request.bytes);
    const uint32_t id = (uint32_t)record->address;
    if (!svl_traffic_answer(traffic, record->drive, record->request.bytes, record->request.size)) {
        svl_traffic_add(traffic, &(struct svl_bus_record){.kind = SVL_RECORD_CAN_SDO,
                                                          .drive = record->drive,
                                                          .reply = record->request});
    } else if (asked >= SVL_REQUEST_BLOCK_UPLOAD &&
               record->request.bytes[0] != SVL_SDO_ABORT_BYTE) {
        const bool drive_receives = asked == SVL_REQUEST_BLOCK_DOWNLOAD;
        dialogue->block_ender =
            drive_receives ? id : SVL_SDO_REQUEST_ID + (id & SVL_CAN_NODE_ID_MASK);
    }
}

static void take_sdo_request(struct svl_traffic *traffic, struct svl_bus_record *record)
{
    const uint64_t node_id = record->address & SVL_CAN_NODE_ID_MASK;
    record->kind = SVL_RECORD_CAN_SDO;
    svl_sdo_classify(record->request.bytes, record);
    record->address |= node_id << 32;
    if (record->drive == SVL_NO_DRIVE || record->request.bytes[0] == SVL_SDO_ABORT_BYTE) {
        svl_traffic_add(traffic, record);
    } else {
        svl_traffic_ask(traffic, record);
    }
}

static enum svl_fold fold_of(const struct svl_machine *machine, const struct svl_bus_record *record)
{
    if (record->address == SVL_NMT_ID || svl_can_is_emergency(machine, record)) {
        return SVL_FOLD_NEVER;
    }
    return svl_can_is_of_node(record->address, SVL_HEARTBEAT_ID) ? SVL_FOLD_IF_SAME
                                                                 : SVL_FOLD_CYCLIC;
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
    const int number = svl_can_find_pdo(drive->settings->canopen.rpdo, record->address);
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
    const bool asks = svl_can_is_of_node(id, SVL_SDO_REQUEST_ID);
    struct svl_bus_record record = {
        .kind = SVL_RECORD_CAN_FRAME,
        .drive = asks ? svl_can_find_node(traffic->machine, id)
                      : find_sender(traffic->machine, passage->sender),
        .address = id,
    };
    record.fold = fold_of(traffic->machine, &record);
    svl_payload_set(&record.request, frame->data, frame->remote ? 0 : frame->size);
    if (svl_can_is_of_node(id, SVL_HEARTBEAT_ID) && (frame->data[0] & SVL_CAN_GUARD_TOGGLE) != 0) {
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
