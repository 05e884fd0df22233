/* The parts of an overlay that name the parameters of `generic`. */
#include <math.h>
#include <string.h>

#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/rules.h"
#include "host/base/number.h"
#include "host/import/overlay.h"
#include "host/import/standard.h"
#include "host/import/values.h"
#include "host/setup/keys.h"

static bool find_setting(const struct svl_device *device, const char *key, struct svl_place place,
                         const struct svl_parameter **row, struct svl_error *error)
{
    struct svl_entry entry;
    if (!svl_key_find(svl_pattern_model(device), key, &entry, error)) {
        return svl_fail_at(error, place,
                           "%s (`servoloom params list --model generic` has the names)",
                           error->message);
    }
    *row = entry.row;
    return (entry.row->binding_count > 0 &&
            (entry.row->index >= SVL_FIRST_VENDOR_INDEX || svl_row_is_signal(entry.row))) ||
           svl_fail_at(error, place, "%s is no setting, command or signal of the core",
                       entry.row->key);
}

/* A value of the setting: raw, or the name of one of its choices. */
static bool read_raw(const struct svl_yaml *node, const struct svl_parameter *row, int64_t *raw,
                     struct svl_error *error)
{
    const struct svl_choices *choices = row->bindings->choices;
    const char *text = "";
    if (!svl_yaml_text(node, &text, error)) {
        return false;
    }
    for (size_t i = 0; choices != NULL && i < choices->count; i++) {
        if (svl_names_match(choices->list[i].name, text)) {
            *raw = choices->list[i].raw;
            return true;
        }
    }
    bool truth = false;
    if (row->bindings->kind == SVL_KIND_BOOL && svl_parse_boolean(text, &truth, error)) {
        text = truth ? "1" : "0";
    }
    return (svl_key_parse(row, text, raw, error) &&
            (svl_row_is_signal(row) || svl_key_check_stored(row, *raw, error))) ||
           svl_error_locate(error, node->place);
}

/* A product of numbers and units, as in a model's tables: 0.1*hz. */
static bool read_scale(const struct svl_yaml *node, struct svl_arena *arena, double *scale,
                       struct svl_error *error)
{
    static const char *const UNITS[] = {"rpm", "hz", "deg", NULL};
    static const double RADIANS[] = {2 * M_PI / 60, 2 * M_PI, 2 * M_PI / 360};
    const char *text = NULL;
    *scale = 1;
    if (node == NULL || !svl_yaml_text(node, &text, error)) {
        return node == NULL;
    }
    char *rest = svl_arena_copy(arena, text);
    for (const char *word = NULL; (word = strsep(&rest, "*")) != NULL;) {
        const int unit = svl_name_index(svl_tidy_name(arena, word), UNITS);
        double factor = unit >= 0 ? RADIANS[unit] : 0;
        if (unit < 0 && !svl_parse_number(word, &factor, error)) {
            return svl_yaml_blame(node, error);
        }
        *scale *= factor;
    }
    return (fabs(*scale) >= 1e-12 && fabs(*scale) <= 1e12) ||
           svl_fail_at(error, node->place, "scale: %g is outside 1e-12 to 1e12", *scale);
}

static bool read_own_value(const char *text, struct svl_place place,
                           const struct svl_member *member, int64_t *raw, struct svl_error *error)
{
    double number = 0;
    if (!svl_parse_number(text, &number, error)) {
        return svl_error_locate(error, place);
    }
    *raw = svl_member_raw(member, number);
    return member->type->type == SVL_TYPE_F32 || (double)*raw == number ||
           svl_fail_at(error, place, "%.40s does not fit the object's type, %s", text,
                       member->type->name);
}

static bool read_choices(const struct svl_yaml *node, struct svl_arena *arena,
                         const struct svl_member *member, struct svl_overlay_tie *tie,
                         struct svl_error *error)
{
    const struct svl_parameter *row = member->pattern;
    if (!svl_yaml_check_mapping(node, error)) {
        return false;
    }
    if (node->count == 0 || node->count > UINT16_MAX || row->binding_count > 1 ||
        member->type->type == SVL_TYPE_F32) {
        return svl_fail_at(error, node->place,
                           "choices map some whole numbers to the values of one setting");
    }
    struct svl_choice *list = svl_arena_array(arena, node->count, sizeof *list);
    for (size_t i = 0; i < node->count; i++) {
        const struct svl_yaml *item = &node->items[i];
        int64_t own = 0;
        int64_t raw = 0;
        if (!read_own_value(item->key, item->place, member, &own, error) ||
            !read_raw(item, row, &raw, error)) {
            return false;
        }
        const struct svl_choice *known =
            row->bindings->choices != NULL ? svl_binding_choice(row->bindings, raw) : NULL;
        const double number = known != NULL ? known->core : svl_key_number(row, raw);
        if (number != floor(number) || fabs(number) > INT32_MAX) {
            return svl_fail_at(error, item->place,
                               "a choice stands for a whole number; use a scale");
        }
        list[i] =
            (struct svl_choice){(int32_t)own, (int32_t)number,
                                known != NULL ? known->name : svl_arena_copy(arena, item->text)};
    }
    struct svl_choices *choices = svl_arena_array(arena, 1, sizeof *choices);
    *choices = (struct svl_choices){list, (uint16_t)node->count, .otherwise = list[0].core};
    tie->choices = choices;
    return true;
}

static bool find_member(const struct svl_yaml *node, const struct svl_device *device,
                        struct svl_object **object, struct svl_member **member,
                        struct svl_error *error)
{
    uint16_t index = 0;
    uint8_t sub = 0;
    if (!svl_key_address(node->key, &index, &sub)) {
        return svl_fail_at(
            error, node->place,
            "\"%.60s\" is no object; write its index and sub-index in hex, as 2008:01", node->key);
    }
    *object = device->objects[index];
    *member = svl_device_member(device, index, sub);
    const char *fault = *member == NULL                  ? "is not in the device's dictionary"
                        : !svl_member_is_number(*member) ? "is no number of 32 bits or fewer"
                        : (*member)->tie != NULL         ? "is tied twice"
                        : index < SVL_FIRST_VENDOR_INDEX ? "belongs to the bus"
                        : sub == 0 && (*object)->code != SVL_OBJECT_VARIABLE
                            ? "only counts the members of its object; name one of them"
                        : svl_first_axis_index(device, index) != index
                            ? "belongs to a further axis; name that of the first"
                            : NULL;
    return fault == NULL || svl_fail_at(error, node->place, "%04X:%02X %s", index, sub, fault);
}

static bool repeats_on_each_axis(const struct svl_device *device, uint16_t index)
{
    bool repeats = true;
    for (unsigned axis = 1; axis < device->model.axis_count; axis++) {
        repeats = repeats && svl_device_member(device, index + axis * SVL_AXIS_STRIDE, 0) != NULL;
    }
    return repeats;
}

static bool read_details(const struct svl_yaml *node, struct svl_device *device,
                         struct svl_member *member, struct svl_overlay_tie *tie,
                         struct svl_error *error)
{
    const struct svl_yaml *scale = svl_yaml_find(node, "scale");
    const struct svl_yaml *choices = svl_yaml_find(node, "choices");
    const struct svl_yaml *factory = svl_yaml_find(node, "default");
    if (scale != NULL && (choices != NULL || member->pattern->bindings->choices != NULL)) {
        return svl_fail_at(error, scale->place, "a list of choices has no scale");
    }
    int64_t axis = -1;
    const char *text = NULL;
    member->factory.is_given = member->factory.is_given || factory != NULL;
    const bool ok = read_scale(scale, device->arena, &tie->scale, error) &&
                    (choices == NULL || read_choices(choices, device->arena, member, tie, error)) &&
                    svl_yaml_integer(svl_yaml_find(node, "axis"), 0, device->model.axis_count - 1,
                                     &axis, error) &&
                    svl_yaml_text(svl_yaml_find(node, "unit"), &tie->unit, error) &&
                    svl_yaml_text(factory, &text, error) &&
                    (factory == NULL ||
                     read_own_value(text, factory->place, member, &member->factory.raw, error));
    tie->unit =
        svl_tidy_name(device->arena, tie->unit != NULL                  ? tie->unit
                                     : scale == NULL && choices == NULL ? member->pattern->unit
                                                                        : "");
    tie->only_axis = (uint8_t)(axis + 1);
    return ok &&
           (axis <= 0 || !svl_row_is_signal(member->pattern) ||
            svl_fail_at(error, node->place,
                        "a signal is that of the first axis, or repeats on each, 800h apart"));
}

/* The entry is a mapping, or only the name of the setting. */
static bool tie_object(const struct svl_yaml *node, struct svl_device *device,
                       struct svl_error *error)
{
    static const char *const KEYS[] = {"setting", "scale", "choices", "default",
                                       "unit",    "axis",  NULL};
    const bool is_short = node->kind == SVL_YAML_SCALAR;
    struct svl_object *object = NULL;
    struct svl_member *member = NULL;
    if (!find_member(node, device, &object, &member, error) ||
        (!is_short && !svl_yaml_check_keys(node, KEYS, error))) {
        return false;
    }
    const struct svl_yaml *setting = is_short ? node : svl_yaml_require(node, "setting", error);
    const char *key = NULL;
    struct svl_overlay_tie *tie = svl_arena_array(device->arena, 1, sizeof *tie);
    if (setting == NULL || !svl_yaml_text(setting, &key, error) ||
        !find_setting(device, key, setting->place, &member->pattern, error) ||
        !read_details(node, device, member, tie, error)) {
        return false;
    }
    member->tie = tie;
    object->is_per_axis = object->is_per_axis ||
                          (tie->only_axis == 0 && (member->pattern->flags & SVL_PER_AXIS) != 0 &&
                           repeats_on_each_axis(device, object->index));
    return true;
}

bool svl_overlay_tie(const struct svl_yaml *objects, struct svl_device *device,
                     struct svl_error *error)
{
    bool ok = svl_yaml_check_mapping(objects, error);
    for (size_t i = 0; ok && objects != NULL && i < objects->count; i++) {
        ok = tie_object(&objects->items[i], device, error);
    }
    return ok;
}

static bool set_one(const struct svl_yaml *node, struct svl_device *device, struct svl_error *error)
{
    const struct svl_parameter *row = NULL;
    int64_t raw = 0;
    if (!find_setting(device, node->key, node->place, &row, error)) {
        return false;
    }
    if ((row->flags & SVL_STORED) == 0 || row->bindings->area > SVL_AREA_COMMAND) {
        return svl_fail_at(error, node->place, "%s is no setting that a drive keeps", row->key);
    }
    if (!read_raw(node, row, &raw, error)) {
        return false;
    }
    device->fixed =
        svl_arena_extend(device->arena, device->fixed, device->fixed_count, sizeof *device->fixed);
    device->fixed[device->fixed_count++] = (struct svl_fixed_value){row, raw, node->place};
    return true;
}

bool svl_overlay_set(const struct svl_yaml *settings, struct svl_device *device,
                     struct svl_error *error)
{
    bool ok = svl_yaml_check_mapping(settings, error);
    for (size_t i = 0; ok && settings != NULL && i < settings->count; i++) {
        ok = set_one(&settings->items[i], device, error);
    }
    return ok;
}
