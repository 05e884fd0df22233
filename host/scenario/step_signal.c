/* The steps that feed a drive's command inputs: pulses, analog and pwm. */
#include "host/scenario/step.h"
#include "host/setup/generator.h"

struct body {
    const struct svl_signal_kind *kind;
    struct svl_signal signal;
};

static bool read_field(const struct svl_signal_field *field, const struct svl_yaml *node,
                       double *value, struct svl_error *error)
{
    int64_t whole = 0;
    if (!field->whole) {
        return svl_yaml_number_in(node, field->least, field->most, value, error);
    }
    const bool ok =
        svl_yaml_integer(node, (int64_t)field->least, (int64_t)field->most, &whole, error);
    *value = (double)whole;
    return ok;
}

/* A signal of one field may be just its value: `analog: 2.5`. */
static bool read_signal(const struct svl_signal_kind *kind, struct svl_step *step,
                        const struct svl_step_source *source, struct svl_error *error)
{
    struct body *self = step->body;
    const struct svl_yaml *body = &source->body;
    *self = (struct body){kind, {.format = SVL_DRIVES_OWN_FORMAT}};
    if (!svl_signal_check_model(kind, source->model, error)) {
        return svl_error_locate(error, body->place);
    }
    if (body->kind == SVL_YAML_SCALAR && kind->keys[1] == NULL) {
        return read_field(kind->fields, body, self->signal.fields, error);
    }
    bool ok = svl_yaml_check_mapping(body, error) && svl_yaml_check_keys(body, kind->keys, error);
    for (size_t i = 0; ok && i < SVL_MOST_SIGNAL_FIELDS && kind->fields[i].name != NULL; i++) {
        const struct svl_signal_field *field = &kind->fields[i];
        if (!field->optional || svl_yaml_find(body, field->name) != NULL) {
            const struct svl_yaml *node = svl_yaml_require(body, field->name, error);
            ok = node != NULL && read_field(field, node, &self->signal.fields[i], error);
        }
    }
    const struct svl_yaml *format = ok ? svl_yaml_find(body, "format") : NULL;
    return ok && (format == NULL ||
                  svl_yaml_word(format, svl_pulse_formats, &self->signal.format, error));
}

static bool read_pulses(struct svl_step *step, const struct svl_step_source *source,
                        struct svl_error *error)
{
    return read_signal(&svl_signal_pulses, step, source, error);
}

static bool read_analog(struct svl_step *step, const struct svl_step_source *source,
                        struct svl_error *error)
{
    return read_signal(&svl_signal_analog, step, source, error);
}

static bool read_pwm(struct svl_step *step, const struct svl_step_source *source,
                     struct svl_error *error)
{
    return read_signal(&svl_signal_pwm, step, source, error);
}

static bool play(const struct svl_step *step, struct svl_player *player, struct svl_error *failure)
{
    (void)failure;
    const struct body *self = step->body;
    self->kind->apply(&svl_player_node(player, step->drive)->generator, &self->signal);
    return true;
}

static const char *const MODIFIERS[] = {"drive", NULL};

#define SIGNAL_STEP(step_name, reader)                                                             \
    {                                                                                              \
        .name = (step_name), .modifiers = MODIFIERS, .body_size = sizeof(struct body),             \
        .read = (reader), .play = play                                                             \
    }

const struct svl_step_kind svl_step_pulses = SIGNAL_STEP("pulses", read_pulses);
const struct svl_step_kind svl_step_analog = SIGNAL_STEP("analog", read_analog);
const struct svl_step_kind svl_step_pwm = SIGNAL_STEP("pwm", read_pwm);
