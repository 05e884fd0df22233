#include "host/import/build.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/import/standard.h"
#include "host/import/values.h"
#include "models/catalogue.h"

struct svl_parameter *svl_builder_add_row(struct svl_builder *self)
{
    return &self->rows[self->model->parameter_count++];
}

/* Stored state goes by the name, so it is the device's wherever the file lies. */
static void give_names(const struct svl_builder *self)
{
    const struct svl_device *device = self->device;
    const char *slash = strrchr(device->path, '/');
    const char *name = svl_tidy_name(self->arena, device->name[0] != '\0' ? device->name
                                                  : slash != NULL         ? slash + 1
                                                                          : device->path);
    for (const struct svl_model *const *known = svl_models; *known != NULL; known++) {
        if (svl_names_match((*known)->name, name)) {
            name = svl_arena_format(self->arena, "%s-imported", name);
        }
    }
    self->model->name = name;
    self->model->title = svl_arena_format(self->arena, "%s%s%s, from its %s file", device->vendor,
                                          device->vendor[0] != '\0' ? " " : "", name,
                                          device->on_canopen ? "EDS" : "ESI");
    self->model->ethercat.device_name =
        svl_arena_copy(self->arena, device->model.ethercat.device_name);
}

static void take_from_pattern(const struct svl_builder *self)
{
    const struct svl_model *pattern = svl_pattern_model(self->device);
    struct svl_model *model = self->model;
    model->based_on = pattern->name;
    model->input_count = pattern->input_count;
    model->output_count = pattern->output_count;
    model->input_prefix = pattern->input_prefix;
    model->output_prefix = pattern->output_prefix;
    model->modbus = pattern->modbus;

    struct svl_alarm *alarms = svl_arena_array(self->arena, pattern->alarm_count, sizeof *alarms);
    for (size_t i = 0; i < pattern->alarm_count; i++) {
        if (pattern->alarms[i].cause != SVL_CAUSE_SOFT_LIMITS_CROSSED ||
            !self->device->crossed_limits_are_none) {
            alarms[model->alarm_count++] = pattern->alarms[i];
        }
    }
    model->alarms = alarms;
}

static int by_register(const void *a, const void *b, void *rows)
{
    const struct svl_parameter *row = rows;
    return row[*(const uint16_t *)a].modbus - row[*(const uint16_t *)b].modbus;
}

/* The objects' rows come first, and in order. */
static void index_rows(const struct svl_builder *self)
{
    struct svl_model *model = self->model;
    uint16_t *numbers = svl_arena_array(self->arena, model->parameter_count, sizeof *numbers);
    for (uint16_t i = 0; i < model->parameter_count; i++) {
        numbers[i] = i;
    }
    model->register_count = model->parameter_count - model->object_count;
    qsort_r(numbers + model->object_count, model->register_count, sizeof *numbers, by_register,
            self->rows);
    model->by_object = numbers;
    model->by_register = numbers + model->object_count;
}

static bool check_fixed_values(const struct svl_builder *self, struct svl_error *error)
{
    for (size_t i = 0; i < self->device->fixed_count; i++) {
        const struct svl_fixed_value *fixed = &self->device->fixed[i];
        if (self->is_taken[svl_row_number(svl_pattern_model(self->device), fixed->row)]) {
            return svl_fail_at(
                error, fixed->place,
                "an object of the device has %s; give that object a default under `objects`",
                fixed->row->key);
        }
    }
    return true;
}

const struct svl_model *svl_build_model(const struct svl_device *device, struct svl_arena *arena,
                                        struct svl_error *error)
{
    const size_t pattern_rows = svl_pattern_model(device)->parameter_count;
    struct svl_builder self = {
        .device = device,
        .arena = arena,
        .model = svl_arena_array(arena, 1, sizeof *self.model),
        .rows = svl_arena_array(arena, device->member_count + pattern_rows, sizeof *self.rows),
        .is_taken = svl_arena_array(device->arena, pattern_rows, sizeof *self.is_taken),
    };
    struct svl_model *model = self.model;
    *model = device->model;
    model->parameters = self.rows;
    struct svl_pdo_exclusion *exclusions =
        svl_arena_array(arena, model->exclusion_count, sizeof *exclusions);
    for (size_t i = 0; i < model->exclusion_count; i++) {
        exclusions[i] = model->exclusions[i];
    }
    model->exclusions = exclusions;
    give_names(&self);
    take_from_pattern(&self);
    for (const struct svl_object *object = NULL;
         (object = svl_device_next(device, object)) != NULL;) {
        for (unsigned sub = 0; sub < SVL_SUB_COUNT; sub++) {
            if (object->members[sub] != NULL) {
                svl_build_row(&self, object, (uint8_t)sub);
            }
        }
    }
    model->object_count = model->parameter_count;
    svl_build_settings(&self);
    index_rows(&self);
    return check_fixed_values(&self, error) ? model : NULL;
}
