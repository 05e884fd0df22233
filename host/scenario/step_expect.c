/* The `expect` step: a signal, an alarm and a state, of which all that are given must hold. */
#include <math.h>
#include <string.h>

#include "firmware/base/timebase.h"
#include "host/scenario/comparison.h"
#include "host/scenario/step.h"
#include "host/setup/faults.h"
#include "host/words/words.h"

enum {
    CHECK_TICKS = SVL_TICKS_PER_MS,
    ANY_STATE = -1,
};

/* Under about 1 rpm, a failure also tells what holds the axis. */
static const float STILL_RAD_S = 0.1f;

struct expect {
    size_t drive;
    unsigned axis;
    bool has_signal;
    struct svl_comparison comparison;
    bool has_alarm;
    const struct svl_alarm *alarm; /* NULL: none at all */
    int state;                     /* among svl_state_words */
    int64_t within_ticks;
    int64_t for_ticks;
};

static bool read_signal(struct expect *self, const struct svl_step_source *source,
                        struct svl_error *error)
{
    static const char *const others[] = {"alarm", "state", "within", "for", NULL};
    for (size_t i = 0; i < source->body.count; i++) {
        self->has_signal |= svl_name_index(source->body.items[i].key, others) < 0;
    }
    if (!self->has_signal) {
        return true;
    }
    struct svl_scenario *scenario = source->scenario;
    const struct svl_gauge_scope scope = {&scenario->arena, &scenario->assembly, self->drive,
                                          self->axis};
    if (!svl_comparison_read(&self->comparison, scope, &source->body, error)) {
        return false;
    }
    /* A name such as y/shaft.speed_rpm@1 chooses the drive and the axis of the whole step. */
    self->drive = self->comparison.gauge.drive;
    self->axis = self->comparison.gauge.axis;
    if (!svl_gauge_is_text(&self->comparison.gauge)) {
        svl_scenario_trace(scenario, &self->comparison.gauge);
    }
    return true;
}

/* Every code has digits, so a word without any was meant to say that there is no alarm. */
static void suggest_none(const char *code, struct svl_error *error)
{
    if (strpbrk(code, "0123456789") == NULL) {
        svl_nearest_explain(&(struct svl_nearest){.wanted = code, .best = "none"}, "alarm", error);
    }
}

static bool read_alarm(struct expect *self, const struct svl_step_source *source,
                       struct svl_error *error)
{
    const struct svl_yaml *node = svl_yaml_find(&source->body, "alarm");
    const char *code = "none";
    self->has_alarm = node != NULL;
    if (!svl_yaml_text(node, &code, error)) {
        return false;
    }
    if (node == NULL || svl_names_match(code, "none")) {
        return true;
    }
    const struct svl_model *model = svl_assembly_model(&source->scenario->assembly, self->drive);
    unsigned row = 0;
    if (!svl_alarm_find(model, code, &row, error)) {
        suggest_none(code, error);
        return svl_error_locate(error, node->place);
    }
    self->alarm = &model->alarms[row];
    return true;
}

static bool read_expect(struct svl_step *step, const struct svl_step_source *source,
                        struct svl_error *error)
{
    static const char *const keys[] = {"signal", "near",  "tolerance", "equals", "above",
                                       "below",  "mask",  "alarm",     "state",  "within",
                                       "for",    "drive", "axis",      NULL};
    struct expect *self = step->body;
    const struct svl_yaml *body = &source->body;
    self->drive = step->drive;
    self->axis = source->axis;
    self->state = ANY_STATE;
    if (!svl_yaml_check_keys(body, keys, error) || !read_signal(self, source, error) ||
        !read_alarm(self, source, error) ||
        !svl_yaml_word(svl_yaml_find(body, "state"), svl_state_words, &self->state, error)) {
        return false;
    }
    if (!self->has_signal && !self->has_alarm && self->state == ANY_STATE) {
        return svl_fail_at(error, step->place, "expect needs a signal, an alarm or a state");
    }
    return svl_read_ticks(svl_yaml_find(body, "within"), &self->within_ticks, error) &&
           svl_read_ticks(svl_yaml_find(body, "for"), &self->for_ticks, error);
}

static const char *state_of(const struct expect *self, const struct svl_player *player)
{
    return svl_state_word(&svl_player_node(player, self->drive)->drive, self->axis);
}

static const struct svl_alarm *alarm_of(const struct expect *self, const struct svl_player *player)
{
    return svl_drive_alarm(&svl_player_node(player, self->drive)->drive);
}

static bool signal_holds(const struct expect *self, const struct svl_player *player)
{
    return !self->has_signal ||
           svl_comparison_holds(&self->comparison, &player->scenario->assembly);
}

static bool alarm_holds(const struct expect *self, const struct svl_player *player)
{
    const struct svl_alarm *shown = alarm_of(self, player);
    if (shown == NULL || self->alarm == NULL) {
        return !self->has_alarm || shown == self->alarm;
    }
    /* By the code, which a table may give to several causes. */
    return svl_names_match(shown->code, self->alarm->code);
}

static bool state_holds(const struct expect *self, const struct svl_player *player)
{
    return self->state == ANY_STATE ||
           svl_names_match(state_of(self, player), svl_state_words[self->state]);
}

static void tell_timing(const struct expect *self, struct svl_error *failure)
{
    if (self->within_ticks > 0) {
        svl_error_append(failure, " within %g s", (double)self->within_ticks / SVL_TICK_HZ);
    }
    if (self->for_ticks > 0) {
        svl_error_append(failure, " for %g s", (double)self->for_ticks / SVL_TICK_HZ);
    }
    svl_error_append(failure, ", got ");
}

static void tell_alarm(const struct svl_alarm *alarm, struct svl_error *failure)
{
    if (alarm == NULL) {
        svl_error_append(failure, "no alarm");
    } else {
        svl_error_append(failure, "alarm %s (%s)", alarm->code, alarm->text);
    }
}

static void tell_difference(const struct expect *self, const struct svl_player *player,
                            struct svl_error *failure)
{
    if (!signal_holds(self, player)) {
        svl_error_append(failure, "%s", self->comparison.wanted);
        tell_timing(self, failure);
        svl_comparison_tell(&self->comparison, &player->scenario->assembly, failure);
    } else if (!alarm_holds(self, player)) {
        tell_alarm(self->alarm, failure);
        tell_timing(self, failure);
        tell_alarm(alarm_of(self, player), failure);
    } else {
        svl_error_append(failure, "state %s", svl_state_words[self->state]);
        tell_timing(self, failure);
        svl_error_append(failure, "%s", state_of(self, player));
    }
    svl_error_append(failure, " at %.3f s", svl_player_time_s(player));
}

static void tell_why_still(const struct expect *self, const struct svl_node *node,
                           struct svl_error *failure)
{
    if (fabsf(svl_plant_truth(&node->plant, self->axis).shaft_speed_rad_s) > STILL_RAD_S) {
        return;
    }
    struct svl_reasons reasons;
    svl_why_not_moving(node, self->axis, &reasons);
    for (size_t i = 0; i < reasons.count; i++) {
        svl_error_append(failure, "%s%s", i == 0 ? ". The axis stands still: " : "; ",
                         reasons.list[i].text);
    }
}

/* A stretch of `for` that holds throughout has to start no later than `within`. */
static bool play_expect(const struct svl_step *step, struct svl_player *player,
                        struct svl_error *failure)
{
    const struct expect *self = step->body;
    const int64_t deadline = player->ticks + self->within_ticks;
    int64_t held_since = -1;
    for (;;) {
        if (signal_holds(self, player) && alarm_holds(self, player) && state_holds(self, player)) {
            held_since = held_since < 0 ? player->ticks : held_since;
        } else {
            held_since = -1;
        }
        const int64_t left =
            (held_since < 0 ? deadline : held_since + self->for_ticks) - player->ticks;
        if (left <= 0) {
            break;
        }
        svl_player_advance(player, left < CHECK_TICKS ? left : CHECK_TICKS);
    }
    if (held_since >= 0) {
        return true;
    }
    svl_fail_at(failure, step->place, "expected ");
    tell_difference(self, player, failure);
    tell_why_still(self, svl_player_node(player, self->drive), failure);
    return false;
}

const struct svl_step_kind svl_step_expect = {
    .name = "expect",
    .modifiers = (const char *const[]){"drive", "axis", NULL},
    .body_size = sizeof(struct expect),
    .read = read_expect,
    .play = play_expect,
};
