/* Repeated keys and merges. Keys are sorted, since a mapping may have very many. */
#include <stdlib.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/files/yaml_parts.h"

#define MERGE_KEY "<<"

static int compare_keys(const void *a, const void *b)
{
    const struct svl_yaml *first = a;
    const struct svl_yaml *second = b;
    const int order = svl_names_compare(first->key, second->key);
    return order != 0 ? order : first->place.line - second->place.line;
}

static int compare_key_with(const void *key, const void *item)
{
    return svl_names_compare(key, ((const struct svl_yaml *)item)->key);
}

static struct svl_yaml *sorted_items(struct svl_arena *scratch, const struct svl_yaml *mapping)
{
    struct svl_yaml *sorted = svl_arena_array(scratch, mapping->count, sizeof *sorted);
    for (size_t i = 0; i < mapping->count; i++) {
        sorted[i] = mapping->items[i];
    }
    qsort(sorted, mapping->count, sizeof *sorted, compare_keys);
    return sorted;
}

static bool check_repeats(const struct svl_yaml *sorted, size_t count, struct svl_error *error)
{
    for (size_t i = 1; i < count; i++) {
        if (svl_names_match(sorted[i - 1].key, sorted[i].key)) {
            return svl_fail_at(error, sorted[i].place,
                               "the key \"%.100s\" is given twice; the first is on line %d",
                               sorted[i].key, sorted[i - 1].place.line);
        }
    }
    return true;
}

/* Puts the items of the `<<` mapping in its place, but for those that the mapping has itself. */
static bool merge(struct svl_arena *arena, struct svl_yaml *mapping, const struct svl_yaml *sorted,
                  struct svl_error *error)
{
    const struct svl_yaml own = *mapping;
    mapping->count = 0;
    for (const struct svl_yaml *item = own.items; item < own.items + own.count; item++) {
        if (strcmp(item->key, MERGE_KEY) != 0) {
            svl_yaml_append(arena, mapping, *item);
            continue;
        }
        if (!svl_yaml_check_mapping(item, error)) {
            return false;
        }
        for (size_t i = 0; i < item->count; i++) {
            if (!bsearch(item->items[i].key, sorted, own.count, sizeof *sorted, compare_key_with)) {
                svl_yaml_append(arena, mapping, item->items[i]);
            }
        }
    }
    return true;
}

bool svl_yaml_finish_mapping(struct svl_arena *arena, struct svl_yaml *mapping,
                             struct svl_error *error)
{
    struct svl_arena scratch = {0};
    const struct svl_yaml *sorted = sorted_items(&scratch, mapping);
    const bool ok =
        check_repeats(sorted, mapping->count, error) &&
        (svl_yaml_find(mapping, MERGE_KEY) == NULL || merge(arena, mapping, sorted, error));
    svl_arena_free(&scratch);
    return ok;
}
