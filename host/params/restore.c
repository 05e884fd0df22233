#include "host/params/restore.h"

#include "firmware/dictionary/communication.h"
#include "host/params/save.h"
#include "host/params/script.h"
#include "host/params/situation.h"
#include "host/setup/keys.h"
#include "host/words/words.h"

/* A real drive has rules that no table tells, such as a limit that must be raised first. */
enum {
    MOST_ROUNDS = 3
};

struct restoration {
    struct svl_restore job;
    struct svl_restore_report *report;
    struct svl_values wanted;
    struct svl_values before;
    struct svl_values after;
    struct svl_restore_change *troubles; /* for each slot of a set */
    struct svl_twin *twin;
    struct svl_script script;
    bool is_enabled;
};

const char *svl_delay_words(const struct svl_parameter *row)
{
    static const char *const WORDS[] = {
        [SVL_APPLIES_AT_RESTART] = "at the next restart",
        [SVL_APPLIES_AT_PREOP] = "when the bus next goes to PreOP",
        [SVL_APPLIES_AT_HOMING] = "at the next homing, or when the bus next goes to PreOP",
    };
    return WORDS[row->applies];
}

#define REMARK(self, ...)                                                                          \
    svl_remarks_add(&(self)->report->remarks, (self)->job.arena, svl_words_format(__VA_ARGS__).text)

static struct svl_restore_change *trouble_of(const struct restoration *self, struct svl_entry entry)
{
    return &self->troubles[svl_values_at(&self->wanted, entry) - self->wanted.slots];
}

static void note_trouble(const struct restoration *self, struct svl_entry entry, enum svl_fate fate,
                         const char *cause)
{
    *trouble_of(self, entry) =
        (struct svl_restore_change){.fate = fate, .cause = svl_arena_copy(self->job.arena, cause)};
}

/* What the link does not reach matters only where it is not the factory's value. */
static void narrow_down(struct restoration *self)
{
    const struct svl_model *model = self->wanted.model;
    const uint8_t node_id = svl_values_node_id(&self->wanted);
    const struct svl_values factory =
        svl_values_of_factory(self->job.arena, &self->wanted, self->job.nameplate);
    size_t out_of_reach = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        struct svl_value *value = svl_values_at(&self->wanted, entry);
        if (!svl_entry_is_setting(entry) || !value->is_known) {
            continue;
        }
        const bool is_of_link = svl_write_stage_of(entry.row) == SVL_STAGE_LINK ||
                                svl_without_node_id(entry.row, value->raw, node_id) != value->raw;
        struct svl_error gap;
        if (self->job.options.keeps_link && is_of_link) {
            value->is_known = false;
        } else if (!svl_client_check_reach(self->job.client, entry, &gap)) {
            value->is_known = value->raw != svl_values_at(&factory, entry)->raw;
            out_of_reach += !value->is_known;
            note_trouble(self, entry, SVL_FATE_FAILED, gap.message);
        }
    }
    if (out_of_reach > 0) {
        REMARK(self, "%zu %s", out_of_reach,
               svl_one_or_more(
                   out_of_reach,
                   "parameter with its factory value is left out, since this link lacks it",
                   "parameters with factory values are left out, since this link lacks them"));
    }
}

static bool rehearse(struct restoration *self, struct svl_error *error)
{
    const struct svl_restore *job = &self->job;
    const struct svl_model *model = self->wanted.model;
    self->twin = svl_twin_of_drive(job->arena, job->client, &self->after, job->nameplate,
                                   &self->is_enabled, error);
    if (self->twin == NULL) {
        return false;
    }
    struct svl_values writable = svl_values_carry(&self->wanted, job->arena, model);
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        svl_values_at(&writable, entry)->is_known &= svl_values_at(&self->after, entry)->is_known;
    }
    const struct svl_script_terms terms = {job->options.allows_motion, job->options.password};
    self->script = svl_script_make(job->arena, self->twin, &writable, terms);
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        if (svl_values_at(&writable, entry)->is_known) {
            *svl_values_at(&self->wanted, entry) = *svl_values_at(&writable, entry);
        }
    }
    return true;
}

/* False if the values break a rule among themselves. */
static bool weigh_omissions(const struct restoration *self, struct svl_error *error)
{
    for (size_t i = 0; i < self->script.omission_count; i++) {
        const struct svl_omission omission = self->script.omissions[i];
        const struct svl_value *value = svl_values_at(&self->wanted, omission.entry);
        if (omission.refusal == SVL_ACCEPTED) {
            const struct svl_words cause =
                svl_words_format("%s = %s is held back, since it may switch the servo on",
                                 svl_key_name(self->wanted.model, omission.entry).text,
                                 svl_value_spelling(omission.entry.row, value->raw).text);
            note_trouble(self, omission.entry, SVL_FATE_HELD, cause.text);
            continue;
        }
        const struct svl_words words =
            svl_refusal_words(self->wanted.model, omission.entry, omission.refusal, value->raw);
        if (omission.refusal != SVL_REFUSED_AUTOMATIC) {
            return svl_fail_at(error, ((struct svl_place){self->wanted.source, value->line}), "%s",
                               words.text);
        }
        note_trouble(self, omission.entry, SVL_FATE_FAILED, words.text);
    }
    return true;
}

static bool play(struct restoration *self, struct svl_error *error)
{
    const struct svl_restore *job = &self->job;
    const struct svl_script *script = &self->script;
    for (size_t i = 0; i < script->write_count; i++) {
        const struct svl_write write = script->writes[i];
        const enum svl_client_result result =
            svl_client_write(job->client, write.entry, write.raw, error);
        svl_meter_show(job->meter, "writing", i + 1, script->write_count);
        if (result == SVL_CLIENT_SILENCE) {
            return svl_fail(error, "at the write of %s: %s",
                            svl_key_name(self->wanted.model, write.entry).text, error->message);
        }
        if (result == SVL_CLIENT_REFUSED) {
            note_trouble(self, write.entry, SVL_FATE_FAILED, error->message);
        }
    }
    return svl_values_read(&self->after, job->arena, job->client, job->meter, error);
}

static bool holds(const struct svl_values *values, struct svl_entry entry, int64_t raw)
{
    return svl_values_at(values, entry)->is_known && svl_values_at(values, entry)->raw == raw;
}

static size_t count_differences(const struct restoration *self)
{
    size_t count = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(self->wanted.model, &entry);) {
        const struct svl_value *value = svl_values_at(&self->wanted, entry);
        count += svl_entry_is_setting(entry) && value->is_known &&
                 !holds(&self->after, entry, value->raw);
    }
    return count;
}

static bool play_rounds(struct restoration *self, struct svl_error *error)
{
    for (int round = 1; self->script.write_count > 0; round++) {
        const size_t differences = count_differences(self);
        if (!play(self, error)) {
            return false;
        }
        const size_t left = count_differences(self);
        if (left == 0 || left >= differences || round == MOST_ROUNDS) {
            break;
        }
        if (!rehearse(self, error)) {
            return false;
        }
    }
    return true;
}

static const char *silent_failure(const struct restoration *self, struct svl_entry entry)
{
    const struct svl_value *found = svl_values_at(&self->after, entry);
    const struct svl_key_text key = svl_key_name(self->wanted.model, entry);
    return found->is_known ? svl_arena_format(self->job.arena, "%s reads back as %s", key.text,
                                              svl_key_format(entry.row, found->raw).text)
                           : svl_arena_format(self->job.arena, "%s cannot be read", key.text);
}

static void add_change(const struct restoration *self, struct svl_entry entry, int64_t wanted)
{
    struct svl_restore_report *report = self->report;
    struct svl_restore_change change = {entry, *svl_values_at(&self->before, entry), wanted,
                                        SVL_FATE_WRITTEN, NULL};
    if (!holds(&self->after, entry, wanted)) {
        const struct svl_restore_change *trouble = trouble_of(self, entry);
        change.fate = trouble->fate == SVL_FATE_HELD ? SVL_FATE_HELD : SVL_FATE_FAILED;
        change.cause = trouble->cause != NULL ? trouble->cause : silent_failure(self, entry);
        report->unwritten_count++;
    }
    report->changes =
        svl_arena_extend(self->job.arena, report->changes, report->change_count, sizeof change);
    report->changes[report->change_count++] = change;
}

static void write_report(struct restoration *self)
{
    size_t untouched = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(self->wanted.model, &entry);) {
        const struct svl_value *value = svl_values_at(&self->wanted, entry);
        if (!svl_entry_is_setting(entry)) {
            continue;
        }
        if (!value->is_known) {
            untouched += svl_values_at(&self->before, entry)->is_known;
        } else if (holds(&self->before, entry, value->raw) &&
                   holds(&self->after, entry, value->raw)) {
            self->report->unchanged_count++;
        } else {
            add_change(self, entry, value->raw);
        }
    }
    if (untouched > 0) {
        REMARK(
            self, "%zu more %s not restored from %s", untouched,
            svl_one_or_more(untouched, "parameter of the drive is", "parameters of the drive are"),
            self->wanted.source);
    }
    const unsigned enabled = svl_twin_enabled_axes(self->twin);
    svl_twin_restart(self->twin);
    if ((svl_twin_enabled_axes(self->twin) & ~enabled) != 0) {
        REMARK(self, "with these values, the servo may come on by itself at the next restart");
    }
}

static void imagine_outcome(struct restoration *self)
{
    self->after = svl_values_carry(&self->before, self->job.arena, self->before.model);
    for (struct svl_entry entry = {0}; svl_next_entry(self->after.model, &entry);) {
        if (svl_entry_is_setting(entry)) {
            svl_values_at(&self->after, entry)->raw = svl_twin_read(self->twin, entry);
        }
    }
}

static enum svl_restore_end carry_out(struct restoration *self, struct svl_error *error)
{
    const struct svl_restore *job = &self->job;
    const bool is_blocked =
        self->is_enabled && !job->options.allows_motion && self->script.write_count > 0;
    if (job->options.is_dry_run) {
        imagine_outcome(self);
        if (is_blocked) {
            REMARK(self, "the servo is on, and must be switched off for the restore");
        }
        return SVL_RESTORE_REPORTED;
    }
    if (is_blocked) {
        (void)svl_fail(error, "nothing is written, since the servo is on and new values could move "
                              "it; switch it off");
        return SVL_RESTORE_SERVO_IS_ON;
    }
    if (!play_rounds(self, error)) {
        svl_error_append(error, "; the restore is unfinished, so run it again");
        return SVL_RESTORE_STOPPED;
    }
    if (!svl_params_save(job->client, job->meter, error)) {
        self->report->save_failure = svl_arena_copy(job->arena, error->message);
    }
    return SVL_RESTORE_REPORTED;
}

enum svl_restore_end svl_restore_run(const struct svl_restore *job, const struct svl_values *values,
                                     struct svl_restore_report *report, struct svl_error *error)
{
    const struct svl_model *model = job->client->model;
    struct restoration self = {
        .job = *job,
        .report = report,
        .wanted = svl_values_carry(values, job->arena, model),
        .troubles = svl_arena_array(job->arena, svl_dictionary_words(model), sizeof *self.troubles),
    };
    *report = (struct svl_restore_report){.remarks = self.wanted.remarks};
    narrow_down(&self);
    if (!svl_values_read(&self.before, job->arena, job->client, job->meter, error)) {
        return SVL_RESTORE_STOPPED;
    }
    self.after = self.before;
    if (!rehearse(&self, error)) {
        return SVL_RESTORE_STOPPED;
    }
    if (!weigh_omissions(&self, error)) {
        return SVL_RESTORE_BAD_VALUES;
    }
    const enum svl_restore_end end = carry_out(&self, error);
    if (end == SVL_RESTORE_REPORTED) {
        write_report(&self);
    }
    return end;
}
