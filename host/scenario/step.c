#include "host/scenario/step.h"

#include <math.h>
#include <string.h>

#include "firmware/base/timebase.h"

static const double LONGEST_STEP_S = 7 * 24 * 3600;

static const struct svl_step_kind *const kinds[] = {
    &svl_step_write,
    &svl_step_wait,
    &svl_step_expect,
    &svl_step_fault,
    &svl_step_input,
    &svl_step_load,
    &svl_step_pulses,
    &svl_step_analog,
    &svl_step_pwm,
    &svl_step_power_cycle,
    NULL,
};

bool svl_read_ticks(const struct svl_yaml *node, int64_t *ticks, struct svl_error *error)
{
    double seconds = 0;
    if (node == NULL) {
        return true;
    }
    if (!svl_yaml_number_in(node, 0, LONGEST_STEP_S, &seconds, error)) {
        svl_error_append(error, " (times are in seconds)");
        return false;
    }
    *ticks = llround(seconds * SVL_TICK_HZ);
    if (*ticks == 0 && seconds > 0) {
        svl_fail(error, "%s s is less than one tick, which is %.8f s", node->text,
                 1.0 / SVL_TICK_HZ);
        return svl_yaml_blame(node, error);
    }
    return true;
}

bool svl_step_check_items(const struct svl_step_source *source, const char *example,
                          struct svl_error *error)
{
    if (source->body.kind == SVL_YAML_MAPPING && source->body.count > 0) {
        return true;
    }
    svl_fail(error, "expected \"key: value\" pairs, as in {%s}", example);
    return svl_yaml_blame(&source->body, error);
}

static const struct svl_step_kind *kind_named(const char *name)
{
    const struct svl_step_kind *const *kind = kinds;
    while (*kind != NULL && !svl_names_match((*kind)->name, name)) {
        kind++;
    }
    return *kind;
}

static bool is_modifier(const char *name)
{
    for (const struct svl_step_kind *const *kind = kinds; *kind != NULL; kind++) {
        if (svl_name_index(name, (*kind)->modifiers) >= 0) {
            return true;
        }
    }
    return false;
}

static bool unknown_step(const struct svl_yaml *node, struct svl_error *error)
{
    if (node->count == 0) {
        return svl_fail_at(error, node->place, "this step is empty");
    }
    const struct svl_yaml *item = node->items;
    while (item < node->items + node->count - 1 && is_modifier(item->key)) {
        item++;
    }
    struct svl_nearest nearest = {.wanted = item->key};
    for (const struct svl_step_kind *const *kind = kinds; *kind != NULL; kind++) {
        svl_nearest_offer(&nearest, (*kind)->name);
    }
    svl_nearest_explain(&nearest, "step", error);
    return svl_error_locate(error, item->place);
}

/* The one item of the step's mapping that says what to do. */
static const struct svl_yaml *find_body(const struct svl_yaml *node, struct svl_error *error)
{
    const struct svl_yaml *body = NULL;
    for (size_t i = 0; i < node->count; i++) {
        const struct svl_yaml *item = &node->items[i];
        if (kind_named(item->key) == NULL) {
            continue;
        }
        if (body != NULL) {
            svl_fail_at(error, item->place,
                        "\"%s\" and \"%s\" are two steps; start each with \"- \"", body->key,
                        item->key);
            return NULL;
        }
        body = item;
    }
    if (body == NULL) {
        unknown_step(node, error);
    }
    return body;
}

static bool gather_beside(struct svl_step_source *source, const struct svl_step_kind *kind,
                          const struct svl_yaml *node, struct svl_error *error)
{
    for (size_t i = 0; i < node->count; i++) {
        const struct svl_yaml *item = &node->items[i];
        int index = 0;
        if (svl_names_match(item->key, kind->name)) {
            continue;
        }
        if (!svl_name_choose(item->key, kind->modifiers, "key", &index, error)) {
            svl_error_append(error, " If it is part of \"%s\", put it inside", kind->name);
            return svl_error_locate(error, item->place);
        }
        svl_yaml_append(&source->scenario->arena, &source->modifiers, *item);
    }
    return true;
}

static bool gather_inside(struct svl_step_source *source, const struct svl_step_kind *kind,
                          struct svl_error *error)
{
    const struct svl_yaml whole = source->body;
    if (whole.kind != SVL_YAML_MAPPING) {
        return true;
    }
    source->body.count = 0;
    for (size_t i = 0; i < whole.count; i++) {
        const struct svl_yaml *item = &whole.items[i];
        if (svl_yaml_find(&source->modifiers, item->key) != NULL) {
            return svl_fail_at(error, item->place, "\"%s\" is given both inside and beside \"%s\"",
                               item->key, kind->name);
        }
        struct svl_nearest nearest = {.wanted = item->key};
        svl_nearest_offer_all(&nearest, kind->modifiers);
        if (nearest.distance == 1) {
            /* The step itself would suggest one of its own keys, which is further off. */
            svl_nearest_explain(&nearest, "key", error);
            return svl_error_locate(error, item->place);
        }
        const bool modifies = nearest.distance == 0;
        svl_yaml_append(&source->scenario->arena, modifies ? &source->modifiers : &source->body,
                        *item);
    }
    return true;
}

static bool read_drive_and_axis(struct svl_step *self, struct svl_step_source *source,
                                struct svl_error *error)
{
    const struct svl_assembly *assembly = &source->scenario->assembly;
    const struct svl_yaml *drive = svl_yaml_find(&source->modifiers, "drive");
    const char *name = "0";
    if (!svl_yaml_text(drive, &name, error)) {
        return false;
    }
    if (!svl_assembly_find_drive(assembly, name, &self->drive, error)) {
        return svl_error_locate(error, drive != NULL ? drive->place : self->place);
    }
    source->model = svl_assembly_model(assembly, self->drive);
    int64_t axis = 0;
    const bool ok = svl_yaml_integer(svl_yaml_find(&source->modifiers, "axis"), 0,
                                     source->model->axis_count - 1, &axis, error);
    source->axis = (unsigned)axis;
    return ok;
}

static const char *label_of(const struct svl_step *self, const struct svl_step_source *source)
{
    struct svl_error label = {""}; /* a line that is cut where it grows too long */
    const struct svl_yaml *body = &source->body;
    svl_error_append(&label, "%s%s%s", self->kind->name, *body->text != '\0' ? " " : "",
                     body->text);
    for (size_t i = 0; body->kind == SVL_YAML_MAPPING && i < body->count; i++) {
        svl_error_append(&label, "%s %s: %s", i > 0 ? "," : "", body->items[i].key,
                         body->items[i].text);
    }
    for (size_t i = 0; i < source->modifiers.count; i++) {
        const struct svl_yaml *item = &source->modifiers.items[i];
        svl_error_append(&label, " (%s: %s)", item->key, item->text);
    }
    return svl_arena_copy(&source->scenario->arena, label.message);
}

bool svl_step_read(struct svl_step *self, struct svl_scenario *scenario,
                   const struct svl_yaml *node, struct svl_error *error)
{
    /* A bare word, as in `- power-cycle`, is that step with an empty body. */
    struct svl_yaml word = {.place = node->place, .key = node->text, .text = ""};
    const struct svl_yaml bare = {SVL_YAML_MAPPING, node->place, NULL, "", &word, 1};
    if (node->kind == SVL_YAML_SCALAR && strchr(node->text, ':') == NULL) {
        node = &bare;
    }
    const struct svl_yaml *body =
        svl_yaml_check_mapping(node, error) ? find_body(node, error) : NULL;
    if (body == NULL) {
        return false;
    }
    *self = (struct svl_step){.kind = kind_named(body->key), .place = body->place};
    self->body = svl_arena_array(&scenario->arena, 1, self->kind->body_size);
    struct svl_step_source source = {
        .scenario = scenario, .body = *body, .modifiers.kind = SVL_YAML_MAPPING};
    if (!gather_beside(&source, self->kind, node, error) ||
        !gather_inside(&source, self->kind, error) || !read_drive_and_axis(self, &source, error)) {
        return false;
    }
    self->label = label_of(self, &source);
    return self->kind->read(self, &source, error);
}
