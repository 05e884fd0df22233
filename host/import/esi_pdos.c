/* The PDOs and start-up commands of an ESI's device or module. */
#include "host/import/esi_parts.h"
#include "host/import/values.h"

static const char *const PDO_TAGS[] = {[SVL_RX] = "RxPdo", [SVL_TX] = "TxPdo"};

static uint16_t in_slot(struct svl_esi_reader *self, const xmlNode *index, uint32_t offset)
{
    const bool depends = svl_xml_truth(&self->xml, index, "@DependOnSlot");
    const int64_t own = svl_xml_whole(&self->xml, index, "", UINT16_MAX).raw;
    const int64_t moved = own + (depends && own != 0 ? offset : 0);
    if (moved > UINT16_MAX) {
        svl_xml_fail(&self->xml, index, "in its slot, this index lies past #xFFFF");
    }
    return (uint16_t)moved;
}

uint16_t svl_esi_index(struct svl_esi_reader *self, const xmlNode *element, uint32_t offset)
{
    (void)svl_xml_required(&self->xml, element, "Index", UINT16_MAX);
    return in_slot(self, svl_xml_find(element, "Index"), offset);
}

static void read_entries(struct svl_esi_reader *self, struct svl_listed_pdo *pdo,
                         const xmlNode *element, uint32_t offset)
{
    struct svl_arena *arena = self->device->arena;
    SVL_XML_EACH (entry, element, "Entry") {
        pdo->entries =
            svl_arena_extend(arena, pdo->entries, pdo->entry_count, sizeof *pdo->entries);
        pdo->entries[pdo->entry_count++] = (struct svl_pdo_entry){
            .name = svl_tidy_name(arena, svl_xml_name(&self->xml, entry)),
            .type = svl_data_type_named(svl_xml_word(&self->xml, entry, "DataType")),
            .line = svl_xml_line(entry),
            .index = svl_esi_index(self, entry, offset),
            .sub = (uint8_t)svl_xml_whole(&self->xml, entry, "SubIndex", UINT8_MAX).raw,
            .bits = (uint16_t)svl_xml_required(&self->xml, entry, "BitLen", UINT16_MAX),
        };
    }
}

static void exclude(struct svl_device *device, uint16_t index, uint16_t other)
{
    struct svl_given_ethercat *bus = &device->ethercat;
    bool is_known = index == other || bus->exclusion_count == UINT16_MAX;
    for (size_t i = 0; i < bus->exclusion_count && !is_known; i++) {
        is_known = bus->exclusions[i].index == index && bus->exclusions[i].other == other;
    }
    if (!is_known) {
        bus->exclusions = svl_arena_extend(device->arena, bus->exclusions, bus->exclusion_count,
                                           sizeof *bus->exclusions);
        bus->exclusions[bus->exclusion_count++] = (struct svl_pdo_exclusion){index, other};
    }
}

static bool is_listed(const struct svl_given_ethercat *bus, uint16_t index)
{
    for (size_t i = 0; i < bus->pdo_count; i++) {
        if (bus->pdos[i].index == index) {
            return true;
        }
    }
    return false;
}

static void read_pdo(struct svl_esi_reader *self, struct svl_esi_part part, const xmlNode *element,
                     enum svl_direction direction)
{
    struct svl_device *device = self->device;
    struct svl_given_ethercat *bus = &device->ethercat;
    struct svl_listed_pdo pdo = {
        .name = svl_tidy_name(device->arena, svl_xml_name(&self->xml, element)),
        .line = svl_xml_line(element),
        .index = svl_esi_index(self, element, part.pdo_offset),
        .direction = direction,
        .is_fixed = svl_xml_truth(&self->xml, element, "@Fixed"),
        .is_assigned =
            !part.is_spare && svl_xml_whole(&self->xml, element, "@Sm", UINT8_MAX).is_given,
    };
    if (!svl_is_pdo(pdo.index, direction)) {
        svl_assume(device, pdo.line, "%04Xh is no index of a PDO of its direction: left out",
                   pdo.index);
        return;
    }
    if (is_listed(bus, pdo.index)) {
        return;
    }
    read_entries(self, &pdo, element, part.index_offset);
    SVL_XML_EACH (other, element, "Exclude") {
        exclude(device, pdo.index, in_slot(self, other, part.pdo_offset));
        exclude(device, in_slot(self, other, part.pdo_offset), pdo.index);
    }
    bus->pdos = svl_arena_extend(device->arena, bus->pdos, bus->pdo_count, sizeof *bus->pdos);
    bus->pdos[bus->pdo_count++] = pdo;
}

static void read_commands(struct svl_esi_reader *self, struct svl_esi_part part)
{
    struct svl_arena *arena = self->device->arena;
    struct svl_given_ethercat *bus = &self->device->ethercat;
    SVL_XML_EACH (element, part.element, "Mailbox/CoE/InitCmd") {
        const bool maps = svl_configures_pdos(svl_esi_index(self, element, 0));
        struct svl_start_command command = {
            .line = svl_xml_line(element),
            .index = svl_esi_index(self, element, maps ? part.pdo_offset : part.index_offset),
            .sub = (uint8_t)svl_xml_whole(&self->xml, element, "SubIndex", UINT8_MAX).raw,
        };
        command.bytes =
            svl_scan_bytes(arena, svl_xml_word(&self->xml, element, "Data"), &command.byte_count);
        if (command.bytes != NULL && command.byte_count > 0 &&
            !svl_xml_truth(&self->xml, element, "@CompleteAccess")) {
            bus->commands =
                svl_arena_extend(arena, bus->commands, bus->command_count, sizeof command);
            bus->commands[bus->command_count++] = command;
        }
    }
}

void svl_esi_read_part(struct svl_esi_reader *self, struct svl_esi_part part)
{
    svl_esi_read_dictionary(self, part);
    for (enum svl_direction direction = SVL_RX; direction <= SVL_TX; direction++) {
        SVL_XML_EACH (pdo, part.element, PDO_TAGS[direction]) {
            read_pdo(self, part, pdo, direction);
        }
    }
    if (!part.is_spare) {
        read_commands(self, part);
    }
}

/* Lenient, since a fault in one device must not keep the file's others from being used. */
static bool has_number(struct svl_esi_reader *self, const xmlNode *element, const char *path,
                       int64_t wanted)
{
    int64_t number = 0;
    return svl_scan_whole(svl_xml_word(&self->xml, element, path), &number) && number == wanted;
}

bool svl_esi_claims_profile(struct svl_esi_reader *self, const xmlNode *element)
{
    bool claims = false;
    SVL_XML_EACH (profile, element, "Profile") {
        claims = claims || has_number(self, profile, "ProfileNo", SVL_DRIVE_PROFILE);
        SVL_XML_EACH (channel, profile, "ChannelInfo") {
            claims = claims || has_number(self, channel, "ProfileNo", SVL_DRIVE_PROFILE);
        }
    }
    return claims;
}

/* Other profiles have inputs at 6040h, but never an output, nor a lone word. */
bool svl_esi_is_drive(struct svl_esi_reader *self, const xmlNode *element)
{
    bool is_drive = svl_esi_claims_profile(self, element);
    SVL_XML_EACH (pdo, element, "RxPdo") {
        SVL_XML_EACH (entry, pdo, "Entry") {
            is_drive = is_drive || (has_number(self, entry, "Index", SVL_CONTROLWORD_INDEX) &&
                                    has_number(self, entry, "BitLen", 16));
        }
    }
    SVL_XML_EACH (object, element, "Profile/Dictionary/Objects/Object") {
        is_drive = is_drive || (has_number(self, object, "Index", SVL_CONTROLWORD_INDEX) &&
                                has_number(self, object, "BitSize", 16));
    }
    return is_drive;
}
