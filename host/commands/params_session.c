#include "host/commands/params_session.h"

#include <stdio.h>

#include "host/base/printable.h"
#include "host/cli/status.h"
#include "host/setup/shelf.h"

int svl_params_run(const struct svl_usage *usage, int (*job)(struct svl_params_session *session),
                   int argc, char **argv)
{
    struct svl_params_session session = {.meter = svl_meter_open()};
    if (!svl_arguments_parse(&session.arguments, usage, argc, argv)) {
        return session.arguments.status;
    }
    const int status = job(&session);
    if (status != SVL_EXIT_SUCCESS && session.error.message[0] != '\0') {
        svl_params_tell(&session, session.error.message);
    }
    svl_client_close(&session.client);
    svl_assembly_free(&session.assembly);
    svl_arena_free(&session.arena);
    return status;
}

bool svl_params_find_model(struct svl_params_session *self, const char *otherwise)
{
    /* A file does not get to name another file. */
    const struct svl_model *named = NULL;
    struct svl_error ignored;
    const bool is_built_in = otherwise != NULL && svl_model_find(otherwise, &named, &ignored);
    const bool ok = svl_assembly_from_options(&self->assembly, &self->arguments,
                                              is_built_in ? otherwise : NULL, false, &self->error);
    if (ok) {
        self->model = svl_assembly_model(&self->assembly, 0);
        self->nameplate = &self->assembly.machine.nodes[0].nameplate;
    }
    return ok;
}

int svl_params_connect(struct svl_params_session *self, const struct svl_model *on_modbus)
{
    switch (svl_via_open(&self->client, &self->arguments, self->model, on_modbus, &self->error)) {
    case SVL_CLIENT_DONE:
        return SVL_EXIT_SUCCESS;
    case SVL_CLIENT_REFUSED:
        return SVL_EXIT_BAD_INPUT;
    default:
        return SVL_EXIT_FAILED;
    }
}

void svl_params_tell(struct svl_params_session *self, const char *line)
{
    struct svl_error plain;
    (void)svl_fail(&plain, "%s", line);
    svl_make_printable(plain.message);
    svl_meter_clear(&self->meter);
    (void)fflush(stdout);
    (void)svl_complain("%s", plain.message);
}

void svl_params_tell_all(struct svl_params_session *self, struct svl_remarks remarks)
{
    for (size_t i = 0; i < remarks.count; i++) {
        svl_params_tell(self, remarks.lines[i]);
    }
}
