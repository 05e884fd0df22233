#include "host/tuning/session.h"

#include <unistd.h>

#include "firmware/base/timebase.h"
#include "firmware/drive_tuning.h"
#include "host/words/tuning.h"

enum {
    WARM_UP_MS = 100,
    LONGEST_WAIT_MS = 600000,
};

/* A procedure is cancelled this far out, or this long before it would get there. */
static const double GUARD_SHARE = 0.95;
static const double GUARD_AHEAD_S = 0.005;

void svl_session_begin(struct svl_session *self)
{
    self->node = &self->assembly.machine.nodes[0];
    self->channel = &self->node->drive.channels[self->axis];
    self->live = self->progress == NULL && isatty(STDERR_FILENO) != 0;
    svl_node_run(self->node, WARM_UP_MS * SVL_TICKS_PER_MS);
    self->centre_counts = self->channel->axis.feedback.position_counts;

    const struct svl_model *model = self->node->model;
    self->first_values =
        svl_arena_array(&self->assembly.arena, model->parameter_count, sizeof(int64_t));
    for (size_t i = 0; i < model->parameter_count; i++) {
        const struct svl_parameter *row = &model->parameters[i];
        const struct svl_entry entry = {row, (uint8_t)(self->axis % svl_row_copies(model, row))};
        self->first_values[i] = row->access == SVL_ACCESS_RW ? svl_node_read(self->node, entry) : 0;
    }
}

double svl_session_rad_per_count(const struct svl_session *self)
{
    return 2 * M_PI / svl_session_config(self)->settings.motor.counts_per_turn;
}

static double place_from_centre_rad(const struct svl_session *self)
{
    const int64_t counts = self->channel->axis.feedback.position_counts - self->centre_counts;
    return (double)counts * svl_session_rad_per_count(self);
}

static bool fail_by_verdict(struct svl_session *self, enum svl_action procedure,
                            enum svl_verdict verdict)
{
    svl_fail(&self->error, "%s", svl_verdict_words(procedure, verdict).text);
    const struct svl_alarm *alarm = svl_drive_alarm(&self->node->drive);
    if (alarm != NULL) {
        svl_error_append(&self->error, " (the drive shows %s: %s)", alarm->code, alarm->text);
    }
    return false;
}

bool svl_session_run(struct svl_session *self, uint32_t ticks)
{
    if (self->progress != NULL && atomic_load(&self->progress->cancelled)) {
        return svl_fail(&self->error, "the job was cancelled");
    }
    svl_node_run(self->node, ticks);
    const double place_rad = place_from_centre_rad(self);
    const double ahead_rad = place_rad + GUARD_AHEAD_S * self->channel->axis.speed_rad_s;
    self->farthest_rad = fmax(self->farthest_rad, fabs(place_rad));
    if (fabs(ahead_rad) < GUARD_SHARE * self->travel_rad) {
        return true;
    }
    svl_channel_request(self->channel, SVL_ACTION_CANCEL_IDENTIFICATION);
    svl_node_run(self->node, WARM_UP_MS * SVL_TICKS_PER_MS);
    return svl_fail(
        &self->error, "the axis was stopped at the travel limit of %g turns; allow more%s",
        self->travel_rad / (2 * M_PI), self->progress == NULL ? " with --travel" : " travel");
}

bool svl_session_check(struct svl_session *self, enum svl_action procedure)
{
    return svl_channel_identifies(self->channel) ||
           fail_by_verdict(self, procedure, self->channel->tuner.verdict);
}

bool svl_session_start(struct svl_session *self, enum svl_action procedure)
{
    svl_channel_request(self->channel, procedure);
    svl_node_run(self->node, SVL_TICKS_PER_MS);
    return svl_channel_identifies(self->channel) ||
           fail_by_verdict(self, procedure, SVL_PROCEDURE_AXIS_BUSY);
}

bool svl_session_finish(struct svl_session *self, enum svl_action procedure)
{
    const struct svl_channel *channel = self->channel;
    const struct svl_tuner *tuner = &channel->tuner;
    unsigned shown = 0;
    for (int ms = 0; svl_channel_identifies(channel) || svl_power_is_on(&channel->axis.power);
         ms++) {
        if (ms == LONGEST_WAIT_MS) {
            return svl_fail(&self->error, "the axis does not come to rest");
        }
        if (!svl_session_run(self, SVL_TICKS_PER_MS)) {
            return false;
        }
        if (tuner->procedure == SVL_ACTION_IDENTIFY_RESPONSE && tuner->of.response.done != shown) {
            shown = tuner->of.response.done;
            svl_session_progress(self, shown, tuner->response_plan.count);
        }
    }
    return svl_session_run(self, WARM_UP_MS * SVL_TICKS_PER_MS) &&
           (tuner->verdict == SVL_PROCEDURE_DONE ||
            fail_by_verdict(self, procedure, tuner->verdict));
}
