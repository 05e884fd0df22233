/* What the subcommands of `params` that work on a drive have in common. */
#pragma once

#include "host/client/via.h"
#include "host/params/values.h"
#include "host/setup/assembly.h"
#include "host/setup/model_options.h"

#define SVL_PARAMS_OPTIONS                                                                         \
    {"--model", "M", .help = SVL_MODEL_HELP}, SVL_IMPORT_OPTIONS, SVL_VIA_OPTIONS

struct svl_params_session {
    struct svl_arguments arguments;
    struct svl_arena arena;
    struct svl_assembly assembly; /* one drive of the model, for its factory motor */
    const struct svl_model *model;
    const struct svl_nameplate *nameplate;
    struct svl_client client;
    struct svl_meter meter;
    struct svl_error error;
};

/* Runs the job, which returns the exit status, and tells of the error that it has left. */
int svl_params_run(const struct svl_usage *usage, int (*job)(struct svl_params_session *session),
                   int argc, char **argv);

/* That of --model, or else the built-in one of this name, which may be NULL. */
bool svl_params_find_model(struct svl_params_session *self, const char *otherwise);

/* Returns the exit status so far. Modbus needs to be told which descriptor of the family it is. */
int svl_params_connect(struct svl_params_session *self, const struct svl_model *on_modbus);

/* One line on stderr. What a drive or a file has put into it cannot steer a terminal. */
void svl_params_tell(struct svl_params_session *self, const char *line);

void svl_params_tell_all(struct svl_params_session *self, struct svl_remarks remarks);

int svl_command_params_get(int argc, char **argv);
int svl_command_params_set(int argc, char **argv);
int svl_command_params_backup(int argc, char **argv);
int svl_command_params_restore(int argc, char **argv);
int svl_command_params_diff(int argc, char **argv);
