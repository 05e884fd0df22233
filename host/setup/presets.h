/*
 * The values that each drive finds stored at power-on: its `set` ones, and its station numbers.
 *
 * Stations count up along the line, from the factory setting or from the last one that was set, and
 * pass over those that other drives have. Drives that share one `set` count up from it. Where
 * the numbers of a bus that is not in use run out, the further drives keep the factory's.
 */
#pragma once

#include "host/setup/plan.h"
#include "sim/machine.h"

struct svl_preset {
    struct svl_entry entry;
    int64_t raw;
    bool is_asked_for; /* else it is a counted station, which gives way to a stored one */
};

/* Of one drive. */
struct svl_presets {
    struct svl_preset *items;
    size_t count;
};

/* One set for each node of the machine, which was made from this plan. NULL on failure. */
struct svl_presets *svl_presets_gather(struct svl_arena *arena, const struct svl_plan *plan,
                                       const struct svl_machine *machine, struct svl_error *error);

/* Between svl_node_open() and svl_node_power_on(). */
void svl_presets_apply(const struct svl_presets *self, struct svl_node *node);
