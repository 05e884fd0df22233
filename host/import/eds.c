/* An EDS or DCF file (CiA 306): its header, and whether all of it is there. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/import/candidates.h"
#include "host/import/eds_parts.h"
#include "host/import/values.h"

enum {
    MOST_KBIT_S = 1000,
};

static const char *const LISTS[] = {"MandatoryObjects", "OptionalObjects", "ManufacturerObjects"};

static bool cut_short(const struct svl_eds_reader *self, const char *sign)
{
    return svl_fail_at(self->error, ((struct svl_place){self->device->path, self->sheet.last_line}),
                       "the file is cut short: %s", sign);
}

static bool is_commented_out(const struct svl_eds_reader *self, uint16_t index)
{
    char header[sizeof "[FFFF]"];
    (void)snprintf(header, sizeof header, "[%04X]", index);
    return strcasestr(self->text, header) != NULL;
}

/* An INI file has no end mark. But its lists name what is to come, and its last object tells. */
static bool check_list(const struct svl_eds_reader *self, const struct svl_sheet_section *list,
                       const struct svl_object *last)
{
    struct svl_device *device = self->device;
    bool reached_last = false;
    size_t present = 0;
    int64_t awaited = 0; /* the first that is missing since the last that is there */
    for (size_t i = 0; list != NULL && i < list->count; i++) {
        int64_t index = 0;
        if (strcasecmp(list->items[i].key, "SupportedObjects") == 0 ||
            !svl_scan_whole(list->items[i].value, &index) || index < SVL_DEVICE_TYPE_INDEX ||
            index > UINT16_MAX) {
            continue;
        }
        if (device->objects[index] == NULL) {
            svl_assume(device, list->items[i].line, "%04Xh is listed and not described: left out",
                       (unsigned)index);
            awaited = awaited == 0 ? index : awaited;
        } else {
            reached_last = reached_last || device->objects[index] == last;
            awaited = 0;
            present++;
        }
    }
    return awaited == 0 || !(reached_last || present == 0) ||
           is_commented_out(self, (uint16_t)awaited) ||
           cut_short(self, svl_arena_format(device->arena,
                                            "[%s] lists %04Xh, and it ends before that object",
                                            list->name, (unsigned)awaited));
}

static bool has_all_members(const struct svl_eds_reader *self, const struct svl_object *object)
{
    char name[sizeof "FFFF"];
    (void)snprintf(name, sizeof name, "%04X", object->index);
    int64_t awaited = 0;
    (void)svl_scan_whole(svl_sheet_item(svl_sheet_section(&self->sheet, name), "SubNumber").value,
                         &awaited);
    int64_t present = 0;
    for (unsigned sub = 0; sub < SVL_SUB_COUNT; sub++) {
        present += object->members[sub] != NULL;
    }
    /* Some files give the highest sub-index there, or count a gap. */
    return present > 0 && (present >= awaited || svl_object_highest_sub(object) + 1 >= awaited);
}

static bool check_end(const struct svl_eds_reader *self)
{
    const struct svl_sheet_section *end = &self->sheet.sections[self->sheet.count - 1];
    uint16_t index = 0;
    const char *rest = svl_eds_section_index(end, &index);
    const struct svl_object *last = rest != NULL ? self->device->objects[index] : NULL;
    const bool is_member =
        last != NULL && (last->code == SVL_OBJECT_VARIABLE || strncasecmp(rest, "sub", 3) == 0);
    if ((is_member && svl_sheet_item(end, "AccessType").value[0] == '\0') ||
        (last != NULL && !has_all_members(self, last))) {
        return cut_short(
            self, svl_arena_format(self->device->arena, "it ends inside the object %04Xh", index));
    }
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof LISTS / sizeof *LISTS; i++) {
        const struct svl_sheet_section *list = svl_sheet_section(&self->sheet, LISTS[i]);
        const bool is_begun = list == end && list->count < 2 &&
                              strtol(svl_sheet_item(list, "SupportedObjects").value, NULL, 0) != 0;
        ok = is_begun ? cut_short(self, "it ends inside a list of objects")
                      : check_list(self, list, last);
    }
    return ok &&
           (self->device->member_count > 0 || cut_short(self, "it ends before its first object"));
}

static bool read_header(const struct svl_eds_reader *self)
{
    static const char *const IDENTITY[] = {"VendorNumber", "ProductNumber", "RevisionNumber"};
    struct svl_device *device = self->device;
    const struct svl_sheet_section *info = svl_sheet_section(&self->sheet, "DeviceInfo");
    device->on_canopen = true;
    device->line = info != NULL ? info->line : 1;
    device->name = svl_tidy_name(device->arena, svl_sheet_item(info, "ProductName").value);
    device->vendor = svl_tidy_name(device->arena, svl_sheet_item(info, "VendorName").value);
    for (size_t i = 0; i < sizeof IDENTITY / sizeof *IDENTITY; i++) {
        if (!svl_eds_whole(self, svl_sheet_item(info, IDENTITY[i]), UINT32_MAX,
                           &device->identity[i])) {
            return false;
        }
    }
    struct svl_given compact = {0};
    struct svl_given counts[2] = {{0}};
    const bool ok =
        svl_eds_whole(self, svl_sheet_item(info, "CompactPDO"), UINT8_MAX, &compact) &&
        svl_eds_whole(self, svl_sheet_item(info, "NrOfRXPDO"), SVL_PDOS_EACH_WAY,
                      &counts[SVL_RX]) &&
        svl_eds_whole(self, svl_sheet_item(info, "NrOfTXPDO"), SVL_PDOS_EACH_WAY, &counts[SVL_TX]);
    for (size_t i = 0; compact.raw != 0 && i < 2; i++) {
        device->canopen.implicit_pdos[i] = (uint32_t)counts[i].raw;
    }
    return ok;
}

/* CiA 306 spells the section with one m, and some tools correct it. */
static bool read_commissioning(const struct svl_eds_reader *self)
{
    struct svl_given_canopen *bus = &self->device->canopen;
    const struct svl_sheet_section *section = svl_sheet_section(&self->sheet, "DeviceComissioning");
    section = section != NULL ? section : svl_sheet_section(&self->sheet, "DeviceCommissioning");
    const bool ok =
        svl_eds_whole(self, svl_sheet_item(section, "NodeID"), UINT8_MAX, &bus->node_id) &&
        svl_eds_whole(self, svl_sheet_item(section, "Baudrate"), MOST_KBIT_S * 1000,
                      &bus->bit_rate);
    bus->bit_rate.raw *= bus->bit_rate.raw <= MOST_KBIT_S ? 1000 : 1;
    return ok;
}

static bool is_word(const struct svl_device *device, uint16_t index)
{
    const struct svl_member *member = svl_device_member(device, index, 0);
    return member != NULL && member->bits == 16;
}

static bool check_profile(const struct svl_eds_reader *self, const char *wanted)
{
    const struct svl_device *device = self->device;
    const int64_t profile = svl_device_default(device, SVL_DEVICE_TYPE_INDEX, 0, 0) & UINT16_MAX;
    const struct svl_candidate only = {
        device->name, "", (uint32_t)device->identity[1].raw, (uint32_t)device->identity[2].raw,
        is_word(device, SVL_CONTROLWORD_INDEX) && is_word(device, SVL_STATUSWORD_INDEX)};
    if (!only.is_drive && (profile == SVL_DRIVE_PROFILE || profile == 0)) {
        return svl_fail_at(
            self->error, ((struct svl_place){device->path, self->sheet.last_line}),
            "the file has no CiA 402 device, or is cut short: it ends without 6040h and 6041h");
    }
    size_t chosen = 0;
    return svl_candidates_choose(&only, 1, wanted, device->path, &chosen, self->error);
}

bool svl_eds_read(struct svl_device *device, const char *text,
                  const struct svl_selection *selection, struct svl_error *error)
{
    struct svl_eds_reader self = {.device = device, .text = text, .error = error};
    struct svl_arena scratch = {0};
    const bool ok = svl_sheet_parse(&self.sheet, &scratch, device->path, text, error) &&
                    read_header(&self) && read_commissioning(&self) &&
                    svl_eds_read_objects(&self) && check_end(&self) &&
                    check_profile(&self, selection->device);
    svl_arena_free(&scratch);
    return ok;
}
