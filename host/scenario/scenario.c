#include "host/scenario/scenario.h"

#include <string.h>

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"
#include "host/scenario/step.h"
#include "host/setup/machine_file.h"

static void append_gauge(struct svl_scenario *self, const struct svl_gauge *gauge)
{
    self->traced = svl_arena_extend(&self->arena, self->traced, self->traced_count, sizeof *gauge);
    self->traced[self->traced_count++] = *gauge;
}

void svl_scenario_trace(struct svl_scenario *self, const struct svl_gauge *gauge)
{
    for (size_t i = 0; i < self->traced_count; i++) {
        if (strcmp(self->traced[i].name, gauge->name) == 0) {
            return;
        }
    }
    append_gauge(self, gauge);
}

static bool trace_shafts(struct svl_scenario *self, struct svl_error *error)
{
    static const char *const names[] = {"shaft.speed_rpm", "shaft.position_rev", "shaft.torque_nm"};
    struct svl_gauge_scope scope = {.arena = &self->arena, .assembly = &self->assembly};
    for (; scope.drive < self->assembly.machine.node_count; scope.drive++) {
        const unsigned axis_count = svl_assembly_model(&self->assembly, scope.drive)->axis_count;
        for (scope.axis = 0; scope.axis < axis_count; scope.axis++) {
            for (size_t i = 0; i < SVL_COUNT_OF(names); i++) {
                struct svl_gauge gauge;
                if (!svl_gauge_find(&gauge, scope, names[i], error)) {
                    return false;
                }
                append_gauge(self, &gauge);
            }
        }
    }
    return true;
}

static bool trace_named(struct svl_scenario *self, const struct svl_yaml *node,
                        struct svl_error *error)
{
    const struct svl_gauge_scope scope = {.arena = &self->arena, .assembly = &self->assembly};
    const char *name = NULL;
    struct svl_gauge gauge;
    if (!svl_yaml_text(node, &name, error)) {
        return false;
    }
    if (!svl_gauge_find(&gauge, scope, name, error)) {
        return svl_error_locate(error, node->place);
    }
    if (svl_gauge_is_text(&gauge)) {
        return svl_fail_at(error, node->place, "%s is text, which cannot be traced", gauge.name);
    }
    svl_scenario_trace(self, &gauge);
    return true;
}

/* Either a list of signals, or a mapping with `signals` and `period`. */
static bool read_trace(struct svl_scenario *self, const struct svl_yaml *trace,
                       struct svl_error *error)
{
    static const char *const keys[] = {"signals", "period", NULL};
    const bool is_list = trace != NULL && trace->kind == SVL_YAML_LIST;
    const struct svl_yaml *signals = is_list ? trace : svl_yaml_find(trace, "signals");
    const struct svl_yaml *period = svl_yaml_find(trace, "period");
    self->trace_period_ticks = SVL_TICKS_PER_MS;
    bool ok = (is_list || svl_yaml_check_keys(trace, keys, error)) &&
              svl_read_ticks(period, &self->trace_period_ticks, error) &&
              svl_yaml_check_list(signals, error);
    if (ok && period != NULL && self->trace_period_ticks == 0) {
        return svl_fail_at(error, period->place, "period: the shortest is one tick, %.8f s",
                           1.0 / SVL_TICK_HZ);
    }
    if (signals == NULL) {
        return ok && trace_shafts(self, error);
    }
    for (size_t i = 0; ok && i < signals->count; i++) {
        ok = trace_named(self, &signals->items[i], error);
    }
    return ok;
}

static bool read_machine(struct svl_scenario *self, const struct svl_yaml *root,
                         struct svl_error *error)
{
    struct svl_plan plan = {0};
    const struct svl_yaml *drives = svl_yaml_require(root, "drives", error);
    const bool ok = drives != NULL && svl_machine_file_drives(&plan, drives, error) &&
                    svl_assembly_create(&self->assembly, &plan, error);
    svl_plan_free(&plan);
    return ok;
}

static bool read_steps(struct svl_scenario *self, const struct svl_yaml *root,
                       struct svl_error *error)
{
    const struct svl_yaml *steps = svl_yaml_require(root, "steps", error);
    if (steps == NULL || !svl_yaml_check_list(steps, error)) {
        return false;
    }
    if (steps->count == 0) {
        return svl_fail_at(error, steps->place, "the list of steps is empty");
    }
    self->steps = svl_arena_array(&self->arena, steps->count, sizeof *self->steps);
    self->step_count = steps->count;
    bool ok = true;
    for (size_t i = 0; ok && i < steps->count; i++) {
        ok = svl_step_read(&self->steps[i], self, &steps->items[i], error);
    }
    return ok;
}

bool svl_scenario_load(struct svl_scenario *self, const char *path, struct svl_error *error)
{
    static const char *const keys[] = {"drives", "steps", "name", "trace", NULL};
    self->path = self->name = svl_arena_copy(&self->arena, path);
    const struct svl_yaml *root = svl_yaml_load(&self->arena, path, error);
    return root != NULL && svl_yaml_check_keys(root, keys, error) &&
           svl_yaml_text(svl_yaml_find(root, "name"), &self->name, error) &&
           read_machine(self, root, error) &&
           read_trace(self, svl_yaml_find(root, "trace"), error) && read_steps(self, root, error);
}

void svl_scenario_free(struct svl_scenario *self)
{
    svl_assembly_free(&self->assembly);
    svl_arena_free(&self->arena);
    *self = (struct svl_scenario){0};
}
