#include "host/setup/motor_picker.h"

#include "host/setup/keys.h"

static bool pick(void *context, const struct svl_node *node, struct svl_rig *rig)
{
    struct svl_motor_picker *self = context;
    const int64_t code = svl_node_read(node, self->entry);
    if (code == self->code) {
        return false;
    }
    self->code = code;
    self->failed = !svl_rig_build(&self->files, code, rig, &self->error);
    return !self->failed;
}

bool svl_motor_picker_attach(struct svl_motor_picker *self, const struct svl_rig_files *files,
                             struct svl_node *node, struct svl_error *error)
{
    const char *key = svl_rig_picking_key(files);
    *self = (struct svl_motor_picker){.files = *files, .code = SVL_NO_MOTOR_CODE};
    if (key == NULL) {
        return true;
    }
    node->fitter = (struct svl_fitter){self, pick};
    return svl_key_find(node->model, key, &self->entry, error);
}

bool svl_motor_picker_check(const struct svl_motor_picker *self, struct svl_entry entry,
                            int64_t raw, struct svl_error *error)
{
    struct svl_rig rig;
    return entry.row != self->entry.row || svl_rig_build(&self->files, raw, &rig, error);
}
