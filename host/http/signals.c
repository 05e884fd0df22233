/* The routes that feed a drive's command inputs: pulses, analog and pwm. */
#include "host/http/handlers.h"

#include "host/base/nearest.h"
#include "host/http/body.h"
#include "host/setup/generator.h"

static bool read_field(struct svl_exchange *exchange, const struct svl_signal_field *field,
                       double *value)
{
    if (field->optional && !svl_body_has(exchange, field->name)) {
        return true;
    }
    return field->whole
               ? svl_body_whole_number(exchange, field->name, field->least, field->most, value)
               : svl_body_number(exchange, field->name, field->least, field->most, value);
}

static bool read_format(struct svl_exchange *exchange, int *format)
{
    const cJSON *item = svl_body_member(exchange, "format");
    for (int i = 0; cJSON_IsString(item) && svl_pulse_formats[i] != NULL; i++) {
        *format = svl_names_match(item->valuestring, svl_pulse_formats[i]) ? i : *format;
    }
    return item == NULL || *format != SVL_DRIVES_OWN_FORMAT ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "\"format\" must be %s, %s or %s",
                               svl_pulse_formats[0], svl_pulse_formats[1], svl_pulse_formats[2]);
}

static bool put_signal(const struct svl_call *call, const struct svl_signal_kind *kind)
{
    struct svl_exchange *exchange = call->exchange;
    if (!svl_signal_check_model(kind, call->node->model, &exchange->error)) {
        return svl_exchange_fail(exchange, SVL_HTTP_NOT_FOUND);
    }
    struct svl_signal signal = {.format = SVL_DRIVES_OWN_FORMAT};
    for (size_t i = 0; i < SVL_MOST_SIGNAL_FIELDS && kind->fields[i].name != NULL; i++) {
        if (!read_field(exchange, &kind->fields[i], &signal.fields[i])) {
            return false;
        }
    }
    if (!read_format(exchange, &signal.format)) {
        return false;
    }
    kind->apply(&call->node->generator, &signal);
    return svl_http_confirm(call);
}

bool svl_http_put_pulses(const struct svl_call *call)
{
    return put_signal(call, &svl_signal_pulses);
}

bool svl_http_put_analog(const struct svl_call *call)
{
    return put_signal(call, &svl_signal_analog);
}

bool svl_http_put_pwm(const struct svl_call *call)
{
    return put_signal(call, &svl_signal_pwm);
}
