/* The getters. yaml_tree.c builds the tree. */
#include "host/files/yaml.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/base/number.h"
#include "host/files/text.h"

static bool wrong_kind(const struct svl_yaml *node, const char *wanted, struct svl_error *error)
{
    static const char *const kinds[] = {
        [SVL_YAML_EMPTY] = "nothing",
        [SVL_YAML_LIST] = "a list",
        [SVL_YAML_MAPPING] = "\"key: value\" pairs",
    };
    if (node->kind != SVL_YAML_SCALAR) {
        svl_fail(error, "expected %s, found %s", wanted, kinds[node->kind]);
        return svl_yaml_blame(node, error);
    }
    svl_fail(error, "expected %s, found \"%.100s\"", wanted, node->text);
    if (strchr(node->text, ':') != NULL || strstr(node->text, SVL_TEXT_WIDE_COLON) != NULL) {
        svl_error_append(error, "; a key ends with a plain colon and a space");
    }
    return svl_yaml_blame(node, error);
}

void svl_yaml_append(struct svl_arena *arena, struct svl_yaml *parent, struct svl_yaml item)
{
    parent->items = svl_arena_extend(arena, parent->items, parent->count, sizeof item);
    parent->items[parent->count++] = item;
}

const struct svl_yaml *svl_yaml_find(const struct svl_yaml *mapping, const char *key)
{
    if (mapping == NULL || mapping->kind != SVL_YAML_MAPPING) {
        return NULL;
    }
    for (size_t i = 0; i < mapping->count; i++) {
        if (svl_names_match(mapping->items[i].key, key)) {
            return &mapping->items[i];
        }
    }
    return NULL;
}

const struct svl_yaml *svl_yaml_require(const struct svl_yaml *mapping, const char *key,
                                        struct svl_error *error)
{
    const struct svl_yaml *item = svl_yaml_find(mapping, key);
    if (item == NULL) {
        svl_fail(error, "the key \"%s\" is missing", key);
        svl_yaml_blame(mapping, error);
    }
    return item;
}

bool svl_yaml_check_list(const struct svl_yaml *node, struct svl_error *error)
{
    return node == NULL || node->kind == SVL_YAML_EMPTY || node->kind == SVL_YAML_LIST ||
           wrong_kind(node, "a list, with \"- \" before each item", error);
}

bool svl_yaml_check_mapping(const struct svl_yaml *node, struct svl_error *error)
{
    return node == NULL || node->kind == SVL_YAML_EMPTY || node->kind == SVL_YAML_MAPPING ||
           wrong_kind(node, "\"key: value\" pairs", error);
}

bool svl_yaml_check_keys(const struct svl_yaml *node, const char *const *keys,
                         struct svl_error *error)
{
    if (!svl_yaml_check_mapping(node, error)) {
        return false;
    }
    for (size_t i = 0; node != NULL && i < node->count; i++) {
        int index = 0;
        if (!svl_name_choose(node->items[i].key, keys, "key", &index, error)) {
            return svl_error_locate(error, node->items[i].place);
        }
    }
    return true;
}

static bool check_scalar(const struct svl_yaml *node, const char *wanted, struct svl_error *error)
{
    return node->kind == SVL_YAML_SCALAR || wrong_kind(node, wanted, error);
}

bool svl_yaml_text(const struct svl_yaml *node, const char **value, struct svl_error *error)
{
    if (node == NULL) {
        return true;
    }
    if (!check_scalar(node, "a value", error)) {
        return false;
    }
    *value = node->text;
    return true;
}

bool svl_yaml_number(const struct svl_yaml *node, double *value, struct svl_error *error)
{
    return node == NULL ||
           (check_scalar(node, "a number", error) &&
            (svl_parse_number(node->text, value, error) || svl_yaml_blame(node, error)));
}

bool svl_yaml_boolean(const struct svl_yaml *node, bool *value, struct svl_error *error)
{
    return node == NULL ||
           (check_scalar(node, "true or false", error) &&
            (svl_parse_boolean(node->text, value, error) || svl_yaml_blame(node, error)));
}

bool svl_yaml_number_in(const struct svl_yaml *node, double minimum, double maximum, double *value,
                        struct svl_error *error)
{
    if (!svl_yaml_number(node, value, error)) {
        return false;
    }
    if (node != NULL && (*value < minimum || *value > maximum)) {
        svl_fail(error, "%s is out of range; use %.10g to %.10g", node->text, minimum, maximum);
        return svl_yaml_blame(node, error);
    }
    return true;
}

bool svl_yaml_integer(const struct svl_yaml *node, int64_t minimum, int64_t maximum, int64_t *value,
                      struct svl_error *error)
{
    if (node == NULL) {
        return true;
    }
    if (!check_scalar(node, "a whole number", error)) {
        return false;
    }
    if (!svl_parse_integer(node->text, value, error)) {
        return svl_yaml_blame(node, error);
    }
    if (*value < minimum || *value > maximum) {
        svl_fail(error, "%s is out of range; use %" PRId64 " to %" PRId64, node->text, minimum,
                 maximum);
        return svl_yaml_blame(node, error);
    }
    return true;
}

bool svl_yaml_word(const struct svl_yaml *node, const char *const *words, int *index,
                   struct svl_error *error)
{
    if (node == NULL) {
        return true;
    }
    const char *what = node->key != NULL ? node->key : "word";
    return check_scalar(node, "a word", error) &&
           (svl_name_choose(node->text, words, what, index, error) ||
            svl_error_locate(error, node->place));
}
