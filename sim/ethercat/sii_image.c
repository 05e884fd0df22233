#include "sim/ethercat/sii_image.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/bus/ethercat/layout.h"
#include "firmware/bus/pdo.h"

/* Byte addresses in the fixed part. */
enum {
    PDI_CONTROL = 0x00,
    PDI_CONFIGURATION = 0x02,
    SYNC_PULSE = 0x04,
    ALIAS = 0x08,
    IDENTITY = 0x10,
    MAILBOXES = 0x30,
    PROTOCOLS = 0x38,
    SIZE_KIBIT = 0x7C,
    VERSION = 0x7E,
    CATEGORIES = 0x80,
};

enum category {
    STRINGS = 10,
    GENERAL = 30,
    FMMU = 40,
    SYNC_MANAGERS = 41,
    TX_PDOS = 50,
    RX_PDOS = 51,
    CLOCKS = 60,
    END = 0xFFFF,
};

enum {
    NAME_INDEX = 0x1008,
    PDI_SPI_WITH_CLOCKS = 0x0C05,
    SYNC0_DRIVEN_AND_MAPPED = 0x0E00,
    PULSE_10_US = 1000,
    PROTOCOL_COE = 0x0004,
    COE_SDO = 0x01,
    COE_INFORMATION = 0x02,
    COE_ASSIGNMENT = 0x04,
    COE_MAPPING = 0x08,
    COE_COMPLETE_ACCESS = 0x20,
    TWO_MII_PORTS = 0x0011,
    FMMUS_OUTPUTS_INPUTS_MAILBOX = 0x00030201,
    PDO_FIXED = 0x0010,
    NOT_ASSIGNED = 0xFF,
    MOST_STRINGS = 255,
    CHECKSUM_POLYNOMIAL = 0x07,
};

enum detail {
    WITH_ENTRY_NAMES,
    WITH_PDOS,
    WITHOUT_PDOS
};

struct writer {
    const struct svl_model *model;
    enum detail detail;
    uint8_t *image;
    size_t length; /* it counts on past the end of the image */
    const char *strings[MOST_STRINGS];
    uint8_t string_count;
};

static void put(struct writer *self, uint32_t value, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++, self->length++, value >>= 8) {
        if (self->length < SVL_SII_BYTES) {
            self->image[self->length] = (uint8_t)value;
        }
    }
}

/* A string goes by its number, from 1. */
static void put_name(struct writer *self, const char *text)
{
    size_t place = 0;
    while (place < self->string_count && strcmp(self->strings[place], text) != 0) {
        place++;
    }
    const bool is_listed = *text != '\0' && place < MOST_STRINGS;
    if (is_listed && place == self->string_count) {
        self->strings[self->string_count++] = text;
    }
    put(self, is_listed ? (uint32_t)place + 1 : 0, 1);
}

static void put_strings(struct writer *self)
{
    put(self, self->string_count, 1);
    for (size_t i = 0; i < self->string_count; i++) {
        const size_t whole = strlen(self->strings[i]);
        const size_t length = whole < UINT8_MAX ? whole : UINT8_MAX;
        put(self, (uint32_t)length, 1);
        for (size_t j = 0; j < length; j++) {
            put(self, (uint8_t)self->strings[i][j], 1);
        }
    }
}

static uint8_t coe_details(const struct svl_model *model)
{
    uint8_t details = COE_SDO | (model->ethercat.sdo_information ? COE_INFORMATION : 0) |
                      (model->ethercat.complete_access ? COE_COMPLETE_ACCESS : 0);
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        const uint16_t index = svl_entry_index(model, head);
        if (svl_configures_pdos(index) && head.row->access != SVL_ACCESS_RO) {
            details |= index >= SVL_RX_ASSIGNMENT ? COE_ASSIGNMENT : COE_MAPPING;
        }
    }
    return details;
}

static void put_general(struct writer *self)
{
    put_name(self, "Drives");
    put(self, 0, 1); /* no picture */
    put_name(self, svl_device_name(self->model));
    put_name(self, svl_device_name(self->model));
    put(self, 0, 1);
    put(self, coe_details(self->model), 1);
    put(self, 0, 3); /* no FoE, EoE or SoE */
    put(self, self->model->axis_count, 1);
    put(self, 0, 4); /* no flags, and no current from an E-bus */
    put_name(self, "Drives");
    put(self, 0, 1);
    put(self, TWO_MII_PORTS, 2);
    put(self, 0, 14);
}

static void put_fmmus(struct writer *self)
{
    put(self, FMMUS_OUTPUTS_INPUTS_MAILBOX, 4);
}

static void put_sync_managers(struct writer *self)
{
    for (unsigned number = 0; number < SVL_SM_USED; number++) {
        const struct svl_sm_layout layout = svl_sm_layout(self->model, number);
        put(self, layout.address, 2);
        put(self, layout.bytes, 2);
        put(self, layout.control, 2);
        put(self, SVL_SM_ACTIVATE_ENABLE, 1);
        put(self, number + 1, 1); /* its type */
    }
}

static void put_pdo_entry(struct writer *self, struct svl_mapped mapped)
{
    const struct svl_parameter *row = svl_find_object(self->model, mapped.index, mapped.sub).row;
    put(self, mapped.index, 2);
    put(self, mapped.sub, 1);
    put_name(self, row != NULL && self->detail == WITH_ENTRY_NAMES ? svl_row_name(row) : "");
    put(self, row != NULL ? svl_row_data_type(row) : 0, 1);
    put(self, mapped.bits, 1);
    put(self, 0, 2);
}

static void put_pdos(struct writer *self, enum svl_direction direction)
{
    const struct svl_model *model = self->model;
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        const uint16_t index = svl_entry_index(model, head);
        if (!svl_is_pdo(index, direction)) {
            continue;
        }
        const bool assigned = svl_pdo_is_assigned_by_default(model, index);
        put(self, index, 2);
        put(self, head.row->factory, 1);
        put(self, assigned ? SVL_SM_OUTPUTS + direction : NOT_ASSIGNED, 1);
        put(self, 0, 1);
        put_name(self, svl_row_name(head.row));
        put(self, head.row->access == SVL_ACCESS_RO ? PDO_FIXED : 0, 2);
        for (uint32_t sub = 1; sub <= head.row->factory; sub++) {
            put_pdo_entry(self, svl_mapped_of(svl_object_default(model, index, (uint8_t)sub)));
        }
    }
}

static void put_tx_pdos(struct writer *self)
{
    put_pdos(self, SVL_TX);
}

static void put_rx_pdos(struct writer *self)
{
    put_pdos(self, SVL_RX);
}

static void put_clock_mode(struct writer *self, const char *name, bool sync0)
{
    put(self, 0, 14); /* no cycle or shift of its own, and no SYNC1 */
    put(self, sync0 ? (SVL_SYNC_CYCLIC | SVL_SYNC_SYNC0) << 8 : 0, 2);
    put(self, sync0, 2); /* SYNC0's cycle, in bus cycles */
    put_name(self, name);
    put(self, 0, 5);
}

static void put_clocks(struct writer *self)
{
    const struct svl_ethercat_traits *traits = &self->model->ethercat;
    put_clock_mode(self, "DC", true);
    if (traits->free_run || traits->sm_sync) {
        put_clock_mode(self, traits->sm_sync ? "Synchron" : "FreeRun", false);
    }
}

static void put_category(struct writer *self, enum category type, void (*body)(struct writer *))
{
    put(self, type, 4);
    const size_t start = self->length;
    body(self);
    put(self, 0, self->length % 2);
    if (start <= SVL_SII_BYTES) {
        svl_put_le16(self->image + start - 2, (uint16_t)((self->length - start) / 2));
    }
}

static void put_categories(struct writer *self)
{
    self->length = CATEGORIES;
    put_category(self, STRINGS, put_strings);
    put_category(self, GENERAL, put_general);
    put_category(self, FMMU, put_fmmus);
    put_category(self, SYNC_MANAGERS, put_sync_managers);
    if (self->detail != WITHOUT_PDOS) {
        put_category(self, TX_PDOS, put_tx_pdos);
        put_category(self, RX_PDOS, put_rx_pdos);
    }
    if (self->model->ethercat.dc_sync) {
        put_category(self, CLOCKS, put_clocks);
    }
    put(self, END, 2);
}

static void put_fixed_part(const struct svl_model *model, uint16_t alias, uint8_t *image)
{
    memset(image, 0, CATEGORIES);
    svl_put_le16(image + PDI_CONTROL, PDI_SPI_WITH_CLOCKS);
    svl_put_le16(image + PDI_CONFIGURATION, SYNC0_DRIVEN_AND_MAPPED);
    svl_put_le16(image + SYNC_PULSE, PULSE_10_US);
    svl_put_le16(image + ALIAS, alias);
    image[SVL_SII_CONFIGURATION_BYTES] = svl_sii_checksum(image);
    for (size_t i = 0; i < 4; i++) {
        svl_put_le32(image + IDENTITY + 4 * i,
                     svl_object_default(model, SVL_IDENTITY_INDEX, (uint8_t)(i + 1)));
    }
    for (size_t number = SVL_SM_MAILBOX_OUT; number <= SVL_SM_MAILBOX_IN; number++) {
        const struct svl_sm_layout layout = svl_sm_layout(model, number);
        svl_put_le16(image + MAILBOXES + 4 * number, layout.address);
        svl_put_le16(image + MAILBOXES + 4 * number + 2, layout.bytes);
    }
    svl_put_le16(image + PROTOCOLS, PROTOCOL_COE);
    svl_put_le16(image + SIZE_KIBIT, SVL_SII_BYTES * 8 / 1024 - 1);
    svl_put_le16(image + VERSION, 1);
}

void svl_sii_image(const struct svl_model *model, uint16_t alias, uint8_t image[SVL_SII_BYTES])
{
    put_fixed_part(model, alias, image);
    for (unsigned detail = WITH_ENTRY_NAMES; detail <= WITHOUT_PDOS; detail++) {
        /* Some masters take the first string for the device's name, without looking it up. */
        struct writer writer = {model, detail, image, 0, {svl_device_name(model)}, 1};
        put_categories(&writer); /* this gathers the strings, which come first */
        put_categories(&writer);
        if (writer.length <= SVL_SII_BYTES) {
            memset(image + writer.length, UINT8_MAX, SVL_SII_BYTES - writer.length);
            return;
        }
    }
}

uint8_t svl_sii_checksum(const uint8_t configuration[SVL_SII_CONFIGURATION_BYTES])
{
    uint8_t crc = UINT8_MAX;
    for (size_t i = 0; i < SVL_SII_CONFIGURATION_BYTES; i++) {
        crc ^= configuration[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (uint8_t)(crc << 1 ^ (crc >> 7 != 0 ? CHECKSUM_POLYNOMIAL : 0));
        }
    }
    return crc;
}

const char *svl_device_name(const struct svl_model *model)
{
    if (model->ethercat.device_name != NULL) {
        return model->ethercat.device_name;
    }
    const struct svl_parameter *row = svl_find_object(model, NAME_INDEX, 0).row;
    return row != NULL && row->type == SVL_TYPE_STR ? row->note : model->name;
}
