/* servoloom params get, and set: single values of a drive. */
#include <stdio.h>
#include <string.h>

#include "host/base/printable.h"
#include "host/cli/status.h"
#include "host/commands/params_session.h"
#include "host/params/order.h"
#include "host/params/restore.h"
#include "host/params/save.h"
#include "host/setup/keys.h"
#include "host/words/words.h"

static const struct svl_option GET_OPTIONS[] = {SVL_PARAMS_OPTIONS, {0}};

static const struct svl_usage GET_USAGE = {
    .command = "params get",
    .synopsis = "KEY... --model M --via LINK [options]",
    .summary = "Print a parameter's raw value; for several, a line KEY=VALUE each.",
    .options = GET_OPTIONS,
    .min_operands = 1,
    .max_operands = SVL_ANY_NUMBER_OF_OPERANDS,
};

static const struct svl_option SET_OPTIONS[] = {
    {"--save", NULL, .help = "Then make the drive store all its parameters"},
    SVL_PARAMS_OPTIONS,
    {0},
};

static const struct svl_usage SET_USAGE = {
    .command = "params set",
    .synopsis = "KEY=VALUE... --model M --via LINK [options]",
    .summary = "Write raw values in the order given, up to the first that the drive refuses.",
    .options = SET_OPTIONS,
    .max_operands = SVL_ANY_NUMBER_OF_OPERANDS,
};

static int open_drive(struct svl_params_session *self)
{
    return svl_params_find_model(self, NULL) ? svl_params_connect(self, self->model)
                                             : SVL_EXIT_BAD_INPUT;
}

static bool find_entry(struct svl_params_session *self, const char *key, struct svl_entry *entry)
{
    return svl_key_find(self->client.model, key, entry, &self->error) &&
           svl_client_check_reach(&self->client, *entry, &self->error);
}

static void print_value(const struct svl_parameter *row, struct svl_client_value *value)
{
    if (row->type != SVL_TYPE_STR) {
        puts(svl_key_format(row, value->raw).text);
        return;
    }
    svl_make_printable(value->text);
    puts(value->text);
}

static int get(struct svl_params_session *self)
{
    const int status = open_drive(self);
    const size_t count = self->arguments.operand_count;
    struct svl_entry *entries = svl_arena_array(&self->arena, count, sizeof *entries);
    for (size_t i = 0; status == SVL_EXIT_SUCCESS && i < count; i++) {
        if (!find_entry(self, self->arguments.operands[i], &entries[i])) {
            return SVL_EXIT_BAD_INPUT;
        }
    }
    for (size_t i = 0; status == SVL_EXIT_SUCCESS && i < count; i++) {
        struct svl_client_value value;
        if (svl_client_read(&self->client, entries[i], &value, &self->error) != SVL_CLIENT_DONE) {
            return SVL_EXIT_FAILED;
        }
        if (count > 1) {
            printf("%s=", svl_key_name(self->client.model, entries[i]).text);
        }
        print_value(entries[i].row, &value);
    }
    return status;
}

static bool parse_assignment(struct svl_params_session *self, const char *text,
                             struct svl_write *write)
{
    const size_t length = strcspn(text, "=");
    if (text[length] == '\0') {
        return svl_fail(&self->error, "\"%.100s\" is not KEY=VALUE", text);
    }
    return find_entry(self, svl_arena_format(&self->arena, "%.*s", (int)length, text),
                      &write->entry) &&
           svl_key_parse(write->entry.row, text + length + 1, &write->raw, &self->error);
}

static void tell_of_effect(struct svl_params_session *self, const struct svl_parameter *row)
{
    if (row->effect == SVL_EFFECT_INERT) {
        svl_params_tell(self, svl_words_format("%s does nothing: %s", row->key, row->note).text);
    } else if (svl_delay_words(row) != NULL) {
        const bool needs_save = row->applies == SVL_APPLIES_AT_RESTART &&
                                !svl_arguments_has(&self->arguments, "--save");
        svl_params_tell(self, svl_words_format("%s acts %s%s", row->key, svl_delay_words(row),
                                               needs_save ? ", once it is saved" : "")
                                  .text);
    }
}

static int write_all(struct svl_params_session *self, const struct svl_write *writes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (svl_client_write(&self->client, writes[i].entry, writes[i].raw, &self->error) !=
            SVL_CLIENT_DONE) {
            if (count > 1) {
                svl_error_append(&self->error, "; the %zu ahead of it were written, and no more",
                                 i);
            }
            return SVL_EXIT_FAILED;
        }
        tell_of_effect(self, writes[i].entry.row);
    }
    return !svl_arguments_has(&self->arguments, "--save") ||
                   svl_params_save(&self->client, &self->meter, &self->error)
               ? SVL_EXIT_SUCCESS
               : SVL_EXIT_FAILED;
}

static int set(struct svl_params_session *self)
{
    const size_t count = self->arguments.operand_count;
    if (count == 0 && !svl_arguments_has(&self->arguments, "--save")) {
        return svl_complain("params set needs KEY=VALUE, or --save");
    }
    const int status = open_drive(self);
    struct svl_write *writes = svl_arena_array(&self->arena, count, sizeof *writes);
    for (size_t i = 0; status == SVL_EXIT_SUCCESS && i < count; i++) {
        if (!parse_assignment(self, self->arguments.operands[i], &writes[i])) {
            return SVL_EXIT_BAD_INPUT;
        }
    }
    return status == SVL_EXIT_SUCCESS ? write_all(self, writes, count) : status;
}

int svl_command_params_get(int argc, char **argv)
{
    return svl_params_run(&GET_USAGE, get, argc, argv);
}

int svl_command_params_set(int argc, char **argv)
{
    return svl_params_run(&SET_USAGE, set, argc, argv);
}
