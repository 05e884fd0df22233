/* Mending an EDS's PDOs and COB-IDs. */
#include "firmware/bus/canopen/mapping.h"
#include "host/import/mend.h"
#include "host/import/standard.h"

enum {
    SYNC_INDEX = 0x1005,
    EMCY_INDEX = 0x1014,
    SDO_SERVER_INDEX = 0x1200,
    COB_ID_SUB = 1,
    TYPE_SUB = 2,
    COB_ID_STRIDE = 0x100,
};

static const uint16_t FIRST_PARAMETERS[] = {
    [SVL_RX] = SVL_FIRST_RPDO_PARAMETER, [SVL_TX] = SVL_FIRST_TPDO_PARAMETER};

/* One that is the predefined identifier follows the node id, whether or not the file says so. */
static void mend_cob_id(struct svl_device *device, struct svl_member *member, uint32_t predefined)
{
    if (member == NULL) {
        return;
    }
    svl_member_retype(member, svl_data_type_numbered(SVL_DATA_U32));
    member->minimum = member->maximum = (struct svl_given){0};
    const uint32_t given = (uint32_t)member->factory.raw;
    const uint32_t surplus = svl_cob_identifier(given) - predefined;
    if (given == 0) {
        member->factory = svl_given(predefined != 0 ? predefined : SVL_COB_NOT_VALID);
        member->flags =
            (member->flags & ~SVL_PLUS_NODE_ID) | (predefined != 0 ? SVL_PLUS_NODE_ID : 0);
    } else if (predefined != 0 && (member->flags & SVL_PLUS_NODE_ID) == 0 &&
               (surplus == 0 || surplus == device->canopen.node_id.raw)) {
        member->factory = svl_given(given - surplus);
        member->flags |= SVL_PLUS_NODE_ID;
    }
}

/* Returns whether the drive has room for it. */
static bool give_place(struct svl_device *device, enum svl_direction direction, unsigned number)
{
    struct svl_canopen_traits *traits = &device->model.canopen;
    if (number >= SVL_PREDEFINED_PDOS && traits->further_count[direction] < SVL_FURTHER_PDOS) {
        traits->further_pdos[direction][traits->further_count[direction]++] = (uint16_t)number;
    }
    return svl_can_pdo_place(traits, direction, number) < SVL_CAN_PDOS;
}

static void mend_pdo(struct svl_device *device, enum svl_direction direction, unsigned number)
{
    const uint16_t index = (uint16_t)(FIRST_PARAMETERS[direction] + number);
    struct svl_object *mapping = device->objects[index + SVL_PDOS_EACH_WAY];
    if (mapping != NULL) {
        svl_mend_mapping(device, mapping, 8 * SVL_CAN_DATA_BYTES);
    }
    const bool is_implied = number < device->canopen.implicit_pdos[direction];
    if (device->objects[index] == NULL && mapping == NULL && !is_implied) {
        return;
    }
    if (mapping == NULL) {
        mapping = svl_device_object(device, index + SVL_PDOS_EACH_WAY, "PDO mapping parameter",
                                    SVL_OBJECT_RECORD);
        svl_mend_list(device, mapping, SVL_DATA_U32, SVL_MOST_MAPPED);
        svl_open_list(mapping);
        mapping->members[0]->factory = svl_given(0);
    }
    if (svl_device_member(device, index, COB_ID_SUB) == NULL) {
        svl_assume(device, mapping->line, "a PDO has no COB-ID in %04Xh: the predefined one",
                   index);
    }
    struct svl_member *cob_id = svl_add_standard_member(device, index, COB_ID_SUB);
    const uint32_t first_id =
        svl_cob_identifier(svl_standard_row(device, index, COB_ID_SUB)->factory);
    mend_cob_id(device, cob_id,
                number < SVL_PREDEFINED_PDOS ? first_id + number * COB_ID_STRIDE : 0);
    struct svl_member *type = svl_add_standard_member(device, index, TYPE_SUB);
    type->factory = type->factory.is_given ? type->factory : svl_given(SVL_ON_PROFILE_EVENT);

    /* A PDO that cannot be switched off must be remapped as it runs. */
    if (cob_id->access == SVL_ACCESS_RO && mapping->members[0]->access != SVL_ACCESS_RO) {
        device->model.canopen.remaps_while_valid = true;
    }
    if (!give_place(device, direction, number)) {
        svl_assume(device, mapping->line, "%d PDOs each way work, and %04Xh is only stored",
                   SVL_CAN_PDOS, index);
    }
}

void svl_mend_canopen(struct svl_device *device)
{
    struct svl_given *node_id = &device->canopen.node_id;
    device->model.canopen = svl_pattern_model(device)->canopen;
    if (node_id->raw < 1 || node_id->raw > SVL_HIGHEST_NODE_ID) {
        *node_id = (struct svl_given){false, 1};
    }
    for (enum svl_direction direction = SVL_RX; direction <= SVL_TX; direction++) {
        for (unsigned number = 0;
             number < SVL_PDOS_EACH_WAY && device->member_count <= SVL_MOST_MEMBERS; number++) {
            mend_pdo(device, direction, number);
        }
    }
    mend_cob_id(device, svl_device_member(device, EMCY_INDEX, 0),
                svl_standard_row(device, EMCY_INDEX, 0)->factory);
    mend_cob_id(device, svl_device_member(device, SDO_SERVER_INDEX, 1), SVL_SDO_REQUEST_ID);
    mend_cob_id(device, svl_device_member(device, SDO_SERVER_INDEX, 2), SVL_SDO_REPLY_ID);
    struct svl_member *sync = svl_device_member(device, SYNC_INDEX, 0);
    if (sync != NULL && svl_cob_identifier((uint32_t)sync->factory.raw) == 0) {
        sync->factory = (struct svl_given){0};
    }
}
