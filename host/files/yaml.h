/*
 * YAML files as a tree whose nodes know their file and line, with getters that explain themselves.
 *
 * Keys and words match as host/base/nearest.h says, and numbers are those of host/base/number.h.
 * A repeated key is refused. Anchors, aliases and `<<` merges work. Every error starts
 * "FILE:LINE:".
 *
 * A getter given a NULL node succeeds and leaves its result alone. So for an optional key, set the
 * default and call `svl_yaml_number(svl_yaml_find(mapping, "key"), &value, error)`.
 */
#pragma once

#include <stdint.h>

#include "host/base/arena.h"
#include "host/base/error.h"

enum {
    SVL_YAML_MAX_DEPTH = 32,
    SVL_YAML_MAX_NODES = 1000000,       /* with every alias expanded */
    SVL_YAML_MAX_TEXT_BYTES = 32 << 20, /* of keys and values, likewise */
    SVL_YAML_MAX_ANCHORS = 1000,
};

enum svl_yaml_kind {
    SVL_YAML_EMPTY, /* nothing, `~` or `null` */
    SVL_YAML_SCALAR,
    SVL_YAML_LIST,
    SVL_YAML_MAPPING,
};

struct svl_yaml {
    enum svl_yaml_kind kind;
    struct svl_place place; /* for a mapping's item, that of its key */
    const char *key;        /* as written, for a mapping's item; else NULL */
    const char *text;       /* of a scalar; else "" */
    struct svl_yaml *items; /* of a list or a mapping, in the file's order */
    size_t count;
};

/* The root, which lives in the arena. NULL on failure. */
const struct svl_yaml *svl_yaml_load(struct svl_arena *arena, const char *path,
                                     struct svl_error *error);

/* The same for bytes in memory; the name is for messages. */
const struct svl_yaml *svl_yaml_parse(struct svl_arena *arena, const char *name, const void *bytes,
                                      size_t size, struct svl_error *error);

/* Adds an item to a list or a mapping that has grown by this alone. */
void svl_yaml_append(struct svl_arena *arena, struct svl_yaml *parent, struct svl_yaml item);

/* The item with this key. NULL if there is none, or if the node is NULL or not a mapping. */
const struct svl_yaml *svl_yaml_find(const struct svl_yaml *mapping, const char *key);

/* The same for a key that must be there. */
const struct svl_yaml *svl_yaml_require(const struct svl_yaml *mapping, const char *key,
                                        struct svl_error *error);

/* An empty node passes for a list or a mapping with no items. */
bool svl_yaml_check_list(const struct svl_yaml *node, struct svl_error *error);
bool svl_yaml_check_mapping(const struct svl_yaml *node, struct svl_error *error);

/* The node is a mapping, and each of its keys is in the list, which ends with NULL. */
bool svl_yaml_check_keys(const struct svl_yaml *node, const char *const *keys,
                         struct svl_error *error);

bool svl_yaml_text(const struct svl_yaml *node, const char **value, struct svl_error *error);
bool svl_yaml_number(const struct svl_yaml *node, double *value, struct svl_error *error);
bool svl_yaml_boolean(const struct svl_yaml *node, bool *value, struct svl_error *error);

/* Both bounds are allowed. */
bool svl_yaml_number_in(const struct svl_yaml *node, double minimum, double maximum, double *value,
                        struct svl_error *error);
bool svl_yaml_integer(const struct svl_yaml *node, int64_t minimum, int64_t maximum, int64_t *value,
                      struct svl_error *error);

/* The position of the node's word in a list that ends with NULL. */
bool svl_yaml_word(const struct svl_yaml *node, const char *const *words, int *index,
                   struct svl_error *error);

/* Puts "FILE:LINE: key: " in front of a message about the node's value, and returns false. */
static inline bool svl_yaml_blame(const struct svl_yaml *node, struct svl_error *error)
{
    if (node->key != NULL) {
        svl_fail(error, "%.100s: %s", node->key, error->message);
    }
    return svl_error_locate(error, node->place);
}
