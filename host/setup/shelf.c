#include "host/setup/shelf.h"

#include <string.h>
#include <sys/stat.h>

#include "host/base/nearest.h"
#include "models/catalogue.h"

struct svl_shelved {
    struct svl_import_request request;
    struct svl_import import;
};

bool svl_model_find(const char *name, const struct svl_model **model, struct svl_error *error)
{
    struct svl_nearest nearest = {.wanted = name};
    for (const struct svl_model *const *known = svl_models; *known != NULL; known++) {
        if (svl_names_match((*known)->name, name)) {
            *model = *known;
            return true;
        }
        svl_nearest_offer(&nearest, (*known)->name);
    }
    svl_nearest_explain(&nearest, "model", error);
    return false;
}

bool svl_model_is_path(const char *text)
{
    const struct svl_model *model = NULL;
    struct svl_error ignored;
    struct stat status;
    return !svl_model_find(text, &model, &ignored) &&
           (strpbrk(text, "./") != NULL || (stat(text, &status) == 0 && !S_ISDIR(status.st_mode)));
}

static bool same_text(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : strcmp(a, b) == 0;
}

static bool find_built_in(const struct svl_plan_drive *drive, struct svl_import *found,
                          struct svl_error *error)
{
    const struct svl_plan_text *extra =
        drive->device.text != NULL ? &drive->device : &drive->overlay;
    *found = (struct svl_import){0};
    if (!svl_model_find(drive->model.text, &found->model, error)) {
        return svl_error_locate(error, drive->model.place);
    }
    return extra->text == NULL ||
           svl_fail_at(error, extra->place,
                       "%s goes with the path of an ESI or EDS file, and %s is a built-in model",
                       extra == &drive->device ? "a device" : "an overlay", found->model->name);
}

bool svl_shelf_find(struct svl_shelf *self, struct svl_arena *arena,
                    const struct svl_plan_drive *drive, struct svl_import *found,
                    struct svl_error *error)
{
    if (!svl_model_is_path(drive->model.text)) {
        return find_built_in(drive, found, error);
    }
    for (size_t i = 0; i < self->count; i++) {
        const struct svl_import_request *known = &self->items[i].request;
        if (same_text(known->path, drive->model.text) &&
            same_text(known->device, drive->device.text) &&
            same_text(known->overlay, drive->overlay.text)) {
            *found = self->items[i].import;
            return true;
        }
    }
    const struct svl_import_request request = {svl_arena_copy(arena, drive->model.text),
                                               svl_arena_copy(arena, drive->device.text),
                                               svl_arena_copy(arena, drive->overlay.text)};
    if (!svl_import_file(found, arena, request, error)) {
        return drive->model.place.line > 0 ? svl_error_locate(error, drive->model.place) : false;
    }
    self->items = svl_arena_extend(arena, self->items, self->count, sizeof *self->items);
    self->items[self->count++] = (struct svl_shelved){request, *found};
    return true;
}

void svl_shelf_report(const struct svl_shelf *self, struct svl_log *log)
{
    for (size_t i = 0; i < self->count; i++) {
        for (const char *const *line = self->items[i].import.report; *line != NULL; line++) {
            svl_log_line(log, "%s", *line);
        }
        svl_log_flush(log); /* the next file's lines are no repeats */
    }
}
