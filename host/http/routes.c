#include "host/http/routes.h"

#include <stdio.h>
#include <string.h>

#include "firmware/base/timebase.h"
#include "host/base/nearest.h"
#include "host/http/body.h"
#include "host/http/handlers.h"

enum {
    SEGMENT_BYTES = 96,
    MAX_MEMBERS = 10,
};

/* A change is answered once the drive's slowest task has seen it, so that the next GET shows it. */
static const int64_t SETTLING_NS = 2 * SVL_NS_PER_MS;

/* In a pattern, N stands for a drive, and any other word in capitals for a name. */
static const struct route {
    const char *method;
    const char *pattern;
    bool (*handle)(const struct svl_call *call);
    const char *members[MAX_MEMBERS + 1];
} ROUTES[] = {
    {"GET", "/api/overview", svl_http_get_overview, {0}},
    {"GET", "/api/drives", svl_http_list_drives, {0}},
    {"GET", "/api/drives/N", svl_http_get_drive, {0}},
    {"GET", "/api/drives/N/condition", svl_http_get_condition, {0}},
    {"GET", "/api/drives/N/mechanics", svl_http_get_mechanics, {0}},
    {"GET", "/api/drives/N/log", svl_http_get_log, {0}},
    {"GET", "/api/drives/N/cyclic", svl_http_get_cyclic, {0}},
    {"GET", "/api/traffic", svl_http_get_messages, {0}},
    {"GET", "/api/drives/N/table", svl_http_get_table, {0}},
    {"GET", "/api/drives/N/params", svl_http_get_parameters, {0}},
    {"GET", "/api/drives/N/backup", svl_http_get_backup, {0}},
    {"POST", "/api/drives/N/save", svl_http_save, {0}},
    {"POST",
     "/api/drives/N/restore",
     svl_http_restore,
     {"file", "dry_run", "keep_link", "allow_motion"}},
    {"POST", "/api/drives/N/compare", svl_http_compare, {"left", "right"}},
    {"GET", "/api/drives/N/params/KEY", svl_http_get_parameter, {0}},
    {"PUT", "/api/drives/N/params/KEY", svl_http_put_parameter, {"value"}},
    {"PUT", "/api/drives/N/inputs/NAME", svl_http_put_input, {"on"}},
    {"PUT", "/api/drives/N/faults/NAME", svl_http_put_fault, {"on", "axis", "count"}},
    {"PUT", "/api/drives/N/load", svl_http_put_load, {"torque_nm", "axis"}},
    {"PUT",
     "/api/drives/N/pulses",
     svl_http_put_pulses,
     {"count", "rate_hz", "reversals", "format"}},
    {"PUT", "/api/drives/N/analog", svl_http_put_analog, {"volts"}},
    {"PUT", "/api/drives/N/pwm", svl_http_put_pwm, {"duty_pct"}},
    {"POST", "/api/drives/N/power-cycle", svl_http_power_cycle, {0}},
    {"GET", "/api/drives/N/panel", svl_http_get_panel, {0}},
    {"POST", "/api/drives/N/panel/press", svl_http_press_keys, {"keys"}},
    {"PUT", "/api/drives/N/panel/keys", svl_http_hold_keys, {"keys", "lease_s"}},
    {"GET", "/api/drives/N/manual", svl_http_get_manual, {0}},
    {"POST", "/api/drives/N/manual/take", svl_http_manual_take, {"axis", "operator", "timeout_s"}},
    {"POST", "/api/drives/N/manual/renew", svl_http_manual_renew, {"axis", "operator"}},
    {"POST", "/api/drives/N/manual/enable", svl_http_manual_enable, {"axis", "operator", "on"}},
    {"POST",
     "/api/drives/N/manual/jog",
     svl_http_manual_jog,
     {"axis", "operator", "speed_rpm", "acceleration_rpm_s", "lease_s"}},
    {"POST",
     "/api/drives/N/manual/move",
     svl_http_manual_move,
     {"axis", "operator", "position", "unit", "relative", "speed_rpm", "acceleration_rpm_s"}},
    {"POST",
     "/api/drives/N/manual/run",
     svl_http_manual_run,
     {"axis", "operator", "segments", "unit", "relative", "cycles", "acceleration_rpm_s"}},
    {"POST", "/api/drives/N/manual/home", svl_http_manual_home, {"axis", "operator"}},
    {"POST", "/api/drives/N/manual/stop", svl_http_manual_stop, {"axis", "operator"}},
    {"POST", "/api/drives/N/manual/release", svl_http_manual_release, {"axis", "operator"}},
    {"GET", "/api/scope", svl_http_describe_scope, {0}},
    {"GET", "/api/drives/N/scope", svl_http_get_scope, {0}},
    {"PUT",
     "/api/drives/N/scope",
     svl_http_arm_scope,
     {"channels", "mode", "divider", "samples", "trigger", "source", "level", "mask", "pattern",
      "pretrigger_pct"}},
    {"POST", "/api/drives/N/scope/stop", svl_http_stop_scope, {0}},
    {"POST", "/api/drives/N/scope/force", svl_http_force_scope, {0}},
    {"GET", "/api/drives/N/scope/capture", svl_http_get_capture, {0}},
    {"GET", "/api/drives/N/scope/capture.csv", svl_http_get_capture, {0}},
    {"GET", "/api/drives/N/trips/ID", svl_http_get_trip, {0}},
    {"GET", "/api/drives/N/alarms", svl_http_get_alarms, {0}},
    {"GET", "/api/drives/N/alarms/table", svl_http_get_alarm_table, {0}},
    {"POST", "/api/drives/N/alarms/reset", svl_http_reset_alarms, {"axis"}},
    {"POST", "/api/drives/N/alarms/clear-history", svl_http_clear_history, {"axis"}},
    {"GET", "/api/drives/N/identification", svl_http_get_identification, {0}},
    {"POST", "/api/drives/N/identification", svl_http_start_identification, {"procedure", "axis"}},
    {"POST", "/api/drives/N/identification/cancel", svl_http_cancel_identification, {"axis"}},
    {"GET", "/api/drives/N/tuning", svl_http_get_job, {0}},
    {"POST",
     "/api/drives/N/tuning",
     svl_http_start_job,
     {"job", "axis", "travel_turns", "phase_margin_deg", "gain_margin_db"}},
    {"POST", "/api/drives/N/tuning/cancel", svl_http_cancel_job, {0}},
    {"GET", "/api/drives/N/tuning/result", svl_http_get_job_result, {0}},
    {"POST", "/api/step", svl_http_step, {"seconds"}},
};

enum {
    ROUTE_COUNT = SVL_COUNT_OF(ROUTES)
};

struct segment {
    char text[SEGMENT_BYTES];
};

/* A pattern with its blanks filled from a path. */
struct match {
    bool fits;
    struct segment drive;
    struct segment name;
    char filled[4 * SEGMENT_BYTES];
};

/* Empty at the end of the path. */
static struct segment next_segment(const char **path)
{
    struct segment segment;
    *path += strspn(*path, "/");
    const size_t length = strcspn(*path, "/");
    (void)snprintf(segment.text, sizeof segment.text, "%.*s", (int)length, *path);
    *path += length;
    return segment;
}

static struct match match_route(const struct route *route, const char *path)
{
    struct match match = {.fits = true};
    size_t size = 0;
    for (const char *pattern = route->pattern; *pattern != '\0';) {
        struct segment wanted = next_segment(&pattern);
        const struct segment given = next_segment(&path);
        if (wanted.text[0] >= 'A' && wanted.text[0] <= 'Z' && given.text[0] != '\0') {
            *(strcmp(wanted.text, "N") == 0 ? &match.drive : &match.name) = given;
            wanted = given;
        }
        match.fits = match.fits && strcmp(wanted.text, given.text) == 0;
        size +=
            (size_t)snprintf(match.filled + size, sizeof match.filled - size, "/%s", wanted.text);
    }
    match.fits = match.fits && next_segment(&path).text[0] == '\0';
    return match;
}

bool svl_routes_take_files(const char *path)
{
    for (size_t i = 0; i < ROUTE_COUNT; i++) {
        if (ROUTES[i].handle == svl_http_restore || ROUTES[i].handle == svl_http_compare) {
            if (match_route(&ROUTES[i], path).fits) {
                return true;
            }
        }
    }
    return false;
}

static void follow(const struct route *route, const struct match *match,
                   struct svl_exchange *exchange, struct svl_clock *clock)
{
    struct svl_call call = {.exchange = exchange, .clock = clock, .name = match->name.text};
    if (match->drive.text[0] != '\0') {
        if (!svl_assembly_find_drive(clock->assembly, match->drive.text, &call.drive,
                                     &exchange->error)) {
            exchange->status = SVL_HTTP_NOT_FOUND;
            return;
        }
        call.node = &clock->assembly->machine.nodes[call.drive];
    }
    if (svl_body_check_members(exchange, route->members) && route->handle(&call)) {
        exchange->status = SVL_HTTP_OK;
        if (!clock->settings.lockstep && strcmp(route->method, "GET") != 0) {
            exchange->due.tick = svl_clock_tick(clock) + SETTLING_NS / SVL_TICK_NS;
        }
    }
    svl_clock_log_events(clock);
}

static void refuse_path(struct svl_exchange *exchange)
{
    struct svl_nearest nearest = {.wanted = exchange->path};
    char *allowed = exchange->allowed_methods;
    for (size_t i = 0; i < ROUTE_COUNT; i++) {
        const struct match match = match_route(&ROUTES[i], exchange->path);
        svl_nearest_offer(&nearest, match.filled);
        if (match.fits) {
            const size_t size = strlen(allowed);
            (void)snprintf(allowed + size, sizeof exchange->allowed_methods - size, "%s%s",
                           size > 0 ? ", " : "", ROUTES[i].method);
        }
    }
    if (allowed[0] != '\0') {
        (void)svl_exchange_refuse(exchange, SVL_HTTP_METHOD_NOT_ALLOWED, "%s takes %s, not %s",
                                  exchange->path, allowed, exchange->method);
    } else {
        svl_nearest_explain(&nearest, "path", &exchange->error);
        exchange->status = SVL_HTTP_NOT_FOUND;
    }
}

void svl_routes_execute(struct svl_exchange *exchange, struct svl_clock *clock)
{
    for (size_t i = 0; i < ROUTE_COUNT; i++) {
        const struct match match = match_route(&ROUTES[i], exchange->path);
        if (match.fits && strcmp(ROUTES[i].method, exchange->method) == 0) {
            follow(&ROUTES[i], &match, exchange, clock);
            return;
        }
    }
    refuse_path(exchange);
}
