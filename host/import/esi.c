/* An ESI file (ETG.2000): which device is meant, and what its header says. */
#include <string.h>
#include <strings.h>

#include "firmware/base/esc.h"
#include "host/import/candidates.h"
#include "host/import/esi_parts.h"
#include "host/import/values.h"

static const char *const USES[SVL_SM_USED] = {
    [SVL_SM_MAILBOX_OUT] = "MBoxOut",
    [SVL_SM_MAILBOX_IN] = "MBoxIn",
    [SVL_SM_OUTPUTS] = "Outputs",
    [SVL_SM_INPUTS] = "Inputs",
};

static struct svl_candidate candidate_of(struct svl_esi_reader *self, const xmlNode *device)
{
    const xmlNode *type = svl_xml_find(device, "Type");
    return (struct svl_candidate){
        .name = svl_tidy_name(&self->xml.scratch, svl_xml_word(&self->xml, type, "")),
        .long_name = svl_xml_name(&self->xml, device),
        .product = (uint32_t)svl_xml_whole(&self->xml, type, "@ProductCode", UINT32_MAX).raw,
        .revision = (uint32_t)svl_xml_whole(&self->xml, type, "@RevisionNo", UINT32_MAX).raw,
        .is_drive = svl_esi_is_drive(self, device) || svl_esi_takes_drives(self, device),
    };
}

static const xmlNode *choose_device(struct svl_esi_reader *self, const char *wanted)
{
    struct svl_candidate *list = NULL;
    size_t count = 0;
    SVL_XML_EACH (device, self->descriptions, "Devices/Device") {
        list = svl_arena_extend(&self->xml.scratch, list, count, sizeof *list);
        list[count++] = candidate_of(self, device);
    }
    size_t chosen = 0;
    if (self->xml.failed ||
        !svl_candidates_choose(list, count, wanted, self->xml.path, &chosen, self->xml.error)) {
        return NULL;
    }
    const xmlNode *device = svl_xml_find(self->descriptions, "Devices/Device");
    while (chosen-- > 0) {
        device = svl_xml_next(device);
    }
    return device;
}

static void read_identity(struct svl_esi_reader *self, const xmlNode *root, const xmlNode *element)
{
    struct svl_device *device = self->device;
    const xmlNode *vendor = svl_xml_find(root, "Vendor");
    const xmlNode *type = svl_xml_find(element, "Type");
    device->line = svl_xml_line(element);
    device->name = svl_tidy_name(device->arena, svl_xml_word(&self->xml, type, ""));
    device->vendor = svl_tidy_name(device->arena, svl_xml_name(&self->xml, vendor));
    device->identity[0] = svl_xml_whole(&self->xml, vendor, "Id", UINT32_MAX);
    device->identity[1] = svl_xml_whole(&self->xml, type, "@ProductCode", UINT32_MAX);
    device->identity[2] = svl_xml_whole(&self->xml, type, "@RevisionNo", UINT32_MAX);
    device->claims_profile = svl_esi_claims_profile(self, element);
}

/* By its text, or else by its place. */
static unsigned use_of(const char *text, unsigned place)
{
    for (unsigned use = 0; use < SVL_SM_USED; use++) {
        if (strcasecmp(text, USES[use]) == 0) {
            return use;
        }
    }
    return place;
}

static void read_sync_managers(struct svl_esi_reader *self, const xmlNode *element)
{
    struct svl_given_memory *areas = self->device->ethercat.sync_managers;
    unsigned place = 0;
    SVL_XML_EACH (sm, element, "Sm") {
        const unsigned use = use_of(svl_xml_word(&self->xml, sm, ""), place);
        if (use != place++ || use >= SVL_SM_USED) {
            svl_assume(self->device, svl_xml_line(sm),
                       "SM%u is not as here, where SM0 and SM1 are the mailbox and SM2 and SM3 "
                       "carry all process data",
                       place - 1);
        }
        if (use < SVL_SM_USED && areas[use].line == 0) {
            const struct svl_given size = svl_xml_whole(&self->xml, sm, "@DefaultSize", UINT16_MAX);
            areas[use] = (struct svl_given_memory){
                svl_xml_line(sm),
                (uint32_t)svl_xml_whole(&self->xml, sm, "@StartAddress", UINT16_MAX).raw,
                (uint32_t)(size.raw != 0 ? size
                                         : svl_xml_whole(&self->xml, sm, "@MaxSize", UINT16_MAX))
                    .raw,
                (uint8_t)svl_xml_whole(&self->xml, sm, "@ControlByte", UINT8_MAX).raw,
            };
        }
    }
}

static void read_services(struct svl_esi_reader *self, const xmlNode *element)
{
    struct svl_given_ethercat *bus = &self->device->ethercat;
    const xmlNode *coe = svl_xml_find(element, "Mailbox/CoE");
    bus->assigns_pdos = coe == NULL || svl_xml_truth(&self->xml, coe, "@PdoAssign");
    bus->maps_pdos = coe == NULL || svl_xml_truth(&self->xml, coe, "@PdoConfig");
    bus->sdo_information = coe == NULL || svl_xml_truth(&self->xml, coe, "@SdoInfo");
    bus->complete_access = svl_xml_truth(&self->xml, coe, "@CompleteAccess");
    if (coe == NULL) {
        svl_assume(self->device, self->device->line,
                   "the file names no CoE services: the usual ones");
    }
    SVL_XML_EACH (mode, element, "Dc/OpMode") {
        const int64_t activation =
            svl_xml_whole(&self->xml, mode, "AssignActivate", UINT32_MAX).raw;
        *((activation >> 8 & SVL_SYNC_SYNC0) != 0 ? &bus->has_dc_mode : &bus->has_other_mode) =
            true;
    }
}

static bool read_file(struct svl_esi_reader *self, const struct svl_selection *selection)
{
    const xmlNode *root = xmlDocGetRootElement(self->xml.document);
    if (strcmp((const char *)root->name, "EtherCATInfo") != 0) {
        return svl_fail_at(
            self->xml.error, ((struct svl_place){self->xml.path, svl_xml_line(root)}),
            "this is no ESI, and has no CiA 402 device: it starts with <%.60s>, not <EtherCATInfo>",
            (const char *)root->name);
    }
    self->descriptions = svl_xml_find(root, "Descriptions");
    const xmlNode *element = choose_device(self, selection->device);
    if (element == NULL) {
        return false;
    }
    SVL_XML_EACH (reference, root, "InfoReference") {
        svl_assume(self->device, svl_xml_line(reference), "the modules in \"%.80s\" are not read",
                   svl_xml_word(&self->xml, reference, ""));
    }
    read_identity(self, root, element);
    read_sync_managers(self, element);
    read_services(self, element);
    svl_esi_read_part(self, (struct svl_esi_part){.element = element});
    svl_esi_read_slots(self, element, selection);
    return !self->xml.failed;
}

bool svl_esi_read(struct svl_device *device, char *text, const struct svl_selection *selection,
                  struct svl_error *error)
{
    struct svl_esi_reader self = {.device = device};
    const bool ok =
        svl_xml_tree_open(&self.xml, device->path, text, error) && read_file(&self, selection);
    svl_xml_tree_close(&self.xml);
    return ok;
}
