#include "host/describe/esi_dictionary.h"

#include "firmware/base/bytes.h"
#include "firmware/dictionary/objects.h"
#include "firmware/dictionary/octets.h"
#include "firmware/dictionary/rules.h"
#include "host/describe/data_types.h"

enum {
    HEAD_BITS = 16 /* sub-index 0 is padded to a word */
};

static const char *const ACCESS_NAMES[] = {
    [SVL_ACCESS_RO] = "ro",
    [SVL_ACCESS_RW] = "rw",
    [SVL_ACCESS_WO] = "wo",
};

struct svl_esi_type svl_esi_type_of(const struct svl_parameter *row)
{
    struct svl_esi_type type;
    const struct svl_data_type *known = svl_data_type_of(row);
    if (known->esi_name == NULL) {
        (void)snprintf(type.name, sizeof type.name, "%sSTRING(%zu)",
                       known->number == SVL_DATA_TEXT ? "" : "OCTET_", svl_row_bytes(row));
    } else {
        (void)snprintf(type.name, sizeof type.name, "%s", known->esi_name);
    }
    return type;
}

/* The type of an array or a record. The axes share that of the first. */
static struct svl_esi_type compound_type(struct svl_entry head, const char *suffix)
{
    struct svl_esi_type type;
    (void)snprintf(type.name, sizeof type.name, "DT%04X%s", head.row->index, suffix);
    return type;
}

/* Where a member starts, as in Complete Access: single bits are packed, and the rest are bytes. */
static size_t place_of(const struct svl_parameter *row, size_t end_bits)
{
    return svl_row_bits(row) < 8 ? end_bits : (end_bits + 7) / 8 * 8;
}

static size_t compound_bits(const struct svl_model *model, struct svl_entry entry)
{
    size_t bits = HEAD_BITS;
    while (svl_next_member(model, &entry)) {
        bits = place_of(entry.row, bits) + svl_row_bits(entry.row);
    }
    return (bits + 7) / 8 * 8;
}

static void write_flags(struct svl_xml *xml, const struct svl_parameter *row)
{
    const bool rx = (row->flags & SVL_RX_PDO) != 0;
    const bool tx = (row->flags & SVL_TX_PDO) != 0;
    svl_xml_open(xml, "Flags");
    svl_xml_text(xml, ACCESS_NAMES[row->access], "Access%s",
                 (row->conditions & SVL_WHEN_PREOP) != 0 ? " WriteRestrictions=\"PreOP\"" : "");
    if (rx || tx) {
        svl_xml_text(xml, !tx ? "R" : rx ? "RT" : "T", "PdoMapping");
    }
    if (row->access != SVL_ACCESS_RO) {
        svl_xml_number(xml, "Backup", (row->flags & SVL_STORED) != 0);
    }
    svl_xml_close(xml);
}

static bool is_first_of_its_type(const struct svl_model *model, const struct svl_parameter *row)
{
    for (const uint16_t *number = model->by_object;; number++) {
        const struct svl_parameter *other = &model->parameters[*number];
        if (svl_row_data_type(other) == svl_row_data_type(row) &&
            svl_row_bits(other) == svl_row_bits(row)) {
            return other == row;
        }
    }
}

static void write_plain_types(struct svl_xml *xml, const struct svl_model *model)
{
    for (size_t i = 0; i < model->object_count; i++) {
        const struct svl_parameter *row = &model->parameters[model->by_object[i]];
        if (is_first_of_its_type(model, row)) {
            svl_xml_open(xml, "DataType");
            svl_xml_text(xml, svl_esi_type_of(row).name, "Name");
            svl_xml_number(xml, "BitSize", svl_row_bits(row));
            svl_xml_close(xml);
        }
    }
}

static const char *member_name(const struct svl_parameter *row)
{
    return row->sub == 0 ? "SubIndex 000" : row->name;
}

static void write_member(struct svl_xml *xml, const struct svl_parameter *row, size_t place_bits)
{
    svl_xml_open(xml, "SubItem");
    svl_xml_number(xml, "SubIdx", row->sub);
    svl_xml_text(xml, member_name(row), "Name");
    svl_xml_text(xml, svl_esi_type_of(row).name, "Type");
    svl_xml_number(xml, "BitSize", svl_row_bits(row));
    svl_xml_number(xml, "BitOffs", place_bits);
    write_flags(xml, row);
    svl_xml_close(xml);
}

static void open_compound_type(struct svl_xml *xml, const struct svl_model *model,
                               struct svl_entry head)
{
    svl_xml_open(xml, "DataType");
    svl_xml_text(xml, compound_type(head, "").name, "Name");
    svl_xml_number(xml, "BitSize", compound_bits(model, head));
    write_member(xml, head.row, 0);
}

static void write_record_type(struct svl_xml *xml, const struct svl_model *model,
                              struct svl_entry entry)
{
    open_compound_type(xml, model, entry);
    for (size_t bits = HEAD_BITS; svl_next_member(model, &entry); bits += svl_row_bits(entry.row)) {
        bits = place_of(entry.row, bits);
        write_member(xml, entry.row, bits);
    }
    svl_xml_close(xml);
}

static void write_array_type(struct svl_xml *xml, const struct svl_model *model,
                             struct svl_entry head)
{
    const struct svl_parameter *element = svl_find_object(model, head.row->index, 1).row;
    const size_t count = svl_highest_sub(model, head);
    svl_xml_open(xml, "DataType");
    svl_xml_text(xml, compound_type(head, "ARR").name, "Name");
    svl_xml_text(xml, svl_esi_type_of(element).name, "BaseType");
    svl_xml_number(xml, "BitSize", count * svl_row_bits(element));
    svl_xml_open(xml, "ArrayInfo");
    svl_xml_number(xml, "LBound", 1);
    svl_xml_number(xml, "Elements", count);
    svl_xml_close(xml);
    svl_xml_close(xml);

    open_compound_type(xml, model, head);
    svl_xml_open(xml, "SubItem");
    svl_xml_text(xml, "Elements", "Name");
    svl_xml_text(xml, compound_type(head, "ARR").name, "Type");
    svl_xml_number(xml, "BitSize", count * svl_row_bits(element));
    svl_xml_number(xml, "BitOffs", HEAD_BITS);
    write_flags(xml, element);
    svl_xml_close(xml);
    svl_xml_close(xml);
}

/* The schema's arrays have no gaps, and one type and one set of flags for all elements. */
static bool is_even_array(const struct svl_model *model, struct svl_entry entry)
{
    const struct svl_parameter *first = svl_find_object(model, entry.row->index, 1).row;
    bool is_even = svl_object_code(model, entry) == SVL_OBJECT_ARRAY && first != NULL;
    for (unsigned sub = 1; is_even && svl_next_member(model, &entry); sub++) {
        is_even =
            entry.row->sub == sub && svl_row_data_type(entry.row) == svl_row_data_type(first) &&
            svl_row_bits(entry.row) == svl_row_bits(first) && entry.row->access == first->access &&
            ((entry.row->flags ^ first->flags) & (SVL_RX_PDO | SVL_TX_PDO | SVL_STORED)) == 0;
    }
    return is_even;
}

static void write_value(struct svl_xml *xml, const char *name, const struct svl_parameter *row,
                        uint32_t raw)
{
    uint8_t bytes[sizeof raw];
    svl_put_le32(bytes, raw);
    svl_xml_bytes(xml, name, bytes, svl_row_bytes(row));
}

/* What only shows a signal has no default. */
static void write_values(struct svl_xml *xml, const struct svl_node *node, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    svl_xml_open(xml, "Info");
    if (row->type == SVL_TYPE_STR) {
        const struct svl_octets value = svl_octets_factory(row);
        svl_xml_bytes(xml, "DefaultData", value.bytes, value.count);
    } else if (svl_row_has_own_value(row)) {
        if (row->access != SVL_ACCESS_RO) {
            write_value(xml, "MinData", row, row->minimum);
            write_value(xml, "MaxData", row, row->maximum);
        }
        write_value(xml, "DefaultData", row, (uint32_t)svl_factory_value(&node->nameplate, entry));
    }
    svl_xml_close(xml);
}

static void write_variable(struct svl_xml *xml, const struct svl_node *node, struct svl_entry entry)
{
    svl_xml_text(xml, svl_esi_type_of(entry.row).name, "Type");
    svl_xml_number(xml, "BitSize", svl_row_bits(entry.row));
    write_values(xml, node, entry);
    write_flags(xml, entry.row);
}

static void write_compound(struct svl_xml *xml, const struct svl_node *node, struct svl_entry entry)
{
    svl_xml_text(xml, compound_type(entry, "").name, "Type");
    svl_xml_number(xml, "BitSize", compound_bits(node->model, entry));
    svl_xml_open(xml, "Info");
    do {
        svl_xml_open(xml, "SubItem");
        svl_xml_text(xml, member_name(entry.row), "Name");
        write_values(xml, node, entry);
        svl_xml_close(xml);
    } while (svl_next_member(node->model, &entry));
    svl_xml_close(xml);
}

void svl_esi_write_dictionary(struct svl_xml *xml, const struct svl_node *node)
{
    const struct svl_model *model = node->model;
    svl_xml_open(xml, "Dictionary");
    svl_xml_open(xml, "DataTypes");
    write_plain_types(xml, model);
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        if (head.axis == 0 && svl_object_code(model, head) != SVL_OBJECT_VARIABLE) {
            (is_even_array(model, head) ? write_array_type : write_record_type)(xml, model, head);
        }
    }
    svl_xml_close(xml);

    svl_xml_open(xml, "Objects");
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        const bool is_variable = svl_object_code(model, head) == SVL_OBJECT_VARIABLE;
        svl_xml_open(xml, "Object");
        svl_xml_hex(xml, "Index", svl_entry_index(model, head));
        svl_xml_text(xml, head.row->name, "Name");
        (is_variable ? write_variable : write_compound)(xml, node, head);
        svl_xml_close(xml);
    }
    svl_xml_close(xml);
    svl_xml_close(xml);
}
