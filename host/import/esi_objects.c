/* The Dictionary of an ESI: its DataTypes give the members of an Object, and its Info their values.
 */
#include <libxml/hash.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/import/esi_parts.h"
#include "host/import/values.h"

enum {
    MOST_ALIASES = 8, /* from a type to its base type, and on */
    MOST_BITS = 1 << 30,
};

struct dictionary {
    struct svl_xml_tree *xml;
    struct svl_device *device;
    xmlHashTable *types;
};

static const xmlNode *type_named(const struct dictionary *self, const char *name)
{
    return xmlHashLookup(self->types, (const xmlChar *)name);
}

static uint32_t bits_of(const struct dictionary *self, const xmlNode *element)
{
    return (uint32_t)svl_xml_whole(self->xml, element, "BitSize", MOST_BITS).raw;
}

/* `bits` is what the user of the type says, which counts only where the type itself does not. */
static void give_type(const struct dictionary *self, struct svl_member *member, const char *name,
                      uint32_t bits)
{
    const xmlNode *declared = type_named(self, name);
    const uint32_t size = bits_of(self, declared) != 0 ? bits_of(self, declared) : bits;
    const struct svl_data_type *type = svl_data_type_named(name);
    const bool is_plain = type != NULL;
    const xmlNode *alias = svl_xml_find(declared, "ArrayInfo") == NULL ? declared : NULL;
    for (int depth = 0; type == NULL && alias != NULL && depth < MOST_ALIASES; depth++) {
        type = svl_data_type_named(svl_xml_word(self->xml, alias, "BaseType"));
        alias = type_named(self, svl_xml_word(self->xml, alias, "BaseType"));
    }
    if (strncasecmp(name, "STRING", strlen("STRING")) == 0) {
        const unsigned long length = strtoul(name + strcspn(name, "123456789"), NULL, 10);
        member->type = svl_data_type_numbered(SVL_DATA_TEXT);
        member->bits = length > 0 && length < MOST_BITS / 8 ? 8 * (uint32_t)length : size;
    } else if (type != NULL && (is_plain || size == 0 || size == type->bits)) {
        svl_member_retype(member, type);
    } else {
        const bool is_list = strcasestr(name, "ARRAY") != NULL ||
                             strcasestr(name, "STRING") != NULL ||
                             svl_xml_find(declared, "ArrayInfo") != NULL;
        member->type =
            is_list ? svl_data_type_numbered(SVL_DATA_OCTETS) : svl_data_type_sized(size);
        member->bits = size;
    }
    if (!is_plain && declared == NULL && member->type->bits != 0) {
        svl_assume(self->device, member->line,
                   "the type \"%.30s\" is not declared: unsigned, of its size", name);
    } else if (bits != 0 && bits != member->bits) {
        svl_assume(self->device, member->line,
                   "\"%.40s\" has another BitSize than its type: the type's", member->name);
    }
}

/* What an element leaves out stays as it was. */
static void read_flags(const struct dictionary *self, struct svl_member *member,
                       const xmlNode *element)
{
    const xmlNode *access = svl_xml_find(element, "Flags/Access");
    const char *rights = svl_xml_word(self->xml, access, "");
    const char *mapping = svl_xml_word(self->xml, element, "Flags/PdoMapping");
    if (rights[0] != '\0') {
        member->access = strpbrk(rights, "wW") == NULL   ? SVL_ACCESS_RO
                         : strpbrk(rights, "rR") == NULL ? SVL_ACCESS_WO
                                                         : SVL_ACCESS_RW;
        member->only_in_preop =
            strcasecmp(svl_xml_word(self->xml, access, "@WriteRestrictions"), "PreOP") == 0;
    }
    if (svl_xml_find(element, "Flags/Backup") != NULL) {
        member->backup = svl_given(svl_xml_truth(self->xml, element, "Flags/Backup"));
    }
    if (mapping[0] != '\0') {
        member->flags = (strpbrk(mapping, "rR") != NULL ? SVL_RX_PDO : 0) |
                        (strpbrk(mapping, "tT") != NULL ? SVL_TX_PDO : 0);
    }
}

static void read_values(const struct dictionary *self, struct svl_member *member,
                        const xmlNode *info)
{
    static const char *const DATA[] = {"MinData", "MaxData", "DefaultData"};
    static const char *const VALUES[] = {"MinValue", "MaxValue", "DefaultValue"};
    if (info == NULL) {
        return;
    }
    member->line = svl_xml_line(info);
    for (enum svl_role role = SVL_ROLE_MINIMUM; role <= SVL_ROLE_DEFAULT; role++) {
        svl_member_take_data(self->device, member, role, svl_xml_word(self->xml, info, DATA[role]));
        svl_member_take_value(self->device, member, role,
                              svl_xml_word(self->xml, info, VALUES[role]));
    }
    svl_member_take_value(self->device, member, SVL_ROLE_DEFAULT,
                          svl_xml_word(self->xml, info, "DefaultString"));
}

static struct svl_member *add_member(const struct dictionary *self, struct svl_object *object,
                                     uint32_t sub, const char *name)
{
    return svl_object_member(self->device, object, (uint8_t)sub, name,
                             svl_data_type_numbered(SVL_DATA_U8));
}

static void add_elements(const struct dictionary *self, struct svl_object *object,
                         const xmlNode *element, const xmlNode *item, const xmlNode *array)
{
    const uint32_t lowest =
        (uint32_t)svl_xml_whole(self->xml, array, "ArrayInfo/LBound", MOST_BITS).raw;
    const uint32_t count =
        (uint32_t)svl_xml_whole(self->xml, array, "ArrayInfo/Elements", MOST_BITS).raw;
    const uint32_t first = lowest > 0 ? lowest : 1;
    object->code = SVL_OBJECT_ARRAY;
    for (uint32_t sub = first; sub < first + count && sub < SVL_SUB_COUNT; sub++) {
        struct svl_member *member = add_member(
            self, object, sub, svl_arena_format(self->device->arena, "SubIndex %03u", sub));
        give_type(self, member, svl_xml_word(self->xml, array, "BaseType"), 0);
        read_flags(self, member, element);
        read_flags(self, member, item);
    }
}

static void add_members(const struct dictionary *self, struct svl_object *object,
                        const xmlNode *element, const xmlNode *compound)
{
    uint32_t next_sub = 0;
    SVL_XML_EACH (item, compound, "SubItem") {
        const char *type = svl_xml_word(self->xml, item, "Type");
        const xmlNode *array = type_named(self, type);
        const struct svl_given sub = svl_xml_whole(self->xml, item, "SubIdx", UINT16_MAX);
        const bool counts_from_one =
            svl_xml_whole(self->xml, array, "ArrayInfo/LBound", MOST_BITS).raw == 1 &&
            sub.raw == 1 && svl_xml_next(item) == NULL;
        next_sub = sub.is_given ? (uint32_t)sub.raw : next_sub;
        if (svl_xml_find(array, "ArrayInfo") != NULL && (!sub.is_given || counts_from_one)) {
            add_elements(self, object, element, item, array);
        } else if (next_sub < SVL_SUB_COUNT && object->members[next_sub] == NULL) {
            struct svl_member *member =
                add_member(self, object, next_sub,
                           svl_tidy_name(self->device->arena, svl_xml_name(self->xml, item)));
            member->line = svl_xml_line(item);
            give_type(self, member, type, bits_of(self, item));
            if (next_sub > 0) {
                read_flags(self, member, element);
            }
            read_flags(self, member, item);
        }
        next_sub++;
    }
}

/* Info's items have no numbers, and may leave members out: one with the same name is meant. */
static unsigned sub_meant(const struct svl_object *object, unsigned next, const char *name)
{
    for (unsigned sub = next; sub < SVL_SUB_COUNT; sub++) {
        if (object->members[sub] != NULL && strcasecmp(object->members[sub]->name, name) == 0) {
            return sub;
        }
    }
    while (next < SVL_SUB_COUNT && object->members[next] == NULL) {
        next++;
    }
    return next;
}

static void read_member_values(const struct dictionary *self, struct svl_object *object,
                               const xmlNode *element, size_t member_count)
{
    size_t item_count = 0;
    SVL_XML_EACH (item, element, "Info/SubItem") {
        item_count++;
    }
    unsigned sub = 0;
    SVL_XML_EACH (item, element, "Info/SubItem") {
        const char *name = svl_tidy_name(self->device->arena, svl_xml_name(self->xml, item));
        sub = sub_meant(object, sub, item_count == member_count ? "\n" : name);
        if (sub == SVL_SUB_COUNT) {
            return;
        }
        struct svl_member *member = object->members[sub++];
        member->name = object->code == SVL_OBJECT_ARRAY && name[0] != '\0' ? name : member->name;
        read_values(self, member, svl_xml_find(item, "Info"));
    }
}

static void read_object(const struct dictionary *self, const xmlNode *element, uint16_t index)
{
    const char *type = svl_xml_word(self->xml, element, "Type");
    const xmlNode *compound = type_named(self, type);
    struct svl_object *object = svl_device_object(
        self->device, index, svl_tidy_name(self->device->arena, svl_xml_name(self->xml, element)),
        svl_xml_find(compound, "SubItem") != NULL ? SVL_OBJECT_RECORD : SVL_OBJECT_VARIABLE);
    object->line = svl_xml_line(element);
    if (object->code == SVL_OBJECT_VARIABLE) {
        struct svl_member *member = add_member(self, object, 0, object->name);
        give_type(self, member, type, bits_of(self, element));
        read_flags(self, member, element);
        /* Some files wrap a variable's values as if it were a record. */
        const xmlNode *wrapped = svl_xml_find(element, "Info/SubItem/Info");
        read_values(self, member, wrapped != NULL ? wrapped : svl_xml_find(element, "Info"));
    } else {
        const size_t before = self->device->member_count;
        add_members(self, object, element, compound);
        read_member_values(self, object, element, self->device->member_count - before);
    }
}

static void read_objects(struct svl_esi_reader *reader, const xmlNode *element, uint32_t offset)
{
    const struct dictionary self = {&reader->xml, reader->device, xmlHashCreate(0)};
    SVL_XML_EACH (type, element, "DataTypes/DataType") {
        (void)xmlHashAddEntry(self.types, (const xmlChar *)svl_xml_word(self.xml, type, "Name"),
                              (void *)type);
    }
    SVL_XML_EACH (object, element, "Objects/Object") {
        const uint16_t index = svl_esi_index(reader, object, offset);
        if (!self.xml->failed && self.device->objects[index] == NULL) {
            read_object(&self, object, index);
            self.xml->failed =
                self.xml->failed ||
                !svl_device_check_size(self.device, svl_xml_line(object), self.xml->error);
        }
    }
    xmlHashFree(self.types, NULL);
}

void svl_esi_read_dictionary(struct svl_esi_reader *self, struct svl_esi_part part)
{
    SVL_XML_EACH (profile, part.element, "Profile") {
        const xmlNode *elsewhere = svl_xml_find(profile, "DictionaryFile");
        if (elsewhere != NULL) {
            svl_assume(self->device, svl_xml_line(elsewhere),
                       "the dictionary is in another file, which is not read");
        }
        read_objects(self, svl_xml_find(profile, "Dictionary"), part.index_offset);
    }
}
