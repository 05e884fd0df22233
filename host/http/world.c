/* The routes that act on a drive from outside: its terminals, faults, load, supply and time. */
#include "host/http/handlers.h"

#include <math.h>

#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"
#include "host/http/body.h"
#include "host/setup/faults.h"
#include "host/setup/terminals.h"

enum {
    LONGEST_STEP_S = 24 * 60 * 60,
    HEAVIEST_LOAD_NM = 10000,
};

bool svl_http_put_input(const struct svl_call *call)
{
    unsigned terminal = 0;
    if (!svl_input_find(call->node->model, call->name, &terminal, &call->exchange->error)) {
        return svl_exchange_fail(call->exchange, SVL_HTTP_NOT_FOUND);
    }
    bool on = false;
    if (!svl_body_boolean(call->exchange, "on", &on)) {
        return false;
    }
    svl_node_set_input(call->node, terminal, on);
    return svl_http_confirm(call);
}

static bool read_count(struct svl_exchange *exchange, struct svl_fault *fault)
{
    if (fault->kind == SVL_FAULT_FRAME_LOSS) {
        return svl_body_optional_count(exchange, "count", SVL_MOST_FRAMES_LOST, &fault->number);
    }
    return !svl_body_has(exchange, "count") ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "only frame-loss takes a \"count\"");
}

bool svl_http_put_fault(const struct svl_call *call)
{
    struct svl_fault fault;
    if (!svl_fault_find(call->node->model, call->name, &fault, &call->exchange->error)) {
        return svl_exchange_fail(call->exchange, SVL_HTTP_NOT_FOUND);
    }
    bool on = false;
    unsigned axis = 0;
    if (!svl_body_boolean(call->exchange, "on", &on) || !svl_http_read_axis(call, &axis) ||
        !read_count(call->exchange, &fault)) {
        return false;
    }
    svl_fault_set(&call->clock->assembly->machine, call->drive, fault, axis, on);
    return svl_http_confirm(call);
}

bool svl_http_put_load(const struct svl_call *call)
{
    double torque_nm = 0;
    unsigned axis = 0;
    if (!svl_body_number(call->exchange, "torque_nm", -HEAVIEST_LOAD_NM, HEAVIEST_LOAD_NM,
                         &torque_nm) ||
        !svl_http_read_axis(call, &axis)) {
        return false;
    }
    svl_plant_set_load(&call->node->plant, axis, (float)torque_nm);
    return svl_http_confirm(call);
}

bool svl_http_power_cycle(const struct svl_call *call)
{
    svl_log_at(call->clock->log, svl_clock_time_s(call->clock), "drive %s: power off and on",
               svl_assembly_name(call->clock->assembly, call->drive));
    svl_node_power_cycle(call->node);
    return svl_http_confirm(call);
}

bool svl_http_step(const struct svl_call *call)
{
    struct svl_exchange *exchange = call->exchange;
    if (!call->clock->settings.lockstep) {
        return svl_exchange_refuse(
            exchange, SVL_HTTP_CONFLICT,
            "time moves by itself here; to step it, serve with --clock lockstep");
    }
    double seconds = 0;
    if (!svl_body_number(exchange, "seconds", 0, LONGEST_STEP_S, &seconds)) {
        return false;
    }
    exchange->due = svl_clock_step(call->clock, llround(seconds * SVL_NS_PER_S));
    exchange->answer = cJSON_CreateObject();
    cJSON_AddNumberToObject(exchange->answer, "time_s", (double)exchange->due.tick / SVL_TICK_HZ);
    return true;
}
