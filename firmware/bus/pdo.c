#include "firmware/bus/pdo.h"

bool svl_configures_pdos(uint16_t index)
{
    return svl_is_pdo(index, SVL_RX) || svl_is_pdo(index, SVL_TX) || index == SVL_RX_ASSIGNMENT ||
           index == SVL_TX_ASSIGNMENT;
}

bool svl_pdos_exclude(const struct svl_model *model, uint16_t index, uint16_t other)
{
    for (size_t i = 0; i < model->exclusion_count; i++) {
        if (model->exclusions[i].index == index && model->exclusions[i].other == other) {
            return true;
        }
    }
    return false;
}

bool svl_pdo_is_assigned_by_default(const struct svl_model *model, uint16_t index)
{
    const uint16_t assignment = svl_assignment_index(svl_is_pdo(index, SVL_RX) ? SVL_RX : SVL_TX);
    for (uint32_t sub = svl_object_default(model, assignment, 0); sub > 0; sub--) {
        if (svl_object_default(model, assignment, (uint8_t)sub) == index) {
            return true;
        }
    }
    return false;
}

uint16_t svl_pdo_default_bytes(const struct svl_model *model, enum svl_direction direction)
{
    const uint16_t assignment = svl_assignment_index(direction);
    unsigned bits = 0;
    for (uint32_t place = svl_object_default(model, assignment, 0); place > 0; place--) {
        const uint16_t pdo = (uint16_t)svl_object_default(model, assignment, (uint8_t)place);
        for (uint32_t sub = svl_object_default(model, pdo, 0); sub > 0; sub--) {
            bits += svl_mapped_of(svl_object_default(model, pdo, (uint8_t)sub)).bits;
        }
    }
    return (uint16_t)((bits + 7) / 8);
}
