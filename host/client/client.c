#include "host/client/client.h"

#include "firmware/base/maths.h"
#include "firmware/dictionary/rules.h"
#include "host/setup/keys.h"
#include "host/words/names.h"

static const uint32_t REPEATABLE_ACTIONS = SVL_BIT(SVL_ACTION_SAVE) | SVL_BIT(SVL_ACTION_SAVE_AXIS);

bool svl_client_reaches(const struct svl_client *self, const struct svl_parameter *row)
{
    return (row->flags & self->calls->address_flag) == self->calls->address_flag;
}

bool svl_client_check_reach(const struct svl_client *self, struct svl_entry entry,
                            struct svl_error *error)
{
    return svl_client_reaches(self, entry.row) ||
           svl_fail(error, "%s has no %s, so this link cannot reach it",
                    svl_key_name(self->model, entry).text,
                    self->calls->address_flag == SVL_HAS_REGISTER ? "Modbus register" : "object");
}

/* A bus gives only a code, where HTTP gives a whole sentence. */
static bool gives_codes(const struct svl_client *self)
{
    return self->calls->address_flag != 0;
}

enum svl_client_result svl_client_read(const struct svl_client *self, struct svl_entry entry,
                                       struct svl_client_value *value, struct svl_error *error)
{
    *value = (struct svl_client_value){0};
    if (!svl_client_check_reach(self, entry, error)) {
        return SVL_CLIENT_REFUSED;
    }
    enum svl_client_result result = SVL_CLIENT_SILENCE;
    for (unsigned i = 0; i <= self->retries && result == SVL_CLIENT_SILENCE; i++) {
        result = self->calls->read(self->link, entry, value, error);
    }
    if (result == SVL_CLIENT_REFUSED && gives_codes(self)) {
        (void)svl_fail(error, "%s cannot be read: %s", svl_key_name(self->model, entry).text,
                       error->message);
    }
    return result;
}

static bool is_set_by_levels(const struct svl_model *model, const struct svl_parameter *row)
{
    for (size_t i = 0; i < model->levels.row_count; i++) {
        if (model->levels.rows[i] == svl_row_number(model, row)) {
            return true;
        }
    }
    return false;
}

/* The table knows more of a refusal than the bus's code tells. */
static void explain(const struct svl_model *model, struct svl_entry entry, int64_t raw,
                    struct svl_error *error)
{
    const struct svl_parameter *row = entry.row;
    const enum svl_refusal certain =
        row->access == SVL_ACCESS_RO ? SVL_REFUSED_READ_ONLY : svl_judge_value(row, raw);
    if (certain != SVL_ACCEPTED) {
        (void)svl_fail(error, "%s (%s)", svl_refusal_words(model, entry, certain, raw).text,
                       error->message);
        return;
    }
    (void)svl_fail(error, "%s = %s is refused: %s", svl_entry_key(model, entry).text,
                   svl_value_words(row, raw).text, error->message);
    const char *password =
        svl_key_of_member(model, SVL_AREA_DRIVE, offsetof(struct svl_drive_settings, password));
    const struct {
        bool applies;
        const char *need;
        const char *key;
    } needs[] = {
        {(row->conditions & SVL_WHEN_DISABLED) != 0, "the servo off", ""},
        {(row->conditions & SVL_WHEN_STOPPED) != 0, "the motor at rest", ""},
        {(row->conditions & SVL_WHEN_PREOP) != 0, "the bus in PreOP", ""},
        {(row->conditions & SVL_WHEN_UNLOCKED) != 0 && password != NULL, "the maker's password in ",
         password},
        {is_set_by_levels(model, row), "automatic tuning off", ""},
    };
    const char *joint = "; it needs ";
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++) {
        if (needs[i].applies) {
            svl_error_append(error, "%s%s%s", joint, needs[i].need, needs[i].key);
            joint = " and ";
        }
    }
}

enum svl_client_result svl_client_write(const struct svl_client *self, struct svl_entry entry,
                                        int64_t raw, struct svl_error *error)
{
    if (!svl_client_check_reach(self, entry, error)) {
        return SVL_CLIENT_REFUSED;
    }
    /* It may be only the answer that was lost. */
    const bool is_repeatable = (svl_value_actions(entry.row, raw) & ~REPEATABLE_ACTIONS) == 0;
    const unsigned retries = is_repeatable ? self->retries : 0;
    enum svl_client_result result = SVL_CLIENT_SILENCE;
    for (unsigned i = 0; i <= retries && result == SVL_CLIENT_SILENCE; i++) {
        result = self->calls->write(self->link, entry, raw, error);
    }
    if (result == SVL_CLIENT_REFUSED && gives_codes(self)) {
        explain(self->model, entry, raw, error);
    }
    return result;
}

void svl_client_gather(const struct svl_client *self)
{
    if (self->calls->gather != NULL) {
        self->calls->gather(self->link);
    }
}

void svl_client_close(struct svl_client *self)
{
    if (self->calls != NULL && self->calls->close != NULL) {
        self->calls->close(self->link);
    }
    *self = (struct svl_client){0};
}
