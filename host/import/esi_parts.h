/* What the files of the ESI reader share. */
#pragma once

#include "host/import/readers.h"
#include "host/import/xml_tree.h"

struct svl_esi_reader {
    struct svl_xml_tree xml;
    struct svl_device *device;
    const xmlNode *descriptions;
};

/* A Device, or a Module in a slot, which moves the indices that depend on the slot. */
struct svl_esi_part {
    const xmlNode *element;
    uint32_t index_offset;
    uint32_t pdo_offset;
    bool is_spare; /* a module that the slot could hold, and does not */
};

/* The Index of an Object, a PDO, an Entry or an InitCmd. */
uint16_t svl_esi_index(struct svl_esi_reader *self, const xmlNode *element, uint32_t offset);

/* Objects that the device has already are passed over. */
void svl_esi_read_dictionary(struct svl_esi_reader *self, struct svl_esi_part part);

/* Its PDOs and start-up commands, and its dictionary. */
void svl_esi_read_part(struct svl_esi_reader *self, struct svl_esi_part part);

void svl_esi_read_slots(struct svl_esi_reader *self, const xmlNode *device,
                        const struct svl_selection *selection);

/* Whether the Device or Module names CiA 402; and whether it does that, or has a controlword. */
bool svl_esi_claims_profile(struct svl_esi_reader *self, const xmlNode *element);
bool svl_esi_is_drive(struct svl_esi_reader *self, const xmlNode *element);

/* Whether a slot of the Device can hold a module that is one. */
bool svl_esi_takes_drives(struct svl_esi_reader *self, const xmlNode *device);
