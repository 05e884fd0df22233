#include "host/import/import.h"

#include <string.h>

#include "host/files/text.h"
#include "host/import/build.h"
#include "host/import/mend.h"
#include "host/import/overlay.h"
#include "host/import/report.h"

static bool read_device(struct svl_device *device, const struct svl_selection *selection,
                        struct svl_error *error)
{
    struct svl_arena scratch = {0};
    char *text = svl_text_read_up_to(&scratch, device->path, SVL_IMPORT_MAX_BYTES, error);
    const bool ok = text != NULL && (text[strspn(text, " \t\n")] == '<'
                                         ? svl_esi_read(device, text, selection, error)
                                         : svl_eds_read(device, text, selection, error));
    svl_arena_free(&scratch);
    return ok;
}

static bool mend(struct svl_device *device, const struct svl_yaml *overlay, struct svl_error *error)
{
    svl_mend_outline(device);
    svl_mend_identity(device);
    (device->on_canopen ? svl_mend_canopen : svl_mend_ethercat)(device);
    svl_mend_members(device);
    if (!svl_device_check_size(device, device->line, error) ||
        !svl_overlay_apply(overlay, device, error)) {
        return false;
    }
    svl_mend_patterns(device);
    svl_mend_units(device);
    svl_mend_defaults(device);
    return true;
}

bool svl_import_file(struct svl_import *self, struct svl_arena *arena,
                     struct svl_import_request request, struct svl_error *error)
{
    struct svl_arena scratch = {0};
    struct svl_device *device = svl_device_create(&scratch, request.path);
    struct svl_selection selection = {.device = request.device};
    const struct svl_yaml *overlay =
        request.overlay != NULL ? svl_overlay_load(&scratch, request.overlay, error) : NULL;
    *self = (struct svl_import){0};
    if ((request.overlay == NULL || overlay != NULL) &&
        svl_overlay_select(overlay, &scratch, &selection, error) &&
        read_device(device, &selection, error) && mend(device, overlay, error)) {
        self->model = svl_build_model(device, arena, error);
    }
    if (self->model != NULL) {
        self->counts_per_turn = device->counts_per_turn;
        self->report = svl_import_report(device, self->model, arena);
    }
    svl_arena_free(&scratch);
    return self->model != NULL;
}
