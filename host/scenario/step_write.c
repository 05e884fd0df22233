/* The `write` step: parameters, in order, under the drive's own rules. */
#include "firmware/base/timebase.h"
#include "host/scenario/step.h"
#include "host/setup/keys.h"
#include "host/words/words.h"

/* About what a request takes on a bus, so that the drive sees each value by itself. */
enum {
    WRITE_TICKS = SVL_TICKS_PER_MS
};

struct assignment {
    struct svl_place place;
    struct svl_entry entry;
    int64_t raw;
};

struct write {
    struct assignment *assignments;
    size_t count;
    bool refused;
};

static bool read_assignment(struct assignment *self, const struct svl_step_source *source,
                            const struct svl_yaml *item, struct svl_error *error)
{
    const char *value = NULL;
    self->place = item->place;
    if (!svl_key_find_on(source->model, item->key, source->axis, &self->entry, error)) {
        return svl_error_locate(error, item->place);
    }
    return svl_yaml_text(item, &value, error) &&
           (svl_key_parse(self->entry.row, value, &self->raw, error) ||
            svl_error_locate(error, item->place));
}

static bool read_write(struct svl_step *step, const struct svl_step_source *source,
                       struct svl_error *error)
{
    struct write *self = step->body;
    self->count = source->body.count;
    self->assignments =
        svl_arena_array(&source->scenario->arena, self->count, sizeof *self->assignments);
    bool ok = svl_step_check_items(source, "KEY: 600", error) &&
              svl_yaml_boolean(svl_yaml_find(&source->modifiers, "refused"), &self->refused, error);
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = read_assignment(&self->assignments[i], source, &source->body.items[i], error);
    }
    return ok;
}

static bool play_write(const struct svl_step *step, struct svl_player *player,
                       struct svl_error *failure)
{
    const struct write *self = step->body;
    struct svl_node *node = svl_player_node(player, step->drive);
    for (size_t i = 0; i < self->count; i++) {
        const struct assignment *item = &self->assignments[i];
        const enum svl_refusal refusal = svl_node_write(node, item->entry, item->raw);
        if (refusal != SVL_ACCEPTED && !self->refused) {
            return svl_fail_at(
                failure, item->place, "%s",
                svl_refusal_words(node->model, item->entry, refusal, item->raw).text);
        }
        if (refusal == SVL_ACCEPTED && self->refused) {
            return svl_fail_at(failure, item->place,
                               "expected the drive to refuse %s = %s, but it took the value",
                               svl_key_name(node->model, item->entry).text,
                               svl_key_format(item->entry.row, item->raw).text);
        }
        svl_player_advance(player, WRITE_TICKS);
    }
    return true;
}

const struct svl_step_kind svl_step_write = {
    .name = "write",
    .modifiers = (const char *const[]){"drive", "axis", "refused", NULL},
    .body_size = sizeof(struct write),
    .read = read_write,
    .play = play_write,
};
