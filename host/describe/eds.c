#include "host/describe/eds.h"

#include <inttypes.h>

#include "firmware/dictionary/communication.h"
#include "firmware/dictionary/objects.h"
#include "firmware/dictionary/rules.h"
#include "host/describe/data_types.h"
#include "host/describe/identity.h"
#include "host/setup/keys.h"

/* CiA 306 allows this and a bare line feed; tools on Windows want this. */
#define EOL "\r\n"

enum {
    DEVICE_TYPE_INDEX = 0x1000,
    ERROR_REGISTER_INDEX = 0x1001,
    FIRST_MAKERS_INDEX = 0x2000,
    FIRST_PROFILE_INDEX = 0x6000,
};

enum list {
    MANDATORY,
    OPTIONAL,
    MAKERS
};

static const char *const LIST_NAMES[] = {"MandatoryObjects", "OptionalObjects",
                                         "ManufacturerObjects"};
static const int RATES_KBIT_S[] = {10, 20, 50, 125, 250, 500, 800, 1000};

struct sheet {
    FILE *file;
    const struct svl_model *model;
    const struct svl_nameplate *nameplate;
};

/* On one line, and in ASCII. A semicolon would start a comment for many readers. */
static void write_text(const struct sheet *self, const char *key, const char *text)
{
    (void)fprintf(self->file, "%s=", key);
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        const bool continues_character = (*at & 0xC0) == 0x80;
        if (!continues_character) {
            (void)fputc(*at == ';' ? ',' : *at < ' ' ? ' ' : *at > '~' ? '?' : *at, self->file);
        }
    }
    (void)fputs(EOL, self->file);
}

/* The date is fixed, so that one release always gives the same file. */
static void write_file_info(const struct sheet *self)
{
    (void)fprintf(self->file,
                  "[FileInfo]" EOL "FileName=%s.eds" EOL "FileVersion=1" EOL "FileRevision=0" EOL
                  "EDSVersion=4.0" EOL "CreationTime=12:00AM" EOL "CreationDate=01-01-2000" EOL
                  "CreatedBy=servoloom" EOL,
                  self->model->name);
    write_text(self, "Description", self->model->title);
}

static bool has_rate(const struct svl_model *model, int32_t rate)
{
    const size_t offset = offsetof(struct svl_drive_settings, canopen.bit_rate);
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        for (size_t i = 0; i < entry.row->binding_count; i++) {
            const struct svl_binding *binding = &entry.row->bindings[i];
            const bool lists_rates = binding->area == SVL_AREA_DRIVE && binding->offset == offset &&
                                     binding->choices != NULL;
            for (size_t k = 0; lists_rates && k < binding->choices->count; k++) {
                if (binding->choices->list[k].core == rate) {
                    return true;
                }
            }
        }
    }
    return false;
}

static unsigned count_pdos(const struct svl_model *model, uint16_t first)
{
    unsigned count = 0;
    for (unsigned i = 0; i < SVL_PDOS_EACH_WAY; i++) {
        count += svl_find_object(model, (uint16_t)(first + i), 0).row != NULL ? 1 : 0;
    }
    return count;
}

static void write_device_info(const struct sheet *self, int32_t factory_rate)
{
    const struct svl_model *model = self->model;
    (void)fprintf(self->file,
                  EOL "[DeviceInfo]" EOL "VendorName=servoloom" EOL "VendorNumber=0x%08" PRIX32 EOL
                      "ProductName=%s" EOL "ProductNumber=0x%08" PRIX32 EOL
                      "RevisionNumber=0x%08" PRIX32 EOL "OrderCode=%s" EOL,
                  svl_identity_of(model, SVL_IDENTITY_VENDOR_ID), model->name,
                  svl_identity_of(model, SVL_IDENTITY_PRODUCT_CODE),
                  svl_identity_of(model, SVL_IDENTITY_REVISION), model->name);
    for (size_t i = 0; i < sizeof RATES_KBIT_S / sizeof *RATES_KBIT_S; i++) {
        const int32_t rate = RATES_KBIT_S[i] * 1000;
        (void)fprintf(self->file, "BaudRate_%d=%d" EOL, RATES_KBIT_S[i],
                      rate == factory_rate || has_rate(model, rate));
    }
    (void)fprintf(self->file,
                  "SimpleBootUpMaster=0" EOL "SimpleBootUpSlave=1" EOL "Granularity=8" EOL
                  "DynamicChannelsSupported=0" EOL "GroupMessaging=0" EOL "NrOfRXPDO=%u" EOL
                  "NrOfTXPDO=%u" EOL "LSS_Supported=0" EOL EOL "[DummyUsage]" EOL,
                  count_pdos(model, SVL_FIRST_RX_PDO), count_pdos(model, SVL_FIRST_TX_PDO));
    for (int index = 1; index <= SVL_LAST_DUMMY_INDEX; index++) {
        (void)fprintf(self->file, "Dummy%04d=1" EOL, index);
    }
}

static const char *access_of(const struct svl_parameter *row)
{
    if (row->access != SVL_ACCESS_RW) {
        return row->access == SVL_ACCESS_WO              ? "wo"
               : svl_row_data_type(row) == SVL_DATA_TEXT ? "const"
                                                         : "ro";
    }
    return (row->flags & SVL_RX_PDO) != 0 ? "rww" : (row->flags & SVL_TX_PDO) != 0 ? "rwr" : "rw";
}

static void write_value(const struct sheet *self, const char *key, const struct svl_parameter *row,
                        int64_t raw)
{
    if (row->type == SVL_TYPE_U32 && svl_row_is_communication(row)) {
        (void)fprintf(self->file, "%s=0x%08" PRIX32 EOL, key, (uint32_t)raw);
    } else {
        (void)fprintf(self->file, "%s=%s" EOL, key, svl_key_format(row, raw).text);
    }
}

/* A measurement has no default. */
static void write_default(const struct sheet *self, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    if (row->type == SVL_TYPE_STR) {
        write_text(self, "DefaultValue", row->note);
    } else if ((row->flags & SVL_PLUS_NODE_ID) != 0) {
        (void)fprintf(self->file, "DefaultValue=$NODEID+0x%" PRIX32 EOL, row->factory);
    } else if (svl_row_has_own_value(row)) {
        write_value(self, "DefaultValue", row, svl_factory_value(self->nameplate, entry));
    }
}

static void write_variable(const struct sheet *self, struct svl_entry entry, const char *name)
{
    const struct svl_parameter *row = entry.row;
    write_text(self, "ParameterName", name);
    (void)fprintf(self->file, "ObjectType=0x%X" EOL "DataType=0x%04X" EOL "AccessType=%s" EOL,
                  SVL_OBJECT_VARIABLE, svl_row_data_type(row), access_of(row));
    if (row->access != SVL_ACCESS_RO && row->type != SVL_TYPE_STR) {
        write_value(self, "LowLimit", row, svl_type_widen(row->type, row->minimum));
        write_value(self, "HighLimit", row, svl_type_widen(row->type, row->maximum));
    }
    write_default(self, entry);
    (void)fprintf(self->file, "PDOMapping=%d" EOL, (row->flags & (SVL_RX_PDO | SVL_TX_PDO)) != 0);
}

static void write_object(const struct sheet *self, struct svl_entry head)
{
    const uint16_t index = svl_entry_index(self->model, head);
    const enum svl_object_code code = svl_object_code(self->model, head);
    (void)fprintf(self->file, EOL "[%04X]" EOL, index);
    if (code == SVL_OBJECT_VARIABLE) {
        write_variable(self, head, head.row->name);
        return;
    }
    unsigned count = 1;
    for (struct svl_entry entry = head; svl_next_member(self->model, &entry);) {
        count++;
    }
    write_text(self, "ParameterName", head.row->name);
    (void)fprintf(self->file, "ObjectType=0x%X" EOL "SubNumber=%u" EOL EOL "[%04Xsub0]" EOL, code,
                  count, index);
    write_variable(self, head,
                   head.row->access == SVL_ACCESS_RO ? "Highest sub-index supported"
                                                     : "Number of entries");
    for (struct svl_entry entry = head; svl_next_member(self->model, &entry);) {
        (void)fprintf(self->file, EOL "[%04Xsub%X]" EOL, index, entry.row->sub);
        write_variable(self, entry, entry.row->name);
    }
}

static bool next_in_list(const struct svl_model *model, enum list list, struct svl_entry *head)
{
    while (svl_next_object(model, head)) {
        const uint16_t index = svl_entry_index(model, *head);
        const bool is_mandatory = index == DEVICE_TYPE_INDEX || index == ERROR_REGISTER_INDEX ||
                                  index == SVL_IDENTITY_INDEX;
        const bool is_makers = index >= FIRST_MAKERS_INDEX && index < FIRST_PROFILE_INDEX;
        if (list == (is_mandatory ? MANDATORY : is_makers ? MAKERS : OPTIONAL)) {
            return true;
        }
    }
    return false;
}

static void write_list(const struct sheet *self, enum list list)
{
    unsigned count = 0;
    for (struct svl_entry head = {0}; next_in_list(self->model, list, &head);) {
        count++;
    }
    (void)fprintf(self->file, EOL "[%s]" EOL "SupportedObjects=%u" EOL, LIST_NAMES[list], count);
    count = 0;
    for (struct svl_entry head = {0}; next_in_list(self->model, list, &head);) {
        (void)fprintf(self->file, "%u=0x%04X" EOL, ++count, svl_entry_index(self->model, head));
    }
    for (struct svl_entry head = {0}; next_in_list(self->model, list, &head);) {
        write_object(self, head);
    }
}

void svl_eds_write(FILE *file, const struct svl_node *node)
{
    const struct sheet sheet = {file, node->model, &node->nameplate};
    write_file_info(&sheet);
    write_device_info(&sheet, node->drive.settings->canopen.bit_rate);
    (void)fputs(EOL "[Comments]" EOL "Lines=0" EOL, file);
    write_list(&sheet, MANDATORY);
    write_list(&sheet, OPTIONAL);
    write_list(&sheet, MAKERS);
}
