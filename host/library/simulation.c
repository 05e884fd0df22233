/* A simulation's life and time. */
#include "host/library/simulation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/serve/options.h"

enum {
    LONGEST_STEP_S = 24 * 60 * 60,
    MS_PER_S = 1000,
};

static void add_option(struct svl_arguments *arguments, struct svl_arena *arena, const char *name,
                       const char *value)
{
    if (value != NULL) {
        arguments->option_words = svl_arena_extend(arena, arguments->option_words,
                                                   arguments->option_word_count, sizeof(char *));
        arguments->option_words[arguments->option_word_count++] =
            svl_arena_format(arena, "%s=%s", name, value);
    }
}

/* The command line of `serve` that means the same. */
static struct svl_arguments arguments_of(const struct svl_sim_setup *setup, struct svl_arena *arena)
{
    struct svl_arguments arguments = {.usage = &svl_serve_usage};
    const char *file = setup->machine_text != NULL ? "machine_text" : setup->machine_path;
    if (file != NULL) {
        arguments.operands = svl_arena_array(arena, 1, sizeof(char *));
        arguments.operands[arguments.operand_count++] = svl_arena_copy(arena, file);
    }
    add_option(&arguments, arena, "--model", setup->model);
    add_option(&arguments, arena, "--rig", setup->rig);
    if (setup->count != 0) {
        add_option(&arguments, arena, "--count", svl_arena_format(arena, "%u", setup->count));
    }
    if (setup->cycle_s != 0) {
        add_option(&arguments, arena, "--cycle",
                   svl_arena_format(arena, "%.10g", setup->cycle_s * MS_PER_S));
    }
    for (const char *const *set = setup->set; set != NULL && *set != NULL; set++) {
        add_option(&arguments, arena, "--set", *set);
    }
    return arguments;
}

static void hear_line(void *context, const char *text)
{
    const struct svl_sim *self = context;
    if (self->tell != NULL) {
        uselocale(self->callers_locale);
        self->tell(self->tell_context, svl_sim_time_s(self), text);
        uselocale(self->plain_locale);
    }
}

static bool power_up(struct svl_sim *self, const struct svl_serve_options *options)
{
    const bool on_canopen = options->plan.on_canopen;
    if (!svl_assembly_create(&self->assembly, &options->plan, &self->error) ||
        (on_canopen && !svl_can_hub_check(&self->assembly.machine, &self->error))) {
        return false;
    }
    if (!svl_assembly_power_up(&self->assembly)) {
        return svl_fail(&self->error, "the drives cannot store their starting values");
    }
    svl_clock_init(&self->clock, &self->assembly, &self->log, &self->no_capture, options->clock);
    svl_shelf_report(&self->assembly.shelf, &self->log);
    svl_simulation_open_buses(self, on_canopen);
    svl_simulation_settle(self);
    return true;
}

static bool set_up(struct svl_sim *self, const struct svl_sim_setup *setup)
{
    SVL_USE_PLAIN_LOCALE(self);
    if (setup->machine_path != NULL && setup->machine_text != NULL) {
        return svl_fail(&self->error, "give a machine_path or a machine_text, not both");
    }
    struct svl_arena arena = {0};
    struct svl_serve_options options;
    const struct svl_arguments arguments = arguments_of(setup, &arena);
    bool ok = svl_serve_options_read(&options, &arguments, setup->machine_text, &self->error);
    options.plan.on_canopen = options.plan.on_canopen || setup->canopen;
    options.clock.lockstep = true;
    ok = ok && power_up(self, &options);
    svl_plan_free(&options.plan);
    svl_arena_free(&arena);
    return ok;
}

struct svl_sim *svl_sim_create(const struct svl_sim_setup *setup, char *error, size_t error_size)
{
    struct svl_sim *self = calloc(1, sizeof *self);
    locale_t plain_locale = self != NULL ? newlocale(LC_ALL_MASK, "C", NULL) : NULL;
    if (plain_locale == NULL) {
        (void)snprintf(error, error_size, "out of memory");
        free(self);
        return NULL;
    }
    self->plain_locale = plain_locale;
    svl_log_init(&self->log, -1);
    self->log.reader = (struct svl_log_reader){self, hear_line};
    self->tell = setup->log;
    self->tell_context = setup->log_context;
    if (!set_up(self, setup)) {
        (void)snprintf(error, error_size, "%s", self->error.message);
        svl_sim_destroy(self);
        return NULL;
    }
    self->error.message[0] = '\0';
    return self;
}

void svl_sim_destroy(struct svl_sim *self)
{
    if (self != NULL) {
        svl_assembly_free(&self->assembly);
        freelocale(self->plain_locale);
        free(self);
    }
}

const char *svl_sim_version(void)
{
    return SVL_VERSION;
}

const char *svl_sim_error(const struct svl_sim *self)
{
    return self->error.message;
}

unsigned svl_sim_drive_count(const struct svl_sim *self)
{
    return (unsigned)self->assembly.machine.node_count;
}

double svl_sim_time_s(const struct svl_sim *self)
{
    return svl_clock_time_s(&self->clock);
}

void svl_simulation_settle(struct svl_sim *self)
{
    while (svl_clock_is_stepping(&self->clock)) {
        svl_clock_run(&self->clock);
    }
    if (self->assembly.machine.can.is_open) {
        svl_can_bus_settle(&self->assembly.machine);
    }
    svl_clock_log_events(&self->clock);
}

bool svl_sim_step(struct svl_sim *self, double seconds)
{
    SVL_USE_PLAIN_LOCALE(self);
    if (isnan(seconds) || seconds < 0 || seconds > LONGEST_STEP_S) {
        return svl_fail(&self->error, "a step is from 0 to %d s, not %g", LONGEST_STEP_S, seconds);
    }
    (void)svl_clock_step(&self->clock, llround(seconds * SVL_NS_PER_S));
    svl_simulation_settle(self);
    return true;
}
