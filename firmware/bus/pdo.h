/* The objects that say what is in the process data, and what they hold from the factory. */
#pragma once

#include "firmware/dictionary/objects.h"

enum svl_direction {
    SVL_RX, /* outputs, from the master */
    SVL_TX,
};

enum {
    SVL_FIRST_RX_PDO = 0x1600,
    SVL_FIRST_TX_PDO = 0x1A00,
    SVL_PDOS_EACH_WAY = 0x200,
    SVL_RX_ASSIGNMENT = 0x1C12,
    SVL_TX_ASSIGNMENT = 0x1C13,
    SVL_LAST_DUMMY_INDEX = 0x0007, /* CANopen pads with the objects of its data types */
};

/* One entry of a mapping object. */
struct svl_mapped {
    uint16_t index;
    uint8_t sub;
    uint8_t bits;
};

static inline struct svl_mapped svl_mapped_of(uint32_t word)
{
    return (struct svl_mapped){(uint16_t)(word >> 16), (uint8_t)(word >> 8), (uint8_t)word};
}

static inline bool svl_is_padding(struct svl_mapped mapped)
{
    return mapped.index <= SVL_LAST_DUMMY_INDEX;
}

static inline bool svl_is_pdo(uint16_t index, enum svl_direction direction)
{
    const int first = direction == SVL_RX ? SVL_FIRST_RX_PDO : SVL_FIRST_TX_PDO;
    return index >= first && index < first + SVL_PDOS_EACH_WAY;
}

static inline uint16_t svl_assignment_index(enum svl_direction direction)
{
    return direction == SVL_RX ? SVL_RX_ASSIGNMENT : SVL_TX_ASSIGNMENT;
}

/* Whether it is a mapping object or an assignment object. */
bool svl_configures_pdos(uint16_t index);

bool svl_pdos_exclude(const struct svl_model *model, uint16_t index, uint16_t other);

bool svl_pdo_is_assigned_by_default(const struct svl_model *model, uint16_t index);

/* The size of the outputs or of the inputs, with the factory's assignment and mapping. */
uint16_t svl_pdo_default_bytes(const struct svl_model *model, enum svl_direction direction);
