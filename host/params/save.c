#include "host/params/save.h"

#include "host/params/situation.h"
#include "host/setup/ties.h"

static const int32_t STORE_EVERYTHING = SVL_STORE_VENDORS | SVL_STORE_PROFILES;

static bool find_command(const struct svl_parameter *row, enum svl_action action, int64_t *raw)
{
    for (size_t i = 0; i < row->binding_count; i++) {
        *raw = 0;
        if (row->bindings[i].area == SVL_AREA_ACTION &&
            svl_tie_spell((struct svl_tie){row, &row->bindings[i]}, (int32_t)action, raw)) {
            return true;
        }
    }
    return false;
}

/* A save of everything is given once, and that of an axis by each row that has it. */
static bool give_commands(const struct svl_client *client, enum svl_action action, size_t *given,
                          struct svl_error *error)
{
    for (struct svl_entry entry = {0}; svl_next_entry(client->model, &entry);) {
        int64_t raw = 0;
        const bool is_needed = *given == 0 || action == SVL_ACTION_SAVE_AXIS;
        if (is_needed && entry.row->original == NULL && svl_client_reaches(client, entry.row) &&
            find_command(entry.row, action, &raw)) {
            ++*given;
            if (svl_client_write(client, entry, raw, error) != SVL_CLIENT_DONE) {
                return false;
            }
        }
    }
    return true;
}

static bool write_all_again(const struct svl_client *client, struct svl_meter *meter,
                            struct svl_error *error)
{
    struct svl_arena arena = {0};
    struct svl_values values;
    bool ok = svl_values_read(&values, &arena, client, meter, error);
    const size_t all = svl_values_count(&values);
    size_t done = 0;
    for (struct svl_entry entry = {0}; ok && svl_next_entry(client->model, &entry);) {
        const struct svl_value *value = svl_values_at(&values, entry);
        if (svl_entry_is_setting(entry) && value->is_known) {
            /* The maker's parameters are locked, and so they are as they were stored. */
            ok = svl_client_write(client, entry, value->raw, error) == SVL_CLIENT_DONE ||
                 (entry.row->conditions & SVL_WHEN_UNLOCKED) != 0;
            svl_meter_show(meter, "saving", ++done, all);
        }
    }
    svl_arena_free(&arena);
    return ok;
}

/* For a model with no command: it stores each write, or has a parameter that makes it do so. */
static bool store_by_writing(const struct svl_client *client, struct svl_meter *meter,
                             struct svl_error *error)
{
    const struct svl_tie tie = SVL_DRIVE_TIE(client->model, storing.on_write);
    if (tie.row == NULL) {
        return SVL_DRIVE_FACTORY(client->model, storing.on_write) != 0 ||
               svl_fail(error, "%s has no command for that on this link", client->model->name);
    }
    const struct svl_entry entry = {tie.row, 0};
    struct svl_client_value found;
    if (svl_client_read(client, entry, &found, error) != SVL_CLIENT_DONE) {
        return false;
    }
    int64_t storing = found.raw;
    if (!svl_tie_spell(tie, STORE_EVERYTHING, &storing) || storing == found.raw) {
        return true;
    }
    const bool ok = svl_client_write(client, entry, storing, error) == SVL_CLIENT_DONE &&
                    write_all_again(client, meter, error);
    struct svl_error later;
    return svl_client_write(client, entry, found.raw, ok ? error : &later) == SVL_CLIENT_DONE && ok;
}

/* Modbus answers a command before it is carried out, so only an alarm tells of a failure. */
static bool check_alarm(const struct svl_client *client, struct svl_error *error)
{
    int32_t number = 0;
    enum svl_client_result result = SVL_READ_SIGNAL(client, alarm_number, 0, &number, error);
    if (result == SVL_CLIENT_REFUSED) {
        result = SVL_READ_SIGNAL(client, history.number, 0, &number, error);
    }
    for (size_t i = 0; number != 0 && i < client->model->alarm_count; i++) {
        const struct svl_alarm *alarm = &client->model->alarms[i];
        if (alarm->number == number && alarm->cause == SVL_CAUSE_STORE_FAILED) {
            return svl_fail(error, "the drive shows %s, %s", alarm->code, alarm->text);
        }
    }
    return result != SVL_CLIENT_SILENCE;
}

bool svl_params_save(const struct svl_client *client, struct svl_meter *meter,
                     struct svl_error *error)
{
    size_t given = 0;
    const bool ok = give_commands(client, SVL_ACTION_SAVE, &given, error) &&
                    (given > 0 || give_commands(client, SVL_ACTION_SAVE_AXIS, &given, error)) &&
                    (given > 0 || store_by_writing(client, meter, error)) &&
                    check_alarm(client, error);
    return ok || svl_fail(error, "the parameters are not saved: %s", error->message);
}
