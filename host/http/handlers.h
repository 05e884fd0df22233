/* What each route does. A handler sets the exchange's answer, or refuses and returns false. */
#pragma once

#include "host/http/exchange.h"

struct svl_call {
    struct svl_exchange *exchange;
    struct svl_clock *clock;
    size_t drive;          /* the N of the path */
    struct svl_node *node; /* that drive */
    const char *name;      /* the KEY or NAME of the path */
};

bool svl_http_get_overview(const struct svl_call *call);
bool svl_http_list_drives(const struct svl_call *call);
bool svl_http_get_drive(const struct svl_call *call);
bool svl_http_get_condition(const struct svl_call *call);
bool svl_http_get_mechanics(const struct svl_call *call);
bool svl_http_get_log(const struct svl_call *call);
bool svl_http_get_messages(const struct svl_call *call);
bool svl_http_get_cyclic(const struct svl_call *call);
bool svl_http_get_parameter(const struct svl_call *call);
bool svl_http_put_parameter(const struct svl_call *call);
bool svl_http_put_input(const struct svl_call *call);
bool svl_http_put_fault(const struct svl_call *call);
bool svl_http_put_load(const struct svl_call *call);
bool svl_http_put_pulses(const struct svl_call *call);
bool svl_http_put_analog(const struct svl_call *call);
bool svl_http_put_pwm(const struct svl_call *call);
bool svl_http_power_cycle(const struct svl_call *call);
bool svl_http_step(const struct svl_call *call);

bool svl_http_describe_scope(const struct svl_call *call);
bool svl_http_get_scope(const struct svl_call *call);
bool svl_http_arm_scope(const struct svl_call *call);
bool svl_http_stop_scope(const struct svl_call *call);
bool svl_http_force_scope(const struct svl_call *call);
bool svl_http_get_capture(const struct svl_call *call);
bool svl_http_get_trip(const struct svl_call *call);

bool svl_http_get_alarms(const struct svl_call *call);
bool svl_http_get_alarm_table(const struct svl_call *call);
bool svl_http_reset_alarms(const struct svl_call *call);
bool svl_http_clear_history(const struct svl_call *call);

bool svl_http_get_identification(const struct svl_call *call);
bool svl_http_start_identification(const struct svl_call *call);
bool svl_http_cancel_identification(const struct svl_call *call);
bool svl_http_get_job(const struct svl_call *call);
bool svl_http_get_job_result(const struct svl_call *call);
bool svl_http_start_job(const struct svl_call *call);
bool svl_http_cancel_job(const struct svl_call *call);

/* An order that was carried out is its own answer. */
bool svl_http_confirm(const struct svl_call *call);

/* The body's "axis", or 0 if it has none. */
bool svl_http_read_axis(const struct svl_call *call, unsigned *axis);
