/* The routes of manual control. Each request is answered with the state of its axis. */
#include "host/http/handlers.h"

#include <string.h>

#include "firmware/cia402/units.h"
#include "firmware/drive_manual.h"
#include "host/http/body.h"
#include "host/http/manual_state.h"
#include "host/words/manual.h"

enum {
    HIGHEST_OPERATOR = 999999999,
    MOST_CYCLES = UINT16_MAX,
};

/* The least, the most, and what holds where the body is silent. */
struct range {
    double least;
    double most;
    double usual;
};

static const struct range TIMEOUT_S = {0.1, 3600, 5};
static const struct range JOG_LEASE_S = {0.01, 10, 0.5};
static const struct range ACCELERATION_RPM_S = {10, 1e7, 0};
static const struct range WAIT_S = {0, 3600, 0};
static const double SLOWEST_RPM = 0.01;
static const double FARTHEST_REV = 1e6;

/* A request on its way from the body to the drive. */
struct draft {
    const struct svl_call *call;
    unsigned axis_number;
    const struct svl_axis *axis;
    struct svl_manual_request request;
    struct svl_leg legs[SVL_MAX_LEGS];
    bool in_units;
};

static bool read_optional(struct svl_exchange *exchange, const char *name, struct range range,
                          double *value)
{
    *value = range.usual;
    return svl_body_optional_number(exchange, name, range.least, range.most, value);
}

static bool open_draft(struct draft *self, const struct svl_call *call, enum svl_manual_verb verb)
{
    struct svl_exchange *exchange = call->exchange;
    *self = (struct draft){.call = call};
    unsigned who = 0;
    double rpm_s = 0;
    if (!svl_http_read_axis(call, &self->axis_number) ||
        !svl_body_optional_count(exchange, "operator", HIGHEST_OPERATOR, &who) ||
        !read_optional(exchange, "acceleration_rpm_s", ACCELERATION_RPM_S, &rpm_s)) {
        return false;
    }
    self->axis = &call->node->drive.channels[self->axis_number].axis;
    self->request = (struct svl_manual_request){
        .verb = verb,
        .who = SVL_FIRST_HOST_OPERATOR + who,
        .acceleration_rad_s2 = (float)rpm_s * SVL_RPM,
        .legs = self->legs,
        .cycles = 1,
    };
    return true;
}

static bool submit(const struct draft *self)
{
    const struct svl_call *call = self->call;
    struct svl_drive *drive = &call->node->drive;
    const enum svl_manual_refusal refusal =
        svl_drive_operate(drive, self->axis_number, &self->request);
    if (refusal != SVL_MANUAL_ACCEPTED) {
        return svl_exchange_refuse(
            call->exchange, SVL_HTTP_CONFLICT, "%s",
            svl_manual_refusal_words(drive, self->axis_number, refusal).text);
    }
    call->exchange->answer = svl_manual_json(call->node, self->axis_number);
    return true;
}

static bool ask(const struct svl_call *call, enum svl_manual_verb verb)
{
    struct draft draft;
    return open_draft(&draft, call, verb) && submit(&draft);
}

static bool read_lease(struct draft *self, const char *name, struct range range)
{
    double seconds = 0;
    const bool ok = read_optional(self->call->exchange, name, range, &seconds);
    self->request.lease_ms = ok ? (uint32_t)lround(1000 * seconds) : 0;
    return ok;
}

static double fastest_rpm(const struct draft *self)
{
    return round((double)self->axis->config->settings.motor.max_speed_rad_s / SVL_RPM);
}

static bool read_coordinates(struct draft *self)
{
    struct svl_exchange *exchange = self->call->exchange;
    const char *unit = cJSON_GetStringValue(svl_body_member(exchange, "unit"));
    self->in_units = unit != NULL && strcmp(unit, "units") == 0;
    if (svl_body_has(exchange, "unit") && !self->in_units &&
        (unit == NULL || strcmp(unit, "rev") != 0)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "\"unit\" must be \"rev\" or \"units\"");
    }
    return svl_body_optional_boolean(exchange, "relative", &self->request.relative);
}

static int64_t counts_of(const struct draft *self, double position)
{
    const struct svl_axis *axis = self->axis;
    if (!self->in_units) {
        return llround(position * axis->config->settings.motor.counts_per_turn);
    }
    const int64_t from_counts =
        self->request.relative ? svl_units_to_counts(axis, 0) : axis->origin.counts;
    return svl_units_to_counts(axis, llround(position)) - from_counts;
}

/* From the members of `source`, which also takes the error. */
static bool add_leg(struct draft *self, struct svl_exchange *source)
{
    const double farthest = self->in_units ? UINT32_MAX : FARTHEST_REV;
    double position = 0;
    double rpm = 0;
    double wait_s = 0;
    if (!svl_body_number(source, "position", -farthest, farthest, &position) ||
        !svl_body_number(source, "speed_rpm", SLOWEST_RPM, fastest_rpm(self), &rpm) ||
        !read_optional(source, "wait_s", WAIT_S, &wait_s)) {
        return false;
    }
    if (self->in_units && position != floor(position)) {
        return svl_exchange_refuse(source, SVL_HTTP_BAD_REQUEST,
                                   "\"position\" must be a whole number of units");
    }
    self->legs[self->request.leg_count++] =
        (struct svl_leg){counts_of(self, position), (float)rpm * SVL_RPM, (float)wait_s};
    return true;
}

static bool read_segments(struct draft *self)
{
    static const char *const MEMBERS[] = {"position", "speed_rpm", "wait_s", NULL};
    struct svl_exchange *exchange = self->call->exchange;
    const cJSON *list = svl_body_member(exchange, "segments");
    if (!cJSON_IsArray(list) || list->child == NULL || cJSON_GetArraySize(list) > SVL_MAX_LEGS) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "\"segments\" must be a list of 1 to %d", SVL_MAX_LEGS);
    }
    for (cJSON *item = list->child; item != NULL; item = item->next) {
        struct svl_exchange segment = {.body = item};
        const bool ok = cJSON_IsObject(item)
                            ? svl_body_check_members(&segment, MEMBERS) && add_leg(self, &segment)
                            : svl_fail(&segment.error, "it must be an object");
        if (!ok) {
            return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "segment %d: %s",
                                       self->request.leg_count + 1, segment.error.message);
        }
    }
    return true;
}

bool svl_http_get_manual(const struct svl_call *call)
{
    call->exchange->answer = cJSON_CreateArray();
    for (unsigned axis = 0; axis < call->node->model->axis_count; axis++) {
        cJSON_AddItemToArray(call->exchange->answer, svl_manual_json(call->node, axis));
    }
    return true;
}

bool svl_http_manual_take(const struct svl_call *call)
{
    struct draft draft;
    return open_draft(&draft, call, SVL_MANUAL_TAKE) &&
           read_lease(&draft, "timeout_s", TIMEOUT_S) && submit(&draft);
}

bool svl_http_manual_renew(const struct svl_call *call)
{
    return ask(call, SVL_MANUAL_RENEW);
}

bool svl_http_manual_enable(const struct svl_call *call)
{
    bool on = false;
    return svl_body_boolean(call->exchange, "on", &on) &&
           ask(call, on ? SVL_MANUAL_ENABLE : SVL_MANUAL_DISABLE);
}

bool svl_http_manual_jog(const struct svl_call *call)
{
    struct draft draft;
    if (!open_draft(&draft, call, SVL_MANUAL_JOG) || !read_lease(&draft, "lease_s", JOG_LEASE_S)) {
        return false;
    }
    const double most_rpm = fastest_rpm(&draft);
    const double set_rpm = (double)draft.axis->config->settings.speed.jog_rad_s / SVL_RPM;
    double rpm = 0;
    if (!read_optional(call->exchange, "speed_rpm", (struct range){-most_rpm, most_rpm, set_rpm},
                       &rpm)) {
        return false;
    }
    draft.request.speed_rad_s = (float)rpm * SVL_RPM;
    return submit(&draft);
}

bool svl_http_manual_move(const struct svl_call *call)
{
    struct draft draft;
    return open_draft(&draft, call, SVL_MANUAL_RUN_LEGS) && read_coordinates(&draft) &&
           add_leg(&draft, call->exchange) && submit(&draft);
}

bool svl_http_manual_run(const struct svl_call *call)
{
    struct svl_exchange *exchange = call->exchange;
    const bool has_list = svl_body_has(exchange, "segments");
    struct draft draft;
    unsigned cycles = 1;
    if (!open_draft(&draft, call, has_list ? SVL_MANUAL_RUN_LEGS : SVL_MANUAL_RUN_TABLE) ||
        !svl_body_optional_count(exchange, "cycles", MOST_CYCLES, &cycles)) {
        return false;
    }
    draft.request.cycles = (uint16_t)cycles;
    if (has_list) {
        return read_coordinates(&draft) && read_segments(&draft) && submit(&draft);
    }
    if (svl_body_has(exchange, "unit") || svl_body_has(exchange, "relative") ||
        svl_body_has(exchange, "acceleration_rpm_s")) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "with no \"segments\" the drive's own table runs, which has its "
                                   "own units, coordinates and ramps");
    }
    if (!svl_has_segment_table(call->node->model)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "%s has no table of its own; give \"segments\"",
                                   call->node->model->name);
    }
    return submit(&draft);
}

bool svl_http_manual_home(const struct svl_call *call)
{
    return ask(call, SVL_MANUAL_HOME);
}

bool svl_http_manual_stop(const struct svl_call *call)
{
    return ask(call, SVL_MANUAL_STOP);
}

bool svl_http_manual_release(const struct svl_call *call)
{
    return ask(call, SVL_MANUAL_RELEASE);
}
