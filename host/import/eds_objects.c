/* The sections of an EDS (CiA 306) that describe objects: [1018], [1018sub1], and compact arrays.
 */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/import/eds_parts.h"
#include "host/import/values.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
    INDEX_DIGITS = 4,
    FIRST_OBJECT_INDEX = 0x1000, /* below it are the definitions of data types */
};

bool svl_eds_whole(const struct svl_eds_reader *self, struct svl_sheet_item item, uint32_t most,
                   struct svl_given *value)
{
    int64_t number = 0;
    if (item.value[0] == '\0') {
        return true;
    }
    if (!svl_scan_whole(item.value, &number) || number < 0 || number > most) {
        return svl_fail_at(self->error, ((struct svl_place){self->device->path, item.line}),
                           "%.40s is \"%.40s\", which is no number from 0 to 0x%X", item.key,
                           item.value, most);
    }
    *value = svl_given(number);
    return true;
}

const char *svl_eds_section_index(const struct svl_sheet_section *section, uint16_t *index)
{
    if (strspn(section->name, HEX_DIGITS) < INDEX_DIGITS) {
        return NULL;
    }
    char digits[INDEX_DIGITS + 1] = {0};
    *index = (uint16_t)strtoul(memcpy(digits, section->name, INDEX_DIGITS), NULL, 16);
    return section->name + INDEX_DIGITS;
}

/* Takes $NODEID, $NodeID or $MY_NODE_ID out of a sum, from either end. */
static const char *without_node_id(struct svl_arena *arena, const char *text)
{
    const char *name = strchr(text, '$');
    const char *after = name + 1 + strcspn(name + 1, "+ \t");
    const char *rest = name == text ? after + strspn(after, "+ \t") : text;
    return *rest == '\0' ? "0" : svl_arena_format(arena, "%.*s", (int)strcspn(rest, "+ \t"), rest);
}

static void take(struct svl_device *device, struct svl_member *member, enum svl_role role,
                 struct svl_sheet_item item)
{
    const bool is_number = svl_member_is_number(member);
    const bool has_node_id = is_number && strchr(item.value, '$') && strcasestr(item.value, "NODE");
    const char *text = has_node_id ? without_node_id(device->arena, item.value) : item.value;
    if (text[0] == '\0' || (has_node_id && role != SVL_ROLE_DEFAULT)) {
        return;
    }
    if (role == SVL_ROLE_DEFAULT) {
        member->line = item.line;
        member->flags = (member->flags & ~SVL_PLUS_NODE_ID) | (has_node_id ? SVL_PLUS_NODE_ID : 0);
    }
    const bool is_octal = is_number && text[0] == '0' && text[strspn(text, "01234567")] == '\0';
    svl_member_take_value(
        device, member, role,
        is_octal ? svl_arena_format(device->arena, "%llu", strtoull(text, NULL, 8)) : text);
}

static bool read_access(const struct svl_eds_reader *self, struct svl_member *member,
                        const struct svl_sheet_section *section)
{
    static const struct {
        const char *word;
        enum svl_access access;
        uint16_t mapping;
    } RIGHTS[] = {
        {"ro", SVL_ACCESS_RO, SVL_TX_PDO},
        {"const", SVL_ACCESS_RO, SVL_TX_PDO},
        {"r", SVL_ACCESS_RO, SVL_TX_PDO},
        {"", SVL_ACCESS_RO, SVL_TX_PDO},
        {"wo", SVL_ACCESS_WO, SVL_RX_PDO},
        {"w", SVL_ACCESS_WO, SVL_RX_PDO},
        {"rwr", SVL_ACCESS_RW, SVL_TX_PDO},
        {"rww", SVL_ACCESS_RW, SVL_RX_PDO | SVL_TX_PDO},
        {"rw", SVL_ACCESS_RW, SVL_RX_PDO | SVL_TX_PDO},
    };
    const struct svl_sheet_item access = svl_sheet_item(section, "AccessType");
    const char *mapping = svl_sheet_item(section, "PDOMapping").value;
    int64_t is_mappable = 0;
    if (!svl_scan_whole(mapping, &is_mappable)) {
        is_mappable = mapping[0] != '\0' && strchr("tTyYrR", mapping[0]) != NULL;
    }
    for (size_t i = 0; i < sizeof RIGHTS / sizeof *RIGHTS; i++) {
        if (strcasecmp(access.value, RIGHTS[i].word) == 0) {
            member->access = RIGHTS[i].access;
            member->flags = is_mappable != 0 ? RIGHTS[i].mapping : 0;
            return true;
        }
    }
    return svl_fail_at(self->error, ((struct svl_place){self->device->path, access.line}),
                       "AccessType is \"%.40s\", which is none of ro, wo, rw, rwr, rww and const",
                       access.value);
}

static bool read_member(const struct svl_eds_reader *self, struct svl_object *object, uint8_t sub,
                        const struct svl_sheet_section *section)
{
    static const char *const KEYS[] = {"LowLimit", "HighLimit", "DefaultValue"};
    struct svl_device *device = self->device;
    struct svl_given number = {0};
    if (!svl_eds_whole(self, svl_sheet_item(section, "DataType"), UINT16_MAX, &number)) {
        return false;
    }
    const struct svl_data_type *type = svl_data_type_numbered((uint32_t)number.raw);
    if (type == NULL) {
        svl_assume(device, section->line, "[%.20s] has no known DataType: a run of bytes",
                   section->name);
        type = svl_data_type_numbered(SVL_DATA_DOMAIN);
    }
    if (object->members[sub] != NULL) {
        svl_assume(device, section->line, "[%.20s] comes twice: the first counts", section->name);
        return true;
    }
    const char *name = svl_tidy_name(device->arena, svl_sheet_item(section, "ParameterName").value);
    struct svl_member *member = svl_object_member(device, object, sub, name, type);
    member->line = section->line;
    if (!read_access(self, member, section)) {
        return false;
    }
    for (enum svl_role role = SVL_ROLE_MINIMUM; role <= SVL_ROLE_DEFAULT; role++) {
        take(device, member, role, svl_sheet_item(section, KEYS[role]));
    }
    take(device, member, SVL_ROLE_DEFAULT, svl_sheet_item(section, "ParameterValue"));
    return svl_device_check_size(device, section->line, self->error);
}

static bool read_head(const struct svl_eds_reader *self, struct svl_object *object,
                      const struct svl_sheet_section *section)
{
    struct svl_arena *arena = self->device->arena;
    struct svl_given code = {0};
    struct svl_given compact = {0};
    struct svl_given subs = {0};
    if (!svl_eds_whole(self, svl_sheet_item(section, "ObjectType"), UINT8_MAX, &code) ||
        !svl_eds_whole(self, svl_sheet_item(section, "CompactSubObj"), UINT8_MAX, &compact) ||
        !svl_eds_whole(self, svl_sheet_item(section, "SubNumber"), SVL_SUB_COUNT, &subs)) {
        return false;
    }
    object->name = svl_tidy_name(arena, svl_sheet_item(section, "ParameterName").value);
    object->line = section->line;
    const bool has_type = svl_sheet_item(section, "DataType").value[0] != '\0';
    const bool is_compound =
        code.raw > SVL_OBJECT_VARIABLE || compact.raw > 0 || (subs.raw > 0 && !has_type);
    if (!is_compound && object->members[0] == NULL) {
        object->code = SVL_OBJECT_VARIABLE;
        return read_member(self, object, 0, section);
    }
    object->code = code.raw == SVL_OBJECT_ARRAY ? SVL_OBJECT_ARRAY : object->code;
    for (unsigned sub = 1; sub <= compact.raw; sub++) {
        if (!read_member(self, object, (uint8_t)sub, section)) {
            return false;
        }
        object->members[sub]->name = svl_arena_format(arena, "%s %u", object->name, sub);
    }
    return true;
}

/* [1003Name] and [1003Value] list what differs among the members of a compact array. */
static void read_compact_list(struct svl_device *device, uint16_t index, bool has_names,
                              const struct svl_sheet_section *section)
{
    for (size_t i = 0; i < section->count; i++) {
        const struct svl_sheet_item item = section->items[i];
        int64_t sub = 0;
        struct svl_member *member =
            svl_scan_whole(item.key, &sub) ? svl_device_member(device, index, (uint32_t)sub) : NULL;
        if (member != NULL && has_names) {
            member->name = svl_tidy_name(device->arena, item.value);
        } else if (member != NULL) {
            take(device, member, SVL_ROLE_DEFAULT, item);
        }
    }
}

static bool read_sub(const struct svl_eds_reader *self, struct svl_object *object,
                     const char *digits, const struct svl_sheet_section *section)
{
    char *end = NULL;
    const unsigned long sub = strtoul(digits, &end, 16);
    if (end == digits || *end != '\0' || sub > UINT8_MAX) {
        return svl_fail_at(self->error, ((struct svl_place){self->device->path, section->line}),
                           "[%.40s] has no sub-index from 0 to FF", section->name);
    }
    if (object->code == SVL_OBJECT_VARIABLE) { /* its sections say otherwise */
        object->code = SVL_OBJECT_RECORD;
        object->members[0] = NULL;
    }
    return read_member(self, object, (uint8_t)sub, section);
}

static bool read_section(const struct svl_eds_reader *self, const struct svl_sheet_section *section)
{
    uint16_t index = 0;
    const char *rest = svl_eds_section_index(section, &index);
    if (rest == NULL || index < FIRST_OBJECT_INDEX) {
        return true;
    }
    if (strcasecmp(rest, "Name") == 0 || strcasecmp(rest, "Value") == 0) {
        read_compact_list(self->device, index, strcasecmp(rest, "Name") == 0, section);
    }
    const bool is_sub = strncasecmp(rest, "sub", strlen("sub")) == 0;
    if (!is_sub && rest[0] != '\0') {
        return true;
    }
    struct svl_object *object = svl_device_object(self->device, index, "", SVL_OBJECT_RECORD);
    if (!is_sub && object->line != 0) {
        svl_assume(self->device, section->line, "[%.20s] comes twice: the first counts",
                   section->name);
        return true;
    }
    return is_sub ? read_sub(self, object, rest + strlen("sub"), section)
                  : read_head(self, object, section);
}

bool svl_eds_read_objects(const struct svl_eds_reader *self)
{
    bool ok = true;
    for (size_t i = 0; ok && i < self->sheet.count; i++) {
        ok = read_section(self, &self->sheet.sections[i]);
    }
    return ok;
}
