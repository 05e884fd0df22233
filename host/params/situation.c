#include "host/params/situation.h"

#include "firmware/base/maths.h"
#include "firmware/cia402/words.h"
#include "host/setup/ties.h"

enum svl_client_result svl_read_signal(const struct svl_client *client, size_t offset, uint8_t axis,
                                       int32_t *value, struct svl_error *error)
{
    const struct svl_tie tie = svl_tie_find(client->model, SVL_AREA_SIGNAL, offset);
    if (tie.row == NULL || axis >= svl_row_copies(client->model, tie.row)) {
        return SVL_CLIENT_REFUSED;
    }
    struct svl_client_value read;
    const enum svl_client_result result =
        svl_client_read(client, (struct svl_entry){tie.row, axis}, &read, error);
    if (result == SVL_CLIENT_DONE) {
        *value = svl_tie_meaning(tie, read.raw);
    }
    return result;
}

/* Such as an enable by the bus, the levels of virtual inputs, and the password. */
static bool is_unstored_switch(const struct svl_parameter *row)
{
    return row->access == SVL_ACCESS_RW && (row->flags & SVL_STORED) == 0 &&
           row->original == NULL &&
           (svl_row_has_area(row, SVL_AREA_AXIS) || svl_row_has_area(row, SVL_AREA_DRIVE));
}

static bool read_switches(const struct svl_client *client, const struct svl_values *values,
                          struct svl_error *error)
{
    enum svl_client_result result = SVL_CLIENT_DONE;
    for (struct svl_entry entry = {0};
         result != SVL_CLIENT_SILENCE && svl_next_entry(client->model, &entry);) {
        struct svl_client_value value;
        result = is_unstored_switch(entry.row) ? svl_client_read(client, entry, &value, error)
                                               : SVL_CLIENT_REFUSED;
        if (result == SVL_CLIENT_DONE) {
            svl_values_put(values, entry, value.raw);
        }
    }
    return result != SVL_CLIENT_SILENCE;
}

/* By the best monitor that the model has. Only without one do the settings have to tell. */
static bool ask_if_enabled(const struct svl_client *client, struct svl_twin *twin, uint8_t axis,
                           bool *is_enabled, struct svl_error *error)
{
    int32_t value = 0;
    enum svl_client_result result = SVL_READ_SIGNAL(client, state, axis, &value, error);
    *is_enabled = value > SVL_AXIS_OFF && value != SVL_AXIS_COASTING;
    if (result == SVL_CLIENT_REFUSED) {
        result = SVL_READ_SIGNAL(client, output_is_on[SVL_OUTPUT_RUNNING], axis, &value, error);
        *is_enabled = value != 0;
    }
    if (result == SVL_CLIENT_REFUSED) {
        result = SVL_READ_SIGNAL(client, profile.statusword, axis, &value, error);
        *is_enabled =
            (value & SVL_STATUS_ENABLED) != 0 || (svl_twin_enabled_axes(twin) & SVL_BIT(axis)) != 0;
    }
    return result != SVL_CLIENT_SILENCE;
}

struct svl_twin *svl_twin_of_drive(struct svl_arena *arena, const struct svl_client *client,
                                   const struct svl_values *settings,
                                   const struct svl_nameplate *nameplate, bool *is_enabled,
                                   struct svl_error *error)
{
    const struct svl_values values = svl_values_carry(settings, arena, settings->model);
    if (!read_switches(client, &values, error)) {
        return NULL;
    }
    struct svl_twin *twin = svl_twin_create(arena, &values, nameplate);
    int32_t inputs = 0;
    const enum svl_client_result result = SVL_READ_SIGNAL(client, inputs, 0, &inputs, error);
    twin->knows_inputs = result == SVL_CLIENT_DONE;
    twin->inputs = (uint32_t)inputs;

    bool is_alive = result != SVL_CLIENT_SILENCE;
    *is_enabled = false;
    for (uint8_t axis = 0; is_alive && !*is_enabled && axis < client->model->axis_count; axis++) {
        is_alive = ask_if_enabled(client, twin, axis, is_enabled, error);
    }
    return is_alive ? twin : NULL;
}
