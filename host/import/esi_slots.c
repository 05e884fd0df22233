/* Slots and modules (ETG.5001): each slot's module brings its objects and PDOs, at its own offset.
 */
#include <string.h>

#include "host/import/esi_parts.h"
#include "host/import/values.h"

enum {
    MOST_SLOTS = 64
};

static uint32_t ident_of(struct svl_esi_reader *self, const xmlNode *module)
{
    return (uint32_t)svl_xml_whole(&self->xml, svl_xml_find(module, "Type"), "@ModuleIdent",
                                   UINT32_MAX)
        .raw;
}

enum fit {
    UNFIT,
    FITS,
    IS_DEFAULT
};

static enum fit fit_of(struct svl_esi_reader *self, const xmlNode *slot, const xmlNode *module)
{
    const uint32_t own = ident_of(self, module);
    SVL_XML_EACH (ident, slot, "ModuleIdent") {
        if (svl_xml_whole(&self->xml, ident, "", UINT32_MAX).raw == own) {
            const char *mark = svl_xml_word(&self->xml, ident, "@Default");
            return mark[0] != '\0' && strcmp(mark, "0") != 0 && strcmp(mark, "false") != 0
                       ? IS_DEFAULT
                       : FITS;
        }
    }
    const char *own_class = svl_xml_word(&self->xml, svl_xml_find(module, "Type"), "@ModuleClass");
    SVL_XML_EACH (group, slot, "ModuleClass") {
        if (strcmp(svl_xml_word(&self->xml, group, "Class"), own_class) == 0) {
            return FITS;
        }
    }
    return UNFIT;
}

bool svl_esi_takes_drives(struct svl_esi_reader *self, const xmlNode *device)
{
    const xmlNode *slot = svl_xml_find(device, "Slots/Slot");
    for (size_t i = 0; slot != NULL && i < MOST_SLOTS; slot = svl_xml_next(slot), i++) {
        SVL_XML_EACH (module, self->descriptions, "Modules/Module") {
            if (fit_of(self, slot, module) != UNFIT && svl_esi_is_drive(self, module)) {
                return true;
            }
        }
    }
    return false;
}

/* A slot with no default holds the first drive that fits, if one does. */
static const xmlNode *default_module(struct svl_esi_reader *self, const xmlNode *slot)
{
    const xmlNode *first_drive = NULL;
    SVL_XML_EACH (module, self->descriptions, "Modules/Module") {
        const enum fit fit = fit_of(self, slot, module);
        if (fit == IS_DEFAULT) {
            return module;
        }
        if (fit == FITS && first_drive == NULL && svl_esi_is_drive(self, module)) {
            first_drive = module;
        }
    }
    if (first_drive != NULL) {
        svl_assume(self->device, svl_xml_line(slot), "a slot has no default module: it holds %08Xh",
                   ident_of(self, first_drive));
    }
    return first_drive;
}

static const xmlNode *selected_module(struct svl_esi_reader *self, const xmlNode *slot,
                                      size_t number, const struct svl_selection *selection)
{
    struct svl_error refusal;
    svl_error_set(&refusal, selection->modules_place,
                  "slot %zu cannot hold the module 0x%X; it takes", number,
                  selection->modules[number]);
    SVL_XML_EACH (module, self->descriptions, "Modules/Module") {
        if (fit_of(self, slot, module) != UNFIT) {
            if (ident_of(self, module) == selection->modules[number]) {
                return module;
            }
            svl_error_append(&refusal, " 0x%X", ident_of(self, module));
        }
    }
    *self->xml.error = refusal;
    self->xml.failed = true;
    return NULL;
}

static uint32_t increment(struct svl_esi_reader *self, const xmlNode *slot, const char *attribute)
{
    const struct svl_given own = svl_xml_whole(&self->xml, slot, attribute, UINT16_MAX);
    return (uint32_t)(own.is_given ? own
                                   : svl_xml_whole(&self->xml, slot->parent, attribute, UINT16_MAX))
        .raw;
}

/* A master that plugs another module assigns its PDOs, so those are there too. */
static void fill_slot(struct svl_esi_reader *self, const xmlNode *slot, const xmlNode *module)
{
    struct svl_given_ethercat *bus = &self->device->ethercat;
    const uint32_t number = (uint32_t)bus->module_count++;
    struct svl_esi_part part = {module, number * increment(self, slot, "@SlotIndexIncrement"),
                                number * increment(self, slot, "@SlotPdoIncrement"), false};
    bus->modules[number] = ident_of(self, module);
    svl_esi_read_part(self, part);
    part.is_spare = true;
    SVL_XML_EACH (spare, self->descriptions, "Modules/Module") {
        if (spare != module && fit_of(self, slot, spare) != UNFIT) {
            part.element = spare;
            svl_esi_read_part(self, part);
        }
    }
}

void svl_esi_read_slots(struct svl_esi_reader *self, const xmlNode *device,
                        const struct svl_selection *selection)
{
    struct svl_given_ethercat *bus = &self->device->ethercat;
    bus->modules = svl_arena_array(self->device->arena, MOST_SLOTS, sizeof *bus->modules);
    SVL_XML_EACH (slot, device, "Slots/Slot") {
        const int64_t least = svl_xml_whole(&self->xml, slot, "@MinInstances", UINT16_MAX).raw;
        for (int64_t copy = 0; (copy == 0 || copy < least) && !self->xml.failed; copy++) {
            const size_t number = bus->module_count;
            if (number == MOST_SLOTS) {
                svl_assume(self->device, svl_xml_line(slot), "slots after the first %d are empty",
                           MOST_SLOTS);
                return;
            }
            fill_slot(self, slot,
                      number < selection->module_count
                          ? selected_module(self, slot, number, selection)
                          : default_module(self, slot));
        }
    }
}
