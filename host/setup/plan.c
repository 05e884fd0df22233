#include "host/setup/plan.h"

#include <string.h>

struct svl_plan_text svl_plan_keep(struct svl_plan *self, const char *text, struct svl_place place)
{
    place.source = svl_arena_copy(&self->arena, place.source);
    return (struct svl_plan_text){svl_arena_copy(&self->arena, text), place};
}

struct svl_plan_drive *svl_plan_add_drive(struct svl_plan *self, const char *model,
                                          struct svl_place place)
{
    self->drives =
        svl_arena_extend(&self->arena, self->drives, self->drive_count, sizeof *self->drives);
    struct svl_plan_drive *drive = &self->drives[self->drive_count++];
    *drive = (struct svl_plan_drive){.model = svl_plan_keep(self, model, place), .count = 1};
    return drive;
}

void svl_plan_add_pair(struct svl_plan *self, struct svl_plan_pairs *pairs, const char *key,
                       const char *value, struct svl_place place)
{
    const struct svl_plan_text kept = svl_plan_keep(self, value, place);
    pairs->items = svl_arena_extend(&self->arena, pairs->items, pairs->count, sizeof *pairs->items);
    pairs->items[pairs->count++] =
        (struct svl_plan_pair){svl_arena_copy(&self->arena, key), kept.text, kept.place};
}

bool svl_plan_add_assignment(struct svl_plan *self, const char *assignment, struct svl_place place,
                             struct svl_error *error)
{
    const char *key = assignment + strspn(assignment, " ");
    const char *equals = strchr(key, '=');
    if (equals == NULL || equals == key) {
        return svl_fail_at(error, place, "expected KEY=VALUE, found \"%.100s\"", assignment);
    }
    int length = (int)(equals - key);
    while (key[length - 1] == ' ') {
        length--;
    }
    svl_plan_add_pair(self, &self->set, svl_arena_format(&self->arena, "%.*s", length, key),
                      equals + 1, place);
    return true;
}

void svl_plan_free(struct svl_plan *self)
{
    svl_arena_free(&self->arena);
    *self = (struct svl_plan){0};
}
