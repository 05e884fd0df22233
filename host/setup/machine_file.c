#include "host/setup/machine_file.h"

#include <string.h>

#include "host/base/nearest.h"
#include "host/files/text.h"

static bool read_text(struct svl_plan *plan, const struct svl_yaml *node,
                      struct svl_plan_text *kept, struct svl_error *error)
{
    const char *text = NULL;
    if (!svl_yaml_text(node, &text, error)) {
        return false;
    }
    if (node != NULL) {
        *kept = svl_plan_keep(plan, text, node->place);
    }
    return true;
}

/* A built-in name has neither a dot nor a slash; anything else is a path from the file's folder. */
static void resolve_path(struct svl_plan *plan, struct svl_plan_text *name)
{
    if (name->text != NULL && strpbrk(name->text, "./") != NULL) {
        name->text = svl_path_beside(&plan->arena, name->place.source, name->text);
    }
}

static bool read_pair(struct svl_plan *plan, struct svl_plan_pairs *pairs, const char *key,
                      const struct svl_yaml *node, struct svl_error *error)
{
    const char *value = NULL;
    if (!svl_yaml_text(node, &value, error)) {
        return false;
    }
    svl_plan_add_pair(plan, pairs, key, value, node->place);
    return true;
}

static bool read_set(struct svl_plan *plan, struct svl_plan_pairs *pairs,
                     const struct svl_yaml *set, struct svl_error *error)
{
    bool ok = svl_yaml_check_mapping(set, error);
    for (size_t i = 0; ok && set != NULL && i < set->count; i++) {
        ok = read_pair(plan, pairs, set->items[i].key, &set->items[i], error);
    }
    return ok;
}

static bool read_drive(struct svl_plan *plan, const struct svl_yaml *node, struct svl_error *error)
{
    static const char *const keys[] = {"model", "device", "overlay", "rig",
                                       "set",   "alias",  "count",   NULL};
    struct svl_plan_drive *drive = svl_plan_add_drive(plan, SVL_DEFAULT_MODEL, node->place);
    int64_t count = 1;
    if (!svl_yaml_check_keys(node, keys, error) ||
        !read_text(plan, svl_yaml_find(node, "model"), &drive->model, error) ||
        !read_text(plan, svl_yaml_find(node, "device"), &drive->device, error) ||
        !read_text(plan, svl_yaml_find(node, "overlay"), &drive->overlay, error) ||
        !read_text(plan, svl_yaml_find(node, "rig"), &drive->rig, error) ||
        !read_text(plan, svl_yaml_find(node, "alias"), &drive->alias, error) ||
        !svl_yaml_integer(svl_yaml_find(node, "count"), 1, SVL_MAX_DRIVES, &count, error)) {
        return false;
    }
    drive->count = (size_t)count;
    resolve_path(plan, &drive->model);
    resolve_path(plan, &drive->rig);
    if (drive->overlay.text != NULL) {
        drive->overlay.text =
            svl_path_beside(&plan->arena, node->place.source, drive->overlay.text);
    }
    return read_set(plan, &drive->set, svl_yaml_find(node, "set"), error);
}

bool svl_machine_file_drives(struct svl_plan *plan, const struct svl_yaml *drives,
                             struct svl_error *error)
{
    bool ok = svl_yaml_check_list(drives, error);
    if (ok && drives->count == 0) {
        return svl_fail_at(error, drives->place, "the list of drives is empty");
    }
    for (size_t i = 0; ok && i < drives->count; i++) {
        ok = read_drive(plan, &drives->items[i], error);
    }
    return ok;
}

static bool read_option(struct svl_plan *plan, const struct svl_yaml *node,
                        const char *const *option_names, struct svl_error *error)
{
    const int index = svl_name_index(node->key, option_names);
    if (index < 0) {
        struct svl_nearest nearest = {.wanted = node->key};
        svl_nearest_offer_all(&nearest, option_names);
        svl_nearest_offer_all(&nearest, (const char *const[]){"drives", "links", NULL});
        svl_nearest_explain(&nearest, "key", error);
        return svl_error_locate(error, node->place);
    }
    for (size_t i = 0; i < plan->options.count; i++) {
        const struct svl_plan_pair *earlier = &plan->options.items[i];
        if (svl_names_match(earlier->key, node->key)) {
            return svl_fail_at(error, node->place,
                               "the key \"%s\" is given twice; the first is on line %d", node->key,
                               earlier->place.line);
        }
    }
    return read_pair(plan, &plan->options, option_names[index], node, error);
}

static bool read_links(struct svl_plan *plan, const struct svl_yaml *links,
                       const char *const *option_names, struct svl_error *error)
{
    bool ok = svl_yaml_check_keys(links, option_names, error);
    for (size_t i = 0; ok && i < links->count; i++) {
        ok = read_option(plan, &links->items[i], option_names, error);
    }
    return ok;
}

static bool read_machine(struct svl_plan *plan, const struct svl_yaml *root,
                         const char *const *option_names, struct svl_error *error)
{
    bool ok = svl_yaml_check_mapping(root, error);
    for (size_t i = 0; ok && i < root->count; i++) {
        const struct svl_yaml *item = &root->items[i];
        if (svl_names_match(item->key, "drives")) {
            ok = svl_machine_file_drives(plan, item, error);
        } else if (svl_names_match(item->key, "links")) {
            ok = read_links(plan, item, option_names, error);
        } else {
            ok = read_option(plan, item, option_names, error);
        }
    }
    return ok && svl_yaml_require(root, "drives", error) != NULL;
}

bool svl_machine_file_load(struct svl_plan *plan, const char *path, const char *const *option_names,
                           struct svl_error *error)
{
    plan->path = svl_arena_copy(&plan->arena, path);
    struct svl_arena scratch = {0};
    const struct svl_yaml *root = svl_yaml_load(&scratch, path, error);
    const bool ok = root != NULL && read_machine(plan, root, option_names, error);
    svl_arena_free(&scratch);
    return ok;
}

bool svl_machine_file_parse(struct svl_plan *plan, const char *name, const char *text,
                            const char *const *option_names, struct svl_error *error)
{
    const struct svl_yaml *root = svl_yaml_parse(&plan->arena, name, text, strlen(text), error);
    return root != NULL && read_machine(plan, root, option_names, error);
}
