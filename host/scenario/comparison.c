#include "host/scenario/comparison.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "host/setup/keys.h"

static void narrow(struct svl_comparison *self, double lowest, double highest)
{
    self->lowest = fmax(self->lowest, lowest);
    self->highest = fmin(self->highest, highest);
}

static void say(struct svl_comparison *self, struct svl_arena *arena, const char *relation,
                const struct svl_yaml *node)
{
    self->wanted = svl_arena_format(arena, "%s %s %s", self->wanted, relation, node->text);
}

static bool read_mask(struct svl_comparison *self, struct svl_arena *arena,
                      const struct svl_yaml *mask, struct svl_error *error)
{
    if (mask == NULL) {
        return true;
    }
    if (!self->gauge.is_whole) {
        svl_fail(error, "%s is not a whole number, so it has no bits", self->gauge.name);
        return svl_yaml_blame(mask, error);
    }
    say(self, arena, "&", mask);
    return svl_yaml_integer(mask, 1, UINT32_MAX, &self->mask, error);
}

static bool read_near(struct svl_comparison *self, struct svl_arena *arena,
                      const struct svl_yaml *body, struct svl_error *error)
{
    if (svl_yaml_find(body, "near") == NULL && svl_yaml_find(body, "tolerance") == NULL) {
        return true;
    }
    const struct svl_yaml *near = svl_yaml_require(body, "near", error);
    const struct svl_yaml *tolerance = svl_yaml_require(body, "tolerance", error);
    double middle = 0;
    double margin = 0;
    if (near == NULL || tolerance == NULL || !svl_yaml_number(near, &middle, error) ||
        !svl_yaml_number_in(tolerance, 0, INFINITY, &margin, error)) {
        return false;
    }
    narrow(self, middle - margin, middle + margin);
    say(self, arena, "near", near);
    say(self, arena, "±", tolerance);
    return true;
}

/* As a write would take it, so that a value that was written equals itself. */
static bool read_exact_value(const struct svl_comparison *self, const struct svl_yaml *node,
                             double *value, struct svl_error *error)
{
    if (svl_gauge_is_switch(&self->gauge)) {
        bool on = false;
        const bool ok = svl_yaml_boolean(node, &on, error);
        *value = on;
        return ok;
    }
    if (!svl_yaml_number(node, value, error)) {
        return false;
    }
    if (self->gauge.row != NULL && self->mask == 0) {
        int64_t raw = 0;
        if (!svl_key_parse(self->gauge.row, node->text, &raw, error)) {
            return svl_error_locate(error, node->place);
        }
        *value = svl_key_number(self->gauge.row, raw);
    }
    return true;
}

static bool read_equals(struct svl_comparison *self, struct svl_arena *arena,
                        const struct svl_yaml *node, struct svl_error *error)
{
    double value = 0;
    if (node == NULL) {
        return true;
    }
    if (!read_exact_value(self, node, &value, error)) {
        return false;
    }
    if (self->mask != 0 &&
        (value < 0 || value > UINT32_MAX || ((int64_t)value & ~self->mask) != 0)) {
        svl_fail(error, "%s has bits outside the mask; the masked bits are not shifted",
                 node->text);
        return svl_yaml_blame(node, error);
    }
    narrow(self, value, value);
    say(self, arena, "equal to", node);
    return true;
}

/* `above` looks towards +INFINITY, and `below` towards -INFINITY. */
static bool read_bound(struct svl_comparison *self, struct svl_arena *arena,
                       const struct svl_yaml *node, double towards, struct svl_error *error)
{
    double value = 0;
    if (node == NULL) {
        return true;
    }
    if (!svl_yaml_number(node, &value, error)) {
        return false;
    }
    const double first_inside = nextafter(value, towards);
    narrow(self, fmin(first_inside, towards), fmax(first_inside, towards));
    say(self, arena, towards > 0 ? "above" : "below", node);
    return true;
}

static bool read_bounds(struct svl_comparison *self, struct svl_arena *arena,
                        const struct svl_yaml *body, struct svl_error *error)
{
    if (!read_mask(self, arena, svl_yaml_find(body, "mask"), error) ||
        !read_near(self, arena, body, error) ||
        !read_equals(self, arena, svl_yaml_find(body, "equals"), error) ||
        !read_bound(self, arena, svl_yaml_find(body, "above"), INFINITY, error) ||
        !read_bound(self, arena, svl_yaml_find(body, "below"), -INFINITY, error)) {
        return false;
    }
    if (isinf(self->lowest) && isinf(self->highest)) {
        return svl_fail_at(error, body->place,
                           "say what %s should be, with near and tolerance, equals, above or below",
                           self->gauge.name);
    }
    return self->lowest <= self->highest ||
           svl_fail_at(error, body->place, "\"%s\" could never hold", self->wanted);
}

static bool read_text(struct svl_comparison *self, struct svl_arena *arena,
                      const struct svl_yaml *body, struct svl_error *error)
{
    static const char *const keys[] = {"signal", "equals", "alarm", "state", "within", "for", NULL};
    for (size_t i = 0; i < body->count; i++) {
        if (svl_name_index(body->items[i].key, keys) < 0) {
            svl_fail(error, "%s is text; compare it with equals", self->gauge.name);
            return svl_yaml_blame(&body->items[i], error);
        }
    }
    const struct svl_yaml *equals = svl_yaml_require(body, "equals", error);
    if (equals == NULL) {
        return false;
    }
    say(self, arena, "equal to", equals);
    return svl_yaml_text(equals, &self->text, error);
}

bool svl_comparison_read(struct svl_comparison *self, struct svl_gauge_scope scope,
                         const struct svl_yaml *body, struct svl_error *error)
{
    *self = (struct svl_comparison){.lowest = -INFINITY, .highest = INFINITY};
    const struct svl_yaml *signal = svl_yaml_require(body, "signal", error);
    const char *name = NULL;
    if (signal == NULL || !svl_yaml_text(signal, &name, error)) {
        return false;
    }
    if (!svl_gauge_find(&self->gauge, scope, name, error)) {
        return svl_error_locate(error, signal->place);
    }
    self->wanted = self->gauge.name;
    return svl_gauge_is_text(&self->gauge) ? read_text(self, scope.arena, body, error)
                                           : read_bounds(self, scope.arena, body, error);
}

bool svl_comparison_holds(const struct svl_comparison *self, const struct svl_assembly *assembly)
{
    if (self->text != NULL) {
        return strcmp(self->gauge.row->note, self->text) == 0;
    }
    double value = svl_gauge_read(&self->gauge, assembly);
    if (self->mask != 0) {
        value = (double)((int64_t)value & self->mask);
    }
    return value >= self->lowest && value <= self->highest;
}

void svl_comparison_tell(const struct svl_comparison *self, const struct svl_assembly *assembly,
                         struct svl_error *message)
{
    if (self->text != NULL) {
        svl_error_append(message, "%s", self->gauge.row->note);
        return;
    }
    const double value = svl_gauge_read(&self->gauge, assembly);
    if (self->mask != 0) {
        svl_error_append(message, "0x%04" PRIX64 " (of 0x%04" PRIX32 ")",
                         (int64_t)value & self->mask, (uint32_t)(int64_t)value);
    } else {
        svl_error_append(message, "%.*g", self->gauge.digits, value);
    }
}
