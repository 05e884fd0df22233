#include "host/import/overlay.h"

#include <string.h>

#include "firmware/bus/ethercat/pace.h"
#include "host/base/nearest.h"

enum {
    VERSION = 1,
    LEAST_ENCODER_BITS = 8,
    MOST_ENCODER_BITS = 26,
    LONGEST_CYCLE_NS = 1000000000,
};

struct trait {
    const char *name;
    size_t offset;
    size_t size; /* one byte is a flag */
    int64_t least;
    int64_t most;
};

/* clang-format off */
#define RANGE(path, least, most)                                                                   \
    {#path, offsetof(struct svl_model, path), sizeof(((struct svl_model *)NULL)->path), least, most}
/* clang-format on */
#define FLAG(path) RANGE(path, 0, 1)
#define WORD(path) RANGE(path, 0, UINT16_MAX)
#define CYCLE(path) RANGE(path, SVL_PERIOD_NS, LONGEST_CYCLE_NS)

static const struct trait TRAITS[] = {
    FLAG(ethercat.free_run),
    FLAG(ethercat.sm_sync),
    FLAG(ethercat.dc_sync),
    CYCLE(ethercat.min_cycle_ns),
    CYCLE(ethercat.max_cycle_ns),
    CYCLE(ethercat.cycle_step_ns),
    FLAG(ethercat.strict_sync),
    FLAG(ethercat.shows_period),
    FLAG(ethercat.complete_access),
    FLAG(ethercat.sdo_information),
    WORD(ethercat.al.output_length),
    WORD(ethercat.al.input_length),
    WORD(ethercat.al.needs_dc),
    WORD(ethercat.al.bad_cycle),
    WORD(ethercat.al.no_outputs),
    WORD(ethercat.al.no_sync0),
    WORD(ethercat.al.sync0_stopped),
    WORD(ethercat.al.frames_missed),
    FLAG(canopen.segmented_sdo),
    FLAG(canopen.block_sdo),
    FLAG(canopen.remote_frames),
    FLAG(canopen.remaps_while_valid),
    FLAG(canopen.silent_when_stopped),
    FLAG(canopen.reports_missed_window),
    FLAG(canopen.tells_error_class),
    FLAG(sdo.one_range_abort),
    FLAG(sdo.one_length_abort),
    FLAG(sdo.guards_outputs),
    FLAG(sdo.restore_not_stored),
    RANGE(sdo.wrong_state_abort, 0, UINT32_MAX),
    WORD(pdo.max_bytes),
    WORD(pdo.max_total_bytes),
    FLAG(pdo.even_bytes),
    FLAG(pdo.short_entries),
    FLAG(pdo.loose_lengths),
    FLAG(pdo.bits_together),
};

const struct svl_yaml *svl_overlay_load(struct svl_arena *arena, const char *path,
                                        struct svl_error *error)
{
    static const char *const KEYS[] = {"version", "encoder",  "velocity_unit", "modules",
                                       "traits",  "settings", "objects",       NULL};
    const struct svl_yaml *root = svl_yaml_load(arena, path, error);
    const struct svl_yaml *stated = svl_yaml_find(root, "version");
    int64_t version = VERSION;
    if (root == NULL || !svl_yaml_integer(stated, 1, INT32_MAX, &version, error)) {
        return NULL;
    }
    if (version > VERSION) {
        svl_error_set(error, stated->place,
                      "the overlay is of version %d, and this release reads version %d",
                      (int)version, VERSION);
        return NULL;
    }
    return svl_yaml_check_keys(root, KEYS, error) ? root : NULL;
}

bool svl_overlay_select(const struct svl_yaml *overlay, struct svl_arena *arena,
                        struct svl_selection *selection, struct svl_error *error)
{
    const struct svl_yaml *list = svl_yaml_find(overlay, "modules");
    if (list == NULL) {
        return true;
    }
    uint32_t *modules = svl_arena_array(arena, list->count, sizeof *modules);
    bool ok = svl_yaml_check_list(list, error);
    for (size_t i = 0; ok && i < list->count; i++) {
        int64_t ident = 0;
        ok = svl_yaml_integer(&list->items[i], 0, UINT32_MAX, &ident, error);
        modules[i] = (uint32_t)ident;
    }
    selection->modules = modules;
    selection->module_count = list->count;
    selection->modules_place = list->place;
    return ok;
}

static bool read_encoder(const struct svl_yaml *node, struct svl_device *device,
                         struct svl_error *error)
{
    int64_t bits = 0;
    int64_t counts = 0;
    if (!svl_yaml_check_keys(node, (const char *const[]){"bits", "counts_per_turn", NULL}, error) ||
        !svl_yaml_integer(svl_yaml_find(node, "bits"), LEAST_ENCODER_BITS, MOST_ENCODER_BITS, &bits,
                          error) ||
        !svl_yaml_integer(svl_yaml_find(node, "counts_per_turn"), SVL_LEAST_COUNTS_PER_TURN,
                          SVL_MOST_COUNTS_PER_TURN, &counts, error)) {
        return false;
    }
    device->counts_per_turn = bits != 0 ? 1 << bits : (int32_t)counts;
    return bits == 0 || counts == 0 ||
           svl_fail_at(error, node->place,
                       "give the encoder's bits or its counts_per_turn, not both");
}

static bool set_trait(const struct svl_yaml *node, const struct trait *trait,
                      struct svl_model *model, struct svl_error *error)
{
    void *member = (char *)model + trait->offset;
    int64_t value = 0;
    if (trait->size == sizeof(bool)) {
        return svl_yaml_boolean(node, member, error);
    }
    if (!svl_yaml_integer(node, trait->least, trait->most, &value, error)) {
        return false;
    }
    if (trait->size == sizeof(uint16_t)) {
        *(uint16_t *)member = (uint16_t)value;
    } else {
        *(uint32_t *)member = (uint32_t)value;
    }
    return trait->least != SVL_PERIOD_NS || value % SVL_PERIOD_NS == 0 ||
           svl_fail_at(error, node->place, "%s: a cycle is a multiple of %d ns", trait->name,
                       SVL_PERIOD_NS);
}

static bool read_trait(const struct svl_yaml *node, struct svl_model *model,
                       struct svl_error *error)
{
    struct svl_nearest nearest = {.wanted = node->key};
    for (size_t i = 0; i < sizeof TRAITS / sizeof *TRAITS; i++) {
        if (svl_names_match(TRAITS[i].name, node->key)) {
            return set_trait(node, &TRAITS[i], model, error);
        }
        svl_nearest_offer(&nearest, TRAITS[i].name);
    }
    svl_nearest_explain(&nearest, "trait", error);
    return svl_error_locate(error, node->place);
}

static bool read_traits(const struct svl_yaml *traits, struct svl_model *model,
                        struct svl_error *error)
{
    bool ok = svl_yaml_check_mapping(traits, error);
    for (size_t i = 0; ok && traits != NULL && i < traits->count; i++) {
        ok = read_trait(&traits->items[i], model, error);
    }
    const struct svl_ethercat_traits *bus = &model->ethercat;
    if (ok && traits != NULL && bus->present &&
        (!(bus->free_run || bus->sm_sync || bus->dc_sync) ||
         bus->min_cycle_ns > bus->max_cycle_ns)) {
        return svl_fail_at(error, traits->place,
                           "these traits leave the drive no synchronisation or no cycle");
    }
    return ok;
}

bool svl_overlay_apply(const struct svl_yaml *overlay, struct svl_device *device,
                       struct svl_error *error)
{
    static const char *const UNITS[] = {
        [SVL_VELOCITIES_IN_UNITS - 1] = "units/s", [SVL_VELOCITIES_IN_RPM - 1] = "rpm", NULL};
    const struct svl_yaml *modules = svl_yaml_find(overlay, "modules");
    if (modules != NULL && modules->count > device->ethercat.module_count) {
        return svl_fail_at(error, modules->place,
                           "%zu modules are more than the device's %zu slots", modules->count,
                           device->ethercat.module_count);
    }
    int unit = -1;
    const bool ok = read_encoder(svl_yaml_find(overlay, "encoder"), device, error) &&
                    svl_yaml_word(svl_yaml_find(overlay, "velocity_unit"), UNITS, &unit, error) &&
                    read_traits(svl_yaml_find(overlay, "traits"), &device->model, error) &&
                    svl_overlay_tie(svl_yaml_find(overlay, "objects"), device, error) &&
                    svl_overlay_set(svl_yaml_find(overlay, "settings"), device, error);
    device->velocities = (enum svl_velocities)(unit + 1);
    return ok;
}
