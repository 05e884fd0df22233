#include "host/commands/tuning_tool.h"

#include <unistd.h>

#include "host/base/number.h"
#include "host/cli/status.h"
#include "host/files/outputs.h"
#include "host/serve/state.h"
#include "host/tuning/page.h"

struct tool {
    const struct svl_arguments *arguments;
    const struct svl_goal *goal;
    struct svl_session session;
    struct svl_output page;
    struct svl_log log;
    struct svl_state *state;
};

static bool choose_axis(struct tool *self, struct svl_error *error)
{
    const struct svl_place place = {"--axis", 0};
    const struct svl_model *model = svl_assembly_model(&self->session.assembly, 0);
    const char *text = svl_arguments_value(self->arguments, place.source);
    int64_t axis = 0;
    if (text != NULL && !svl_parse_integer(text, &axis, error)) {
        return svl_error_locate(error, place);
    }
    self->session.axis = (unsigned)axis;
    return (axis >= 0 && axis < model->axis_count) ||
           svl_fail_at(error, place, "%s has no axis %s; axes count from 0, and the last is %d",
                       model->name, text, model->axis_count - 1);
}

static bool prepare(struct tool *self, struct svl_error *error)
{
    struct svl_assembly *assembly = &self->session.assembly;
    const char *folder =
        self->goal != NULL ? svl_arguments_value(self->arguments, "--state") : NULL;
    return svl_assembly_from_options(assembly, self->arguments, SVL_DEFAULT_MODEL, false, error) &&
           choose_axis(self, error) &&
           (folder == NULL ||
            svl_state_open(&self->state, folder, &assembly->machine, &self->log, error)) &&
           (svl_assembly_power_up(assembly) ||
            svl_fail(error, "the drive cannot store its starting values")) &&
           svl_outputs_open(&self->page, 1, assembly->inputs, error);
}

static bool study_axis(struct tool *self, struct svl_study *study)
{
    struct svl_session *session = &self->session;
    svl_session_begin(session);
    const bool ok = self->goal != NULL ? svl_study_tune(session, *self->goal, study)
                                       : svl_study_measure(session, study);
    if (!ok) {
        svl_session_result(session, "failed");
        svl_gains_restore(session);
    }
    const bool stored = self->state == NULL || svl_drive_save(&session->node->drive);
    return ok && (stored || svl_fail(&session->error, "the result could not be stored"));
}

static int work(struct tool *self)
{
    struct svl_study *study = svl_arena_array(&self->session.assembly.arena, 1, sizeof *study);
    struct svl_error error;
    if (!study_axis(self, study)) {
        svl_page_write_failure(self->page.file, self->session.error.message);
        (void)svl_outputs_close(&self->page, 1, &error);
        svl_complain("%s", self->session.error.message);
        return SVL_EXIT_FAILED;
    }
    struct svl_report report = {.session = &self->session,
                                .study = study,
                                .rig = svl_arguments_value(self->arguments, "--rig"),
                                .tuned = self->goal != NULL};
    svl_report_compose(&report);
    svl_page_write(self->page.file, &report);
    const bool written = svl_outputs_close(&self->page, 1, &error);
    if (written) {
        svl_log_line(&self->log, "the plot is in %s", self->page.path);
    }
    (svl_arguments_has(self->arguments, "--json") ? svl_report_print_json
                                                  : svl_report_print)(&report);
    if (!written) {
        return svl_complain("%s", error.message);
    }
    if (!report.tuned && !study->before.margins.stable) {
        svl_complain("the speed loop is unstable with these gains, so it was not run; `servoloom "
                     "tune` finds stable ones");
        return SVL_EXIT_FAILED;
    }
    return SVL_EXIT_SUCCESS;
}

int svl_tool_run(const struct svl_arguments *arguments, const struct svl_goal *goal,
                 const char *default_page)
{
    double travel_turns = SVL_USUAL_TRAVEL_TURNS;
    struct svl_error error;
    if (!svl_arguments_number(arguments, "--travel", SVL_LEAST_TRAVEL_TURNS, SVL_MOST_TRAVEL_TURNS,
                              &travel_turns, &error)) {
        return svl_complain("%s", error.message);
    }
    const char *page = svl_arguments_value(arguments, "--plot");
    struct tool self = {
        .arguments = arguments,
        .goal = goal,
        .session = {.travel_rad = 2 * M_PI * travel_turns},
        .page = {.option = "--plot", .path = page != NULL ? page : default_page},
    };
    svl_log_init(&self.log, STDERR_FILENO);
    int status = prepare(&self, &error) ? work(&self) : svl_complain("%s", error.message);
    if (self.state != NULL && !svl_state_close(self.state) && status == SVL_EXIT_SUCCESS) {
        status = SVL_EXIT_FAILED;
    }
    svl_assembly_free(&self.session.assembly);
    return status;
}
