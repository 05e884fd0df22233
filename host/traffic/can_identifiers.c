#include "host/traffic/can_identifiers.h"

int32_t svl_can_find_node(const struct svl_machine *machine, uint64_t id)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen && drive->dictionary.node_id == (id & SVL_CAN_NODE_ID_MASK)) {
            return (int32_t)i;
        }
    }
    return SVL_NO_DRIVE;
}

bool svl_can_is_emergency(const struct svl_machine *machine, const struct svl_bus_record *record)
{
    return record->drive != SVL_NO_DRIVE &&
           record->address ==
               svl_cob_identifier(
                   machine->nodes[record->drive].drive.settings->canopen.emcy_cob_id);
}

int svl_can_find_pdo(const struct svl_can_pdo_settings *pdos, uint64_t id)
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
        return svl_can_find_node(machine, record->request.bytes[1]);
    }
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen &&
            svl_can_find_pdo(drive->settings->canopen.rpdo, record->address) >= 0) {
            return (int32_t)i;
        }
    }
    return SVL_NO_DRIVE;
}
