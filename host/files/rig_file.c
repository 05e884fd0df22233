/* Finds the files that make up a rig, and reads them in order. */
#include "host/files/rig_file.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/base/embedded.h"
#include "host/base/nearest.h"
#include "host/files/rig_draft.h"
#include "models/catalogue.h"

#define FOLDER "rigs/"

static const struct svl_embedded_file *built_in_file(size_t index)
{
    for (const struct svl_embedded_file *file = svl_embedded_files; file->path != NULL; file++) {
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 && index-- == 0) {
            return file;
        }
    }
    return NULL;
}

static const char *built_in_name(struct svl_arena *arena, const struct svl_embedded_file *file)
{
    const char *name = file->path + strlen(FOLDER);
    return svl_arena_format(arena, "%.*s", (int)strcspn(name, "."), name);
}

/* NULL if there is no such rig; the error then names the nearest. */
static const struct svl_embedded_file *find_built_in(struct svl_arena *arena, const char *name,
                                                     struct svl_error *error)
{
    struct svl_nearest nearest = {.wanted = name};
    for (size_t index = 0; built_in_file(index) != NULL; index++) {
        const char *known = built_in_name(arena, built_in_file(index));
        if (svl_names_match(known, name)) {
            return built_in_file(index);
        }
        svl_nearest_offer(&nearest, known);
    }
    svl_nearest_explain(&nearest, "rig", error);
    return NULL;
}

static const struct svl_yaml *parse(struct svl_arena *arena, const struct svl_embedded_file *file,
                                    struct svl_error *error)
{
    return svl_yaml_parse(arena, file->path, file->data, file->size, error);
}

/* A model with no motor of its own has that of the one that it is based on. */
static const char *owner_of_rig(struct svl_arena *arena, const char *model_name)
{
    const bool has_own =
        svl_embedded_find(svl_arena_format(arena, "models/%s/rig.yaml", model_name)) != NULL;
    for (size_t i = 0; !has_own && svl_models[i] != NULL; i++) {
        if (strcmp(svl_models[i]->name, model_name) == 0 && svl_models[i]->based_on != NULL) {
            return svl_models[i]->based_on;
        }
    }
    return model_name;
}

static bool open_model(struct svl_rig_files *self, struct svl_arena *arena, const char *model_name,
                       struct svl_error *error)
{
    const char *owner = owner_of_rig(arena, model_name);
    const char *path = svl_arena_format(arena, "models/%s/rig.yaml", owner);
    const struct svl_embedded_file *file = svl_embedded_find(path);
    const struct svl_embedded_file *motors =
        svl_embedded_find(svl_arena_format(arena, "models/%s/motors.yaml", owner));
    if (file == NULL) {
        return svl_fail(error, "the model \"%.100s\" has no motor: %.200s is missing", model_name,
                        path);
    }
    self->model = parse(arena, file, error);
    self->motors = motors != NULL ? parse(arena, motors, error) : NULL;
    return self->model != NULL && (motors == NULL || self->motors != NULL);
}

static bool open_base(struct svl_rig_files *self, struct svl_arena *arena,
                      const struct svl_yaml *base, struct svl_error *error)
{
    const char *name = NULL;
    if (!svl_yaml_text(base, &name, error)) {
        return false;
    }
    const struct svl_embedded_file *file = find_built_in(arena, name, error);
    if (file == NULL) {
        return svl_error_locate(error, base->place);
    }
    self->base = parse(arena, file, error);
    return self->base != NULL;
}

static const struct svl_yaml *open_rig(struct svl_arena *arena, const char *name_or_path,
                                       struct svl_error *error)
{
    struct svl_error unknown_name;
    const struct svl_embedded_file *file = find_built_in(arena, name_or_path, &unknown_name);
    if (file != NULL) {
        return parse(arena, file, error);
    }
    if (strpbrk(name_or_path, "./") != NULL || access(name_or_path, F_OK) == 0) {
        return svl_yaml_load(arena, name_or_path, error);
    }
    *error = unknown_name;
    return NULL;
}

bool svl_rig_open(struct svl_rig_files *self, struct svl_arena *arena, const char *model_name,
                  const char *name_or_path, struct svl_error *error)
{
    *self = (struct svl_rig_files){0};
    if (!open_model(self, arena, model_name, error)) {
        return false;
    }
    if (name_or_path == NULL) {
        return true;
    }
    self->file = open_rig(arena, svl_arena_copy(arena, name_or_path), error);
    if (self->file == NULL) {
        return false;
    }
    if (self->file->kind == SVL_YAML_EMPTY) {
        return svl_fail_at(error, self->file->place, "the rig file is empty");
    }
    const struct svl_yaml *base = svl_yaml_find(self->file, "base");
    return base == NULL || open_base(self, arena, base, error);
}

bool svl_rig_fit_encoder(struct svl_rig_files *self, struct svl_arena *arena,
                         int32_t counts_per_turn, struct svl_error *error)
{
    if (counts_per_turn == 0) {
        return true;
    }
    const char *layer = svl_arena_format(arena, "encoder: {counts_per_turn: %d}", counts_per_turn);
    self->encoder = svl_yaml_parse(arena, "the model's encoder", layer, strlen(layer), error);
    return self->encoder != NULL;
}

const char *svl_rig_picking_key(const struct svl_rig_files *self)
{
    const struct svl_yaml *key = svl_yaml_find(self->motors, "parameter");
    return key != NULL ? key->text : NULL;
}

/* A pattern is hexadecimal digits, with an x for any digit. */
static bool matches(const char *pattern, int64_t code)
{
    static const char DIGITS[] = "0123456789ABCDEF";
    for (size_t place = strlen(pattern); place > 0 && code >= 0; place--, code /= 16) {
        if (pattern[place - 1] != 'x' && pattern[place - 1] != DIGITS[code % 16]) {
            return false;
        }
    }
    return code == 0;
}

static bool read_picked(struct svl_rig_draft *draft, const struct svl_yaml *motors, int64_t code,
                        struct svl_error *error)
{
    const struct svl_yaml *codes = svl_yaml_find(motors, "codes");
    bool valid = true;
    for (size_t i = 0; valid && codes != NULL && i < codes->count; i++) {
        valid = !matches(codes->items[i].key, code) ||
                svl_rig_draft_read(draft, &codes->items[i], SVL_RIG_PICKED, error);
    }
    return valid;
}

static bool finish(const struct svl_rig_draft *draft, struct svl_rig *rig, struct svl_error *error)
{
    const struct svl_rig resolved = svl_rig_resolve(draft);
    if (!svl_rig_check(draft, &resolved, error)) {
        return false;
    }
    *rig = resolved;
    return true;
}

bool svl_rig_build(const struct svl_rig_files *self, int64_t code, struct svl_rig *rig,
                   struct svl_error *error)
{
    struct svl_rig_draft draft;
    svl_rig_draft_init(&draft);
    return svl_rig_draft_read(&draft, self->model, SVL_RIG_MODEL, error) &&
           read_picked(&draft, self->motors, code, error) &&
           (self->encoder == NULL ||
            svl_rig_draft_read(&draft, self->encoder, SVL_RIG_PICKED, error)) &&
           (self->base == NULL || svl_rig_draft_read(&draft, self->base, SVL_RIG_BASE, error)) &&
           (self->file == NULL || svl_rig_draft_read(&draft, self->file, SVL_RIG_FILE, error)) &&
           finish(&draft, rig, error);
}

bool svl_rig_load(struct svl_rig *rig, const char *model_name, const char *name_or_path,
                  struct svl_error *error)
{
    struct svl_arena arena = {0};
    struct svl_rig_files files;
    const bool loaded = svl_rig_open(&files, &arena, model_name, name_or_path, error) &&
                        svl_rig_build(&files, SVL_NO_MOTOR_CODE, rig, error);
    svl_arena_free(&arena);
    return loaded;
}

bool svl_rig_built_in(size_t index, struct svl_rig_summary *summary)
{
    const struct svl_embedded_file *file = built_in_file(index);
    if (file == NULL) {
        return false;
    }
    struct svl_arena arena = {0};
    struct svl_error error;
    const struct svl_yaml *description = svl_yaml_find(parse(&arena, file, &error), "description");
    (void)snprintf(summary->name, sizeof summary->name, "%s", built_in_name(&arena, file));
    (void)snprintf(summary->description, sizeof summary->description, "%s",
                   description != NULL ? description->text : "");
    svl_arena_free(&arena);
    return true;
}
