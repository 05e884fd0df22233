#include "host/params/difference.h"

static void tell_of_set(struct svl_differences *self, struct svl_arena *arena,
                        const struct svl_values *values, size_t alone)
{
    for (size_t i = 0; i < values->remarks.count; i++) {
        svl_remarks_add(&self->remarks, arena, values->remarks.lines[i]);
    }
    if (alone > 0) {
        svl_remarks_add(&self->remarks, arena,
                        svl_arena_format(arena, "%zu %s that only %s gives %s not compared", alone,
                                         svl_one_or_more(alone, "parameter", "parameters"),
                                         values->source, svl_one_or_more(alone, "is", "are")));
    }
}

struct svl_differences svl_values_compare(struct svl_arena *arena, const struct svl_values *left,
                                          const struct svl_values *right, bool gaps_count)
{
    const struct svl_values carried = svl_values_carry(right, arena, left->model);
    struct svl_differences self = {0};
    size_t only_left = 0;
    size_t only_right = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(left->model, &entry);) {
        const struct svl_difference pair = {entry, *svl_values_at(left, entry),
                                            *svl_values_at(&carried, entry)};
        const bool is_gap = pair.left.is_known != pair.right.is_known;
        if (!svl_entry_is_setting(entry) || (!pair.left.is_known && !pair.right.is_known)) {
            continue;
        }
        if (is_gap && !gaps_count) {
            ++*(pair.left.is_known ? &only_left : &only_right);
            continue;
        }
        self.compared_count++;
        if (is_gap || pair.left.raw != pair.right.raw) {
            self.list = svl_arena_extend(arena, self.list, self.count, sizeof pair);
            self.list[self.count++] = pair;
        }
    }
    tell_of_set(&self, arena, left, only_left);
    tell_of_set(&self, arena, &carried, only_right);
    return self;
}
