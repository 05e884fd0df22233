/* Whose a CAN identifier is, by the node ids and COB-IDs that the drives have now. */
#pragma once

#include "host/traffic/traffic.h"

enum {
    SVL_CAN_NODE_ID_MASK = 0x7F,
    SVL_CAN_GUARD_TOGGLE = 0x80, /* in the state that answers node guarding */
};

/* Whether the identifier is this base plus a node id. */
static inline bool svl_can_is_of_node(uint64_t id, uint32_t base)
{
    return id > base && id <= base + SVL_HIGHEST_NODE_ID;
}

/* The drive with the node id that is in the identifier's low bits, or SVL_NO_DRIVE. */
int32_t svl_can_find_node(const struct svl_machine *machine, uint64_t id);

/* The PDO that uses the identifier, counted from 0; or -1. */
int svl_can_find_pdo(const struct svl_can_pdo_settings *pdos, uint64_t id);

bool svl_can_is_emergency(const struct svl_machine *machine, const struct svl_bus_record *record);

/* The drive whose record it is. That of a PDO from the master is not known until one asks. */
int32_t svl_record_owner(const struct svl_machine *machine, const struct svl_bus_record *record);
