#include "host/describe/esi.h"

#include "firmware/bus/ethercat/layout.h"
#include "firmware/bus/pdo.h"
#include "host/describe/esi_dictionary.h"
#include "host/describe/identity.h"
#include "sim/ethercat/sii_image.h"

#define GROUP "Drives"

enum {
    DRIVE_PROFILE = 402,
    ACTIVATE_SYNC0 = (SVL_SYNC_CYCLIC | SVL_SYNC_SYNC0) << 8,
};

static const char *const SYNC_MANAGER_USES[SVL_SM_USED] = {
    [SVL_SM_MAILBOX_OUT] = "MBoxOut",
    [SVL_SM_MAILBOX_IN] = "MBoxIn",
    [SVL_SM_OUTPUTS] = "Outputs",
    [SVL_SM_INPUTS] = "Inputs",
};

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void write_profile(struct svl_xml *xml, const struct svl_node *node)
{
    svl_xml_open(xml, "Profile");
    for (unsigned axis = 0; axis < node->model->axis_count; axis++) {
        svl_xml_open(xml, "ChannelInfo");
        svl_xml_number(xml, "ProfileNo", DRIVE_PROFILE);
        svl_xml_close(xml);
    }
    svl_esi_write_dictionary(xml, node);
    svl_xml_close(xml);
}

static void write_memory(struct svl_xml *xml, const struct svl_model *model)
{
    svl_xml_text(xml, "Outputs", "Fmmu");
    svl_xml_text(xml, "Inputs", "Fmmu");
    svl_xml_text(xml, "MBoxState", "Fmmu");
    for (unsigned number = 0; number < SVL_SM_USED; number++) {
        const struct svl_sm_layout layout = svl_sm_layout(model, number);
        svl_xml_text(
            xml, SYNC_MANAGER_USES[number],
            "Sm DefaultSize=\"%u\" StartAddress=\"#x%04X\" ControlByte=\"#x%02X\" Enable=\"1\"",
            layout.bytes, layout.address, layout.control);
    }
}

static void write_pdo_entry(struct svl_xml *xml, const struct svl_model *model,
                            struct svl_mapped mapped)
{
    const struct svl_parameter *row = svl_find_object(model, mapped.index, mapped.sub).row;
    svl_xml_open(xml, "Entry");
    svl_xml_hex(xml, "Index", mapped.index);
    svl_xml_number(xml, "SubIndex", mapped.sub);
    svl_xml_number(xml, "BitLen", mapped.bits);
    if (row != NULL) {
        svl_xml_text(xml, row->name, "Name");
        svl_xml_text(xml, svl_esi_type_of(row).name, "DataType");
    }
    svl_xml_close(xml);
}

static void write_pdo(struct svl_xml *xml, const struct svl_model *model, struct svl_entry head,
                      enum svl_direction direction)
{
    const uint16_t index = svl_entry_index(model, head);
    const char *assignment = direction == SVL_RX ? " Sm=\"2\"" : " Sm=\"3\"";
    svl_xml_open(xml, "%s Fixed=\"%s\"%s", direction == SVL_RX ? "RxPdo" : "TxPdo",
                 truth(head.row->access == SVL_ACCESS_RO),
                 svl_pdo_is_assigned_by_default(model, index) ? assignment : "");
    svl_xml_hex(xml, "Index", index);
    svl_xml_text(xml, head.row->name, "Name");
    for (size_t i = 0; i < model->exclusion_count; i++) {
        if (model->exclusions[i].index == index) {
            svl_xml_hex(xml, "Exclude", model->exclusions[i].other);
        }
    }
    for (uint32_t sub = 1; sub <= head.row->factory; sub++) {
        write_pdo_entry(xml, model, svl_mapped_of(svl_object_default(model, index, (uint8_t)sub)));
    }
    svl_xml_close(xml);
}

/* Returns whether a master may remap any of them. */
static bool write_pdos(struct svl_xml *xml, const struct svl_model *model,
                       enum svl_direction direction)
{
    bool any_variable = false;
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        if (svl_is_pdo(svl_entry_index(model, head), direction)) {
            write_pdo(xml, model, head, direction);
            any_variable = any_variable || head.row->access != SVL_ACCESS_RO;
        }
    }
    return any_variable;
}

static void write_pdos_and_mailbox(struct svl_xml *xml, const struct svl_model *model)
{
    const bool maps_outputs = write_pdos(xml, model, SVL_RX);
    const bool maps_inputs = write_pdos(xml, model, SVL_TX);
    const struct svl_parameter *assignment = svl_find_object(model, SVL_RX_ASSIGNMENT, 0).row;
    svl_xml_open(xml, "Mailbox DataLinkLayer=\"true\"");
    svl_xml_text(xml, "",
                 "CoE SdoInfo=\"%s\" PdoAssign=\"%s\" PdoConfig=\"%s\" CompleteAccess=\"%s\" "
                 "SegmentedSdo=\"true\" DS402Channels=\"%u\"",
                 truth(model->ethercat.sdo_information),
                 truth(assignment != NULL && assignment->access != SVL_ACCESS_RO),
                 truth(maps_outputs || maps_inputs), truth(model->ethercat.complete_access),
                 model->axis_count);
    svl_xml_close(xml);
}

static void write_mode(struct svl_xml *xml, const char *name, const char *words, bool uses_sync0)
{
    svl_xml_open(xml, "OpMode");
    svl_xml_text(xml, name, "Name");
    svl_xml_text(xml, words, "Desc");
    svl_xml_hex(xml, "AssignActivate", uses_sync0 ? ACTIVATE_SYNC0 : 0);
    if (uses_sync0) {
        svl_xml_text(xml, "0", "CycleTimeSync0 Factor=\"1\"");
        svl_xml_number(xml, "ShiftTimeSync0", 0);
    }
    svl_xml_close(xml);
}

static void write_clocks(struct svl_xml *xml, const struct svl_ethercat_traits *traits)
{
    svl_xml_open(xml, "Dc");
    write_mode(xml, "DC", "In step with SYNC0", true);
    if (traits->sm_sync) {
        write_mode(xml, "Synchron", "In step with the outputs", false);
    } else if (traits->free_run) {
        write_mode(xml, "FreeRun", "Running free", false);
    }
    svl_xml_close(xml);
}

static void write_eeprom(struct svl_xml *xml, const struct svl_model *model)
{
    uint8_t image[SVL_SII_BYTES];
    svl_sii_image(model, 0, image);
    svl_xml_open(xml, "Eeprom");
    svl_xml_number(xml, "ByteSize", sizeof image);
    svl_xml_bytes(xml, "ConfigData", image, SVL_SII_CONFIGURATION_BYTES);
    svl_xml_close(xml);
}

static void write_device(struct svl_xml *xml, const struct svl_node *node)
{
    const struct svl_model *model = node->model;
    svl_xml_open(xml, "Device Physics=\"YY\"");
    svl_xml_text(xml, svl_device_name(model), "Type ProductCode=\"#x%08X\" RevisionNo=\"#x%08X\"",
                 svl_identity_of(model, SVL_IDENTITY_PRODUCT_CODE),
                 svl_identity_of(model, SVL_IDENTITY_REVISION));
    svl_xml_text(xml, svl_device_name(model), "Name");
    svl_xml_text(xml, model->title, "Comment");
    svl_xml_text(xml, GROUP, "GroupType");
    write_profile(xml, node);
    write_memory(xml, model);
    write_pdos_and_mailbox(xml, model);
    if (model->ethercat.dc_sync) {
        write_clocks(xml, &model->ethercat);
    }
    write_eeprom(xml, model);
    svl_xml_close(xml);
}

void svl_esi_write(FILE *file, const struct svl_node *node)
{
    struct svl_xml xml;
    svl_xml_begin(&xml, file);
    svl_xml_open(&xml, "EtherCATInfo Version=\"1.6\"");
    svl_xml_open(&xml, "Vendor");
    svl_xml_hex(&xml, "Id", svl_identity_of(node->model, SVL_IDENTITY_VENDOR_ID));
    svl_xml_text(&xml, "servoloom", "Name");
    svl_xml_close(&xml);

    svl_xml_open(&xml, "Descriptions");
    svl_xml_open(&xml, "Groups");
    svl_xml_open(&xml, "Group");
    svl_xml_text(&xml, GROUP, "Type");
    svl_xml_text(&xml, GROUP, "Name");
    svl_xml_close(&xml);
    svl_xml_close(&xml);
    svl_xml_open(&xml, "Devices");
    write_device(&xml, node);
    svl_xml_close(&xml);
    svl_xml_close(&xml);
    svl_xml_close(&xml);
}
