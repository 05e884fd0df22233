/* servoloom params backup, restore and diff: whole sets of values. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/cli/status.h"
#include "host/commands/params_session.h"
#include "host/files/durable.h"
#include "host/params/backup.h"
#include "host/params/listing.h"

static const struct svl_option PLAIN_OPTIONS[] = {SVL_PARAMS_OPTIONS, {0}};

static const struct svl_usage BACKUP_USAGE = {
    .command = "params backup",
    .synopsis = "[FILE] --model M --via LINK [options]",
    .summary = "Write every setting that the link reaches as CSV, to FILE or else to stdout.",
    .options = PLAIN_OPTIONS,
    .max_operands = 1,
};

static const struct svl_option RESTORE_OPTIONS[] = {
    {"--dry-run", NULL, .help = "Tell what would change, and write nothing"},
    {"--keep-link", NULL, .help = "Leave the drive's station, node id and rates as they are"},
    {"--allow-motion", NULL, .help = "Write to a servo that is on, and values that switch it on"},
    {"--password", "N", .help = "The maker's password, where it is not the model's"},
    SVL_PARAMS_OPTIONS,
    {0},
};

static const struct svl_usage RESTORE_USAGE = {
    .command = "params restore",
    .synopsis = "FILE --model M --via LINK [options]",
    .summary = "Check a backup, write what differs from the drive, read it back, and save.",
    .options = RESTORE_OPTIONS,
    .min_operands = 1,
    .max_operands = 1,
};

static const struct svl_usage DIFF_USAGE = {
    .command = "params diff",
    .synopsis = "[FILE [FILE]] [--model M] [--via LINK] [options]",
    .summary = "Compare two backups, or one with the drive, or either with the factory's values. "
               "The exit status is 1 if they differ.",
    .options = PLAIN_OPTIONS,
    .max_operands = 2,
};

/* A pipe or a device cannot be replaced, and a link is to go on pointing at its file. */
static bool write_file(const char *path, const char *text, struct svl_error *error)
{
    struct stat found;
    if (stat(path, &found) != 0 || S_ISREG(found.st_mode)) {
        char real_path[PATH_MAX];
        return svl_durable_write(realpath(path, real_path) != NULL ? real_path : path, text,
                                 strlen(text), error);
    }
    FILE *file = fopen(path, "we");
    const bool is_written = file != NULL && fputs(text, file) >= 0;
    return (file != NULL && fclose(file) == 0 && is_written) ||
           svl_fail(error, "cannot write %s: %s", path, strerror(errno));
}

/* Returns the exit status so far. */
static int read_drive(struct svl_params_session *self, const struct svl_model *on_modbus,
                      struct svl_values *values)
{
    const int status = svl_params_connect(self, on_modbus);
    if (status != SVL_EXIT_SUCCESS) {
        return status;
    }
    return svl_values_read(values, &self->arena, &self->client, &self->meter, &self->error)
               ? SVL_EXIT_SUCCESS
               : SVL_EXIT_FAILED;
}

static bool read_file(struct svl_params_session *self, const char *path, struct svl_values *values)
{
    struct svl_backup file;
    return svl_backup_load(&file, &self->arena, path, &self->error) &&
           (self->model != NULL || svl_params_find_model(self, file.model)) &&
           svl_backup_values(&file, &self->arena, self->model, values, &self->error);
}

static int backup(struct svl_params_session *self)
{
    struct svl_values values;
    const int status = svl_params_find_model(self, NULL) ? read_drive(self, self->model, &values)
                                                         : SVL_EXIT_BAD_INPUT;
    if (status != SVL_EXIT_SUCCESS) {
        return status;
    }
    const char *path = self->arguments.operand_count > 0 ? self->arguments.operands[0] : "-";
    const char *text = svl_backup_write(&values, &self->arena);
    if (text == NULL) {
        return svl_complain("out of memory");
    }
    if (strcmp(path, "-") == 0) {
        (void)fputs(text, stdout);
    } else if (!write_file(path, text, &self->error)) {
        return SVL_EXIT_BAD_INPUT;
    }
    svl_params_tell_all(self, values.remarks);
    (void)svl_fail(&self->error, "the backup lacks those parameters");
    return values.remarks.count == 0 ? SVL_EXIT_SUCCESS : SVL_EXIT_FAILED;
}

static bool take_restore_options(struct svl_params_session *self,
                                 struct svl_restore_options *options)
{
    int64_t password = self->model->password;
    if (!svl_arguments_integer(&self->arguments, "--password", INT32_MIN, UINT32_MAX, &password,
                               &self->error)) {
        return false;
    }
    *options = (struct svl_restore_options){
        .is_dry_run = svl_arguments_has(&self->arguments, "--dry-run"),
        .allows_motion = svl_arguments_has(&self->arguments, "--allow-motion"),
        .keeps_link = svl_arguments_has(&self->arguments, "--keep-link"),
        .password = (int32_t)password,
    };
    return true;
}

static int tell_of_restore(struct svl_params_session *self, const struct svl_restore_report *report,
                           bool is_dry_run)
{
    svl_list_changes(stdout, self->client.model, report, is_dry_run);
    svl_params_tell_all(self, report->remarks);
    for (size_t i = 0; i < report->change_count; i++) {
        const struct svl_restore_change *change = &report->changes[i];
        if (change->fate != SVL_FATE_WRITTEN) {
            svl_params_tell(self, svl_arena_format(&self->arena, "%s%s", change->cause,
                                                   change->fate == SVL_FATE_HELD
                                                       ? "; --allow-motion writes it"
                                                       : ""));
        }
    }
    (void)svl_fail(&self->error, "%s", report->save_failure != NULL ? report->save_failure : "");
    return report->unwritten_count == 0 && report->save_failure == NULL ? SVL_EXIT_SUCCESS
                                                                        : SVL_EXIT_FAILED;
}

static int restore(struct svl_params_session *self)
{
    struct svl_values values;
    struct svl_restore job = {
        .arena = &self->arena, .client = &self->client, .meter = &self->meter};
    if (!read_file(self, self->arguments.operands[0], &values) ||
        !take_restore_options(self, &job.options)) {
        return SVL_EXIT_BAD_INPUT;
    }
    const int status = svl_params_connect(self, values.model);
    if (status != SVL_EXIT_SUCCESS) {
        return status;
    }
    job.nameplate = self->nameplate;
    struct svl_restore_report report;
    switch (svl_restore_run(&job, &values, &report, &self->error)) {
    case SVL_RESTORE_REPORTED:
        return tell_of_restore(self, &report, job.options.is_dry_run);
    case SVL_RESTORE_BAD_VALUES:
        return SVL_EXIT_BAD_INPUT;
    case SVL_RESTORE_SERVO_IS_ON:
        svl_error_append(&self->error, ", or give --allow-motion");
        return SVL_EXIT_FAILED;
    default:
        return SVL_EXIT_FAILED;
    }
}

static int diff(struct svl_params_session *self)
{
    const size_t file_count = self->arguments.operand_count;
    const bool has_drive = svl_arguments_has(&self->arguments, "--via") || file_count == 0;
    if (has_drive && file_count == 2) {
        return svl_complain("params diff compares two sets; leave out a file, or --via");
    }
    struct svl_values sets[2];
    size_t count = 0;
    for (; count < file_count; count++) {
        if (!read_file(self, self->arguments.operands[count], &sets[count])) {
            return SVL_EXIT_BAD_INPUT;
        }
    }
    if (count == 0 && !svl_params_find_model(self, NULL)) {
        return SVL_EXIT_BAD_INPUT;
    }
    const struct svl_model *on_modbus = count > 0 ? sets[0].model : self->model;
    const int status = has_drive ? read_drive(self, on_modbus, &sets[count++]) : SVL_EXIT_SUCCESS;
    if (status != SVL_EXIT_SUCCESS) {
        return status;
    }
    if (count == 1) {
        sets[1] = svl_values_of_factory(&self->arena, &sets[0], self->nameplate);
    }
    const struct svl_differences differences =
        svl_values_compare(&self->arena, &sets[0], &sets[1], file_count == 2);
    svl_list_differences(stdout, &sets[0], sets[1].source, &differences);
    svl_params_tell_all(self, differences.remarks);
    self->error.message[0] = '\0';
    return differences.count == 0 ? SVL_EXIT_SUCCESS : SVL_EXIT_FAILED;
}

int svl_command_params_backup(int argc, char **argv)
{
    return svl_params_run(&BACKUP_USAGE, backup, argc, argv);
}

int svl_command_params_restore(int argc, char **argv)
{
    return svl_params_run(&RESTORE_USAGE, restore, argc, argv);
}

int svl_command_params_diff(int argc, char **argv)
{
    return svl_params_run(&DIFF_USAGE, diff, argc, argv);
}
