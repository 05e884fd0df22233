/* The routes of the panel. Each is answered with what the display then shows. */
#pragma once

#include "host/http/handlers.h"

bool svl_http_get_panel(const struct svl_call *call);
bool svl_http_press_keys(const struct svl_call *call);
bool svl_http_hold_keys(const struct svl_call *call);
