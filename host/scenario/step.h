/*
 * The steps of a scenario. A kind of step is one struct svl_step_kind in the table of step.c: it
 * reads its part of the file into a body of its own, and later plays that.
 */
#pragma once

#include "host/files/yaml.h"
#include "host/scenario/player.h"

struct svl_step {
    const struct svl_step_kind *kind;
    struct svl_place place;
    const char *label; /* the step as written, on one line */
    size_t drive;
    void *body;
};

/* What a kind of step reads from. */
struct svl_step_source {
    struct svl_scenario *scenario;
    const struct svl_model *model; /* of the step's drive */
    unsigned axis;
    struct svl_yaml body;      /* without its modifiers */
    struct svl_yaml modifiers; /* a mapping of them, from beside the body and from inside it */
};

struct svl_step_kind {
    const char *name;
    const char *const *modifiers; /* the keys that may stand beside the body; ends with NULL */
    size_t body_size;
    bool (*read)(struct svl_step *step, const struct svl_step_source *source,
                 struct svl_error *error);
    /* False ends the scenario as failed. */
    bool (*play)(const struct svl_step *step, struct svl_player *player, struct svl_error *failure);
};

extern const struct svl_step_kind svl_step_write;
extern const struct svl_step_kind svl_step_expect;
extern const struct svl_step_kind svl_step_wait;
extern const struct svl_step_kind svl_step_fault;
extern const struct svl_step_kind svl_step_input;
extern const struct svl_step_kind svl_step_load;
extern const struct svl_step_kind svl_step_pulses;
extern const struct svl_step_kind svl_step_analog;
extern const struct svl_step_kind svl_step_pwm;
extern const struct svl_step_kind svl_step_power_cycle;

bool svl_step_read(struct svl_step *self, struct svl_scenario *scenario,
                   const struct svl_yaml *node, struct svl_error *error);

/* A time in seconds, to the nearest tick. One that would round to nothing is refused. */
bool svl_read_ticks(const struct svl_yaml *node, int64_t *ticks, struct svl_error *error);

/* The body is a mapping with at least one item. The example shows one, for the message. */
bool svl_step_check_items(const struct svl_step_source *source, const char *example,
                          struct svl_error *error);
