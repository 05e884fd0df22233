/* What each route does. A handler sets the exchange's answer, or refuses and returns false. */
#pragma once

#include "host/http/call.h"

/* drives.c */
bool svl_http_get_overview(const struct svl_call *call);
bool svl_http_list_drives(const struct svl_call *call);
bool svl_http_get_drive(const struct svl_call *call);

/* condition.c */
bool svl_http_get_condition(const struct svl_call *call);
bool svl_http_get_log(const struct svl_call *call);

/* mechanics.c */
bool svl_http_get_mechanics(const struct svl_call *call);

/* traffic.c */
bool svl_http_get_messages(const struct svl_call *call);
bool svl_http_get_cyclic(const struct svl_call *call);

/* parameters.c */
bool svl_http_get_parameter(const struct svl_call *call);
bool svl_http_put_parameter(const struct svl_call *call);

/* parameter_sets.c */
bool svl_http_get_table(const struct svl_call *call);
bool svl_http_get_parameters(const struct svl_call *call);
bool svl_http_save(const struct svl_call *call);

/* backups.c */
bool svl_http_get_backup(const struct svl_call *call);
bool svl_http_restore(const struct svl_call *call);
bool svl_http_compare(const struct svl_call *call);

/* world.c */
bool svl_http_put_input(const struct svl_call *call);
bool svl_http_put_fault(const struct svl_call *call);
bool svl_http_put_load(const struct svl_call *call);
bool svl_http_power_cycle(const struct svl_call *call);
bool svl_http_step(const struct svl_call *call);

/* signals.c */
bool svl_http_put_pulses(const struct svl_call *call);
bool svl_http_put_analog(const struct svl_call *call);
bool svl_http_put_pwm(const struct svl_call *call);

/* panel.c */
bool svl_http_get_panel(const struct svl_call *call);
bool svl_http_press_keys(const struct svl_call *call);
bool svl_http_hold_keys(const struct svl_call *call);

/* manual.c */
bool svl_http_get_manual(const struct svl_call *call);
bool svl_http_manual_take(const struct svl_call *call);
bool svl_http_manual_renew(const struct svl_call *call);
bool svl_http_manual_enable(const struct svl_call *call);
bool svl_http_manual_jog(const struct svl_call *call);
bool svl_http_manual_move(const struct svl_call *call);
bool svl_http_manual_run(const struct svl_call *call);
bool svl_http_manual_home(const struct svl_call *call);
bool svl_http_manual_stop(const struct svl_call *call);
bool svl_http_manual_release(const struct svl_call *call);

/* scope.c */
bool svl_http_describe_scope(const struct svl_call *call);
bool svl_http_get_scope(const struct svl_call *call);
bool svl_http_arm_scope(const struct svl_call *call);
bool svl_http_stop_scope(const struct svl_call *call);
bool svl_http_force_scope(const struct svl_call *call);

/* recordings.c */
bool svl_http_get_capture(const struct svl_call *call);
bool svl_http_get_trip(const struct svl_call *call);

/* alarms.c */
bool svl_http_get_alarms(const struct svl_call *call);
bool svl_http_get_alarm_table(const struct svl_call *call);
bool svl_http_reset_alarms(const struct svl_call *call);
bool svl_http_clear_history(const struct svl_call *call);

/* tuning.c */
bool svl_http_get_identification(const struct svl_call *call);
bool svl_http_start_identification(const struct svl_call *call);
bool svl_http_cancel_identification(const struct svl_call *call);
bool svl_http_get_job(const struct svl_call *call);
bool svl_http_get_job_result(const struct svl_call *call);
bool svl_http_start_job(const struct svl_call *call);
bool svl_http_cancel_job(const struct svl_call *call);
