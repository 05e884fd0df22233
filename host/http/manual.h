/* The routes of manual control. Each request is answered with the state of its axis. */
#pragma once

#include "host/http/handlers.h"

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

/* Whether any parameter sets the position segments. */
bool svl_has_segment_table(const struct svl_model *model);

cJSON *svl_manual_json(const struct svl_node *node, unsigned axis);
