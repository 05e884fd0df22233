/* Builds the tree of yaml.h from libyaml's events, within its limits. */
#include <ctype.h>
#include <string.h>

#include "firmware/base/crc.h"
#include "host/base/nearest.h"
#include "host/files/text.h"
#include "host/files/yaml_parts.h"

/* What a node stands for once its aliases are expanded. */
struct weight {
    size_t nodes;
    size_t text_bytes;
};

struct subtree {
    struct svl_yaml node;
    const char *anchor;
    struct weight weight;
};

/* A list or a mapping whose end has not come yet. */
struct level {
    struct subtree tree;
    struct svl_yaml key; /* waits for its value, if it is a scalar */
};

struct builder {
    struct svl_arena *arena;
    struct svl_error *error;
    const char *name;
    struct level levels[SVL_YAML_MAX_DEPTH];
    size_t depth;
    struct subtree *anchors;
    uint32_t anchor_hashes[SVL_YAML_MAX_ANCHORS]; /* a million aliases may search them */
    size_t anchor_count;
    struct weight weight;
    struct svl_yaml root;
};

static bool add_to_mapping(struct builder *self, struct level *level, struct svl_yaml node)
{
    if (level->key.kind != SVL_YAML_SCALAR) {
        level->key = node;
        return node.kind == SVL_YAML_SCALAR ||
               svl_fail_at(self->error, node.place, "a key must be a name");
    }
    node.key = level->key.text;
    node.place = level->key.place;
    level->key.kind = SVL_YAML_EMPTY;
    if (strstr(node.key, SVL_TEXT_WIDE_COLON) != NULL) {
        return svl_fail_at(self->error, node.place,
                           "\"%.100s\" has a wide colon; a key ends with a plain colon and a space",
                           node.key);
    }
    if (node.kind == SVL_YAML_EMPTY && strchr(node.key, ':') != NULL) {
        return svl_fail_at(self->error, node.place,
                           "\"%.100s\" has no value; put a space after the colon that ends a key",
                           node.key);
    }
    svl_yaml_append(self->arena, &level->tree.node, node);
    return true;
}

static struct weight sum(struct weight a, struct weight b)
{
    return (struct weight){a.nodes + b.nodes, a.text_bytes + b.text_bytes};
}

static uint32_t hash_of(const char *name)
{
    return svl_crc32(0, (const uint8_t *)name, strlen(name));
}

/* Hands a finished node to its parent. */
static bool add(struct builder *self, struct subtree tree)
{
    if (tree.anchor != NULL) {
        if (self->anchor_count == SVL_YAML_MAX_ANCHORS) {
            return svl_fail_at(self->error, tree.node.place, "more than %d anchors",
                               SVL_YAML_MAX_ANCHORS);
        }
        self->anchors =
            svl_arena_extend(self->arena, self->anchors, self->anchor_count, sizeof tree);
        self->anchor_hashes[self->anchor_count] = hash_of(tree.anchor);
        self->anchors[self->anchor_count++] = tree;
    }
    if (self->depth > 0) {
        struct level *parent = &self->levels[self->depth - 1];
        parent->tree.weight = sum(parent->tree.weight, tree.weight);
        if (parent->tree.node.kind == SVL_YAML_MAPPING) {
            return add_to_mapping(self, parent, tree.node);
        }
        svl_yaml_append(self->arena, &parent->tree.node, tree.node);
    } else if (self->root.kind == SVL_YAML_EMPTY) {
        self->root = tree.node;
    } else if (tree.node.kind != SVL_YAML_EMPTY) {
        return svl_fail_at(self->error, tree.node.place,
                           "a second document starts here; give it a file of its own");
    }
    return true;
}

static bool weigh(struct builder *self, struct svl_place place, struct weight weight)
{
    self->weight = sum(self->weight, weight);
    if (self->weight.nodes > SVL_YAML_MAX_NODES) {
        return svl_fail_at(self->error, place, "more than %d values, with every alias expanded",
                           SVL_YAML_MAX_NODES);
    }
    return self->weight.text_bytes <= SVL_YAML_MAX_TEXT_BYTES ||
           svl_fail_at(self->error, place, "more than %d MiB of text, with every alias expanded",
                       SVL_YAML_MAX_TEXT_BYTES >> 20);
}

static struct subtree fresh(struct builder *self, enum svl_yaml_kind kind, struct svl_place place,
                            const yaml_char_t *anchor)
{
    return (struct subtree){
        .node = {.kind = kind, .place = place, .text = ""},
        .anchor = svl_arena_copy(self->arena, (const char *)anchor),
        .weight.nodes = 1,
    };
}

/* To YAML, `{near: 1,5}` is the number 1 and then a key "5" with no value. */
static bool splits_a_number(const struct builder *self, const yaml_event_t *event)
{
    const struct level *parent = self->depth > 0 ? &self->levels[self->depth - 1] : NULL;
    return parent != NULL && parent->tree.node.kind == SVL_YAML_MAPPING &&
           parent->key.kind == SVL_YAML_SCALAR && event->data.scalar.length == 0 &&
           parent->tree.node.count > 0 && isdigit((unsigned char)parent->key.text[0]);
}

static bool take_scalar(struct builder *self, const yaml_event_t *event, struct svl_place place)
{
    static const char *const nothing[] = {"", "~", "null", NULL};
    const char *text = (const char *)event->data.scalar.value;
    if (strlen(text) != event->data.scalar.length) {
        return svl_fail_at(self->error, place, "a value holds a NUL character");
    }
    if (strstr(text, SVL_TEXT_UNKNOWN) != NULL) {
        return svl_fail_at(self->error, place,
                           "\"%.100s\" is in an unknown code page; save the file as UTF-8", text);
    }
    if (splits_a_number(self, event)) {
        const struct level *parent = &self->levels[self->depth - 1];
        return svl_fail_at(self->error, parent->key.place,
                           "\"%.50s,%.50s\" is ambiguous; write a number with a decimal point and "
                           "with no separator of thousands, as in 1.5 or 1500",
                           parent->tree.node.items[parent->tree.node.count - 1].text,
                           parent->key.text);
    }
    struct subtree tree = fresh(self, SVL_YAML_EMPTY, place, event->data.scalar.anchor);
    if (event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE || svl_name_index(text, nothing) < 0) {
        tree.node.kind = SVL_YAML_SCALAR;
        tree.node.text = svl_arena_copy(self->arena, text);
    }
    tree.weight.text_bytes = event->data.scalar.length;
    return weigh(self, place, tree.weight) && add(self, tree);
}

static bool take_alias(struct builder *self, const char *name, struct svl_place place)
{
    struct svl_nearest nearest = {.wanted = name};
    const uint32_t hash = hash_of(name);
    for (size_t i = self->anchor_count; i-- > 0;) {
        if (self->anchor_hashes[i] == hash && strcmp(self->anchors[i].anchor, name) == 0) {
            struct subtree tree = self->anchors[i];
            tree.anchor = NULL;
            return weigh(self, place, tree.weight) && add(self, tree);
        }
    }
    for (size_t i = 0; i < self->anchor_count; i++) {
        svl_nearest_offer(&nearest, self->anchors[i].anchor);
    }
    svl_nearest_explain(&nearest, "anchor", self->error);
    return svl_error_locate(self->error, place);
}

static bool open_level(struct builder *self, struct subtree tree)
{
    if (self->depth == SVL_YAML_MAX_DEPTH) {
        return svl_fail_at(self->error, tree.node.place, "nested more than %d levels deep",
                           SVL_YAML_MAX_DEPTH);
    }
    self->levels[self->depth++] = (struct level){.tree = tree};
    return weigh(self, tree.node.place, tree.weight);
}

static bool close_level(struct builder *self)
{
    struct subtree tree = self->levels[--self->depth].tree;
    return (tree.node.kind == SVL_YAML_LIST ||
            svl_yaml_finish_mapping(self->arena, &tree.node, self->error)) &&
           add(self, tree);
}

static bool take(struct builder *self, const yaml_event_t *event)
{
    const struct svl_place place = {self->name, (int)event->start_mark.line + 1};
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return take_scalar(self, event, place);
    case YAML_ALIAS_EVENT:
        return take_alias(self, (const char *)event->data.alias.anchor, place);
    case YAML_SEQUENCE_START_EVENT:
        return open_level(self,
                          fresh(self, SVL_YAML_LIST, place, event->data.sequence_start.anchor));
    case YAML_MAPPING_START_EVENT:
        return open_level(self,
                          fresh(self, SVL_YAML_MAPPING, place, event->data.mapping_start.anchor));
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return close_level(self);
    default:
        return true;
    }
}

/* YAML allows tabs in an empty line and ahead of a comment, and libyaml does not. */
static void blank_idle_tabs(char *line)
{
    while (*line != '\0') {
        const size_t indent = strspn(line, " \t");
        if (strchr("#\n", line[indent]) != NULL) {
            memset(line, ' ', indent);
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
}

static const struct svl_yaml *build(struct svl_arena *arena, const char *name, char *text,
                                    struct svl_error *error)
{
    if (text == NULL) {
        return NULL;
    }
    blank_idle_tabs(text);
    struct builder self = {.arena = arena, .error = error, .name = svl_arena_copy(arena, name)};
    self.root = fresh(&self, SVL_YAML_EMPTY, (struct svl_place){self.name, 1}, NULL).node;
    yaml_parser_t parser;
    bool ok = yaml_parser_initialize(&parser) || svl_fail(error, "out of memory");
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    for (bool ended = false; ok && !ended;) {
        yaml_event_t event;
        ok = yaml_parser_parse(&parser, &event)
                 ? take(&self, &event)
                 : svl_yaml_explain_syntax(&parser, self.name, text, error);
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return ok ? memcpy(svl_arena_array(arena, 1, sizeof self.root), &self.root, sizeof self.root)
              : NULL;
}

const struct svl_yaml *svl_yaml_load(struct svl_arena *arena, const char *path,
                                     struct svl_error *error)
{
    return build(arena, path, svl_text_read(arena, path, error), error);
}

const struct svl_yaml *svl_yaml_parse(struct svl_arena *arena, const char *name, const void *bytes,
                                      size_t size, struct svl_error *error)
{
    return build(arena, name, svl_text_decode(arena, name, bytes, size, error), error);
}
