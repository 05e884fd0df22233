#include "host/files/outputs.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

void svl_inputs_add(struct svl_inputs *self, struct svl_arena *arena, const char *path)
{
    if (path != NULL) {
        self->paths = svl_arena_extend(arena, self->paths, self->count, sizeof *self->paths);
        self->paths[self->count++] = svl_arena_copy(arena, path);
    }
}

static bool refuse(const struct svl_output *output, const char *cause, struct svl_error *error)
{
    return svl_fail(error, "%s: cannot write \"%s\": %s", output->option, output->path, cause);
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return b != NULL && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* `--trace *.yaml`, with the trace's name forgotten, would else wipe the first scenario. */
static bool is_yaml(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

static bool open_one(struct svl_output *outputs, size_t index, struct svl_inputs inputs,
                     struct svl_error *error)
{
    struct svl_output *self = &outputs[index];
    if (is_yaml(self->path)) {
        return refuse(self, "a YAML file is an input; give the output a name of its own", error);
    }
    for (size_t i = 0; i < inputs.count; i++) {
        if (is_same_file(self->path, inputs.paths[i])) {
            return refuse(self, "it is also an input", error);
        }
    }
    for (size_t i = 0; i < index; i++) {
        if (is_same_file(self->path, outputs[i].path)) {
            return refuse(self, "another output goes there too", error);
        }
    }
    self->file = fopen(self->path, "wxe");
    self->created = self->file != NULL;
    if (self->file == NULL && errno == EEXIST) {
        self->file = fopen(self->path, "ae");
    }
    return self->file != NULL || refuse(self, strerror(errno), error);
}

static bool empty_one(const struct svl_output *self, struct svl_error *error)
{
    /* EINVAL is the answer of a pipe or a device, which has nothing to empty. */
    return ftruncate(fileno(self->file), 0) == 0 || errno == EINVAL ||
           refuse(self, strerror(errno), error);
}

static void abandon(struct svl_output *self)
{
    if (self->path == NULL || self->file == NULL) {
        return;
    }
    (void)fclose(self->file);
    self->file = NULL;
    if (self->created) {
        unlink(self->path);
    }
}

bool svl_outputs_open(struct svl_output *outputs, size_t count, struct svl_inputs inputs,
                      struct svl_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = outputs[i].path == NULL || open_one(outputs, i, inputs, error);
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = outputs[i].path == NULL || empty_one(&outputs[i], error);
    }
    for (size_t i = 0; !ok && i < count; i++) {
        abandon(&outputs[i]);
    }
    return ok;
}

bool svl_outputs_close(struct svl_output *outputs, size_t count, struct svl_error *error)
{
    bool ok = true;
    for (struct svl_output *self = outputs; self < outputs + count; self++) {
        if (self->file == NULL) {
            continue;
        }
        const bool lost_some = ferror(self->file) != 0;
        if (fclose(self->file) != 0) {
            ok = refuse(self, strerror(errno), error);
        } else if (lost_some) {
            ok = refuse(self, "a write failed, so the file is incomplete", error);
        }
        self->file = NULL;
    }
    return ok;
}
