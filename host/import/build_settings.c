/*
 * The settings that no object of the device has keep the values of `generic`. Most are constants.
 * Those that a user must reach, to tune the drive or to give it an address, are rows with no
 * object.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/import/build.h"
#include "host/import/standard.h"
#include "host/import/values.h"
#include "host/setup/keys.h"

enum {
    REGISTER_STRIDE = 0x4000,
    COARSE_COUNTS = 1 << 14,
    SWITCHES_PER_AXIS = 3, /* both limits and home, which `generic` has from its second input on */
};

static const char *const REACHABLE[] = {
    "gain.speed_",  "gain.torque_",    "gain.position_",   "gain.inertia_ratio", "filter.notch[",
    "filter.sway[", "canopen.node_id", "canopen.bit_rate", "modbus.station",     NULL,
};

static bool starts_with(const char *key, const char *prefix)
{
    return strncmp(key, prefix, strlen(prefix)) == 0;
}

static bool is_reachable(const struct svl_builder *self, const struct svl_parameter *row)
{
    const char *const *prefix = REACHABLE;
    while (*prefix != NULL && !starts_with(row->key, *prefix)) {
        prefix++;
    }
    return *prefix != NULL && row->modbus < REGISTER_STRIDE &&
           (self->device->on_canopen || !starts_with(row->key, "canopen."));
}

/* The overlay's value, or else one that suits this device better than the usual. */
static bool own_value(const struct svl_device *device, const struct svl_parameter *row,
                      double *value)
{
    for (size_t i = 0; i < device->fixed_count; i++) {
        if (device->fixed[i].row == row) {
            *value = svl_key_number(row, device->fixed[i].raw);
            return true;
        }
    }
    const struct svl_given_canopen *bus = &device->canopen;
    const double coarseness = fmin(1, (double)device->counts_per_turn / COARSE_COUNTS);
    const struct {
        const char *key;
        bool applies;
        double value;
    } OWN[] = {
        {"6092:01", device->feed_units != 0, device->feed_units},
        {"canopen.node_id", true, (double)bus->node_id.raw},
        {"canopen.bit_rate", true,
         bus->node_id.is_given ? (double)bus->bit_rate.raw : SVL_ANY_BIT_RATE},
        {"canopen.sync_timeout_cycles", true, 0},
        /* One count in a period of the speed loop would be a step of torque. */
        {"gain.speed_filter_hz", coarseness < 1,
         fmax(500, svl_usual_value(device, row) * coarseness)},
    };
    for (size_t i = 0; i < sizeof OWN / sizeof *OWN; i++) {
        if (OWN[i].applies && strcmp(OWN[i].key, row->key) == 0) {
            *value = OWN[i].value;
            return true;
        }
    }
    *value = svl_usual_value(device, row);
    return false;
}

static void add_constants(struct svl_builder *self, const struct svl_parameter *row, double value,
                          uint8_t only_axis)
{
    for (size_t i = 0; i < row->binding_count; i++) {
        self->constants = svl_arena_extend(self->arena, self->constants,
                                           self->model->constant_count, sizeof *self->constants);
        struct svl_constant *constant = &self->constants[self->model->constant_count++];
        *constant = (struct svl_constant){row->bindings[i], 1, only_axis};
        if (constant->binding.kind == SVL_KIND_FLOAT && constant->binding.choices == NULL) {
            constant->binding.scale *= (float)(value * svl_unit_scale(self->device, row));
        } else {
            constant->raw = (int32_t)llround(fmin(value, UINT32_MAX));
        }
    }
}

static void add_row(struct svl_builder *self, const struct svl_parameter *pattern, double value)
{
    const struct svl_data_type *type = svl_data_type_of(pattern);
    struct svl_parameter *row = svl_builder_add_row(self);
    *row = *pattern;
    row->flags &= ~(SVL_HAS_OBJECT | SVL_RX_PDO | SVL_TX_PDO);
    row->index = row->sub = 0;
    row->factory =
        (uint32_t)svl_member_raw(&(struct svl_member){.type = type, .bits = type->bits}, value);
}

static const struct svl_parameter *input_function(const struct svl_builder *self, unsigned terminal)
{
    char key[sizeof "terminals.input[4294967295].function"];
    (void)snprintf(key, sizeof key, "terminals.input[%u].function", terminal);
    return svl_key_lookup(svl_pattern_model(self->device), key).row;
}

static void share_out_inputs(struct svl_builder *self)
{
    for (unsigned terminal = 0; terminal < SWITCHES_PER_AXIS * self->model->axis_count;
         terminal++) {
        add_constants(self, input_function(self, terminal),
                      input_function(self, 1 + terminal % SWITCHES_PER_AXIS)->factory,
                      (uint8_t)(1 + terminal / SWITCHES_PER_AXIS));
    }
}

void svl_build_settings(struct svl_builder *self)
{
    const struct svl_model *pattern = svl_pattern_model(self->device);
    const bool has_axes = self->model->axis_count > 1;
    if (has_axes) {
        share_out_inputs(self);
    }
    for (size_t i = 0; i < pattern->parameter_count; i++) {
        const struct svl_parameter *row = &pattern->parameters[i];
        if (self->is_taken[i] || (row->flags & SVL_STORED) == 0 || row->binding_count == 0 ||
            row->bindings->area > SVL_AREA_COMMAND || row->index < SVL_FIRST_VENDOR_INDEX) {
            continue;
        }
        double value = 0;
        const bool is_own = own_value(self->device, row, &value);
        const bool follows_motor =
            (row->flags & SVL_FITTED) != 0 && strcmp(row->key, "6067:00") != 0;
        if (is_reachable(self, row)) {
            add_row(self, row, value);
        } else if (is_own ||
                   !(follows_motor || (has_axes && starts_with(row->key, "terminals.")))) {
            add_constants(self, row, value, 0);
        }
    }
    self->model->constants = self->constants;
    self->model->modbus.axis_stride = REGISTER_STRIDE;
}
