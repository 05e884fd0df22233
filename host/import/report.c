#include "host/import/report.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    FIXED_LINES = 4,
    LIST_BYTES = 600,
};

enum fate {
    ACTS,
    STANDARD_STORED,
    VENDORS_STORED,
    UNTOLD, /* what only describes the device, or sets up its PDOs */
};

static enum fate fate_of(const struct svl_model *model, struct svl_entry entry)
{
    const uint16_t index = entry.row->index;
    bool is_inert = false;
    do {
        if (entry.row->binding_count > 0 || entry.row->view.index != 0) {
            return index < SVL_FIRST_VENDOR_INDEX ? UNTOLD : ACTS;
        }
        is_inert = is_inert || entry.row->effect == SVL_EFFECT_INERT;
    } while (svl_next_member(model, &entry));
    if (index >= SVL_FIRST_VENDOR_INDEX && index < SVL_FIRST_PROFILE_INDEX) {
        return VENDORS_STORED;
    }
    const bool is_of_first_axis =
        index >= SVL_FIRST_PROFILE_INDEX && index < SVL_FIRST_PROFILE_INDEX + SVL_AXIS_STRIDE;
    return is_inert && is_of_first_axis ? STANDARD_STORED : UNTOLD;
}

struct tally {
    size_t count;
    char list[LIST_BYTES + sizeof " FFFF-FFFF ..."];
};

/* Indices in a row are told as a range. */
static struct tally tally_of(const struct svl_model *model, enum fate fate)
{
    struct tally self = {0};
    size_t length = 0;
    size_t end_of_first = 0;
    unsigned previous = 0;
    for (struct svl_entry head = {0}; svl_next_object(model, &head);) {
        if (head.axis > 0 || fate_of(model, head) != fate) {
            continue;
        }
        self.count++;
        const bool follows = head.row->index == previous + 1;
        previous = head.row->index;
        if (length <= LIST_BYTES) {
            length = follows ? end_of_first : length;
            length += (size_t)snprintf(self.list + length, sizeof self.list - length, "%c%04X",
                                       follows ? '-' : ' ', previous);
            end_of_first = follows ? end_of_first : length;
        } else {
            (void)snprintf(self.list + length, sizeof self.list - length, " ...");
        }
    }
    return self;
}

static const char *bus_words(const struct svl_device *device, struct svl_arena *arena)
{
    const struct svl_ethercat_traits *traits = &device->model.ethercat;
    if (device->on_canopen) {
        return svl_arena_format(arena, "CANopen, %s",
                                device->canopen.node_id.is_given
                                    ? "as the file configures it"
                                    : "node 1 at the master's bit rate unless canopen.node_id and "
                                      "canopen.bit_rate are set");
    }
    return !traits->dc_sync                      ? "EtherCAT without DC"
           : traits->free_run || traits->sm_sync ? "EtherCAT with or without DC"
                                                 : "EtherCAT, only with DC";
}

static const char *assumption_words(const struct svl_assumption *assumption,
                                    struct svl_arena *arena)
{
    return svl_arena_format(
        arena, "  assumed: %s%s%s",
        assumption->line > 0 ? svl_arena_format(arena, "line %d: ", assumption->line) : "",
        assumption->text,
        assumption->count > 1 ? svl_arena_format(arena, " (and %zu like it)", assumption->count - 1)
                              : "");
}

const char *const *svl_import_report(const struct svl_device *device, const struct svl_model *model,
                                     struct svl_arena *arena)
{
    const char **lines =
        svl_arena_array(arena, FIXED_LINES + device->assumption_count + 1, sizeof *lines);
    const struct tally acting = tally_of(model, ACTS);
    const struct tally stored = tally_of(model, STANDARD_STORED);
    size_t count = 0;
    lines[count++] = svl_arena_format(
        arena, "%s: %s, vendor 0x%08" PRIX32 ", product 0x%08" PRIX32 ", revision 0x%08" PRIX32,
        device->path, model->name, svl_object_default(model, SVL_IDENTITY_INDEX, 1),
        svl_object_default(model, SVL_IDENTITY_INDEX, 2),
        svl_object_default(model, SVL_IDENTITY_INDEX, 3));
    lines[count++] = svl_arena_format(
        arena, "  %s; %u %s; a turn is %.10g units, and a velocity of 1 is %.4g rpm",
        bus_words(device, arena), model->axis_count, model->axis_count == 1 ? "axis" : "axes",
        device->units_per_turn, 60 * device->velocity_unit / device->units_per_turn);
    lines[count++] = svl_arena_format(arena, "  acts: the bus's own objects, and%s", acting.list);
    lines[count++] = svl_arena_format(
        arena, "  only stored (inert): %zu of the vendor's objects%s%s",
        tally_of(model, VENDORS_STORED).count, stored.count > 0 ? ", and" : "", stored.list);
    for (size_t i = 0; i < device->assumption_count; i++) {
        lines[count++] = assumption_words(&device->assumptions[i], arena);
    }
    return lines;
}
