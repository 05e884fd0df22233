/* The routes for all parameters of a drive at once. */
#pragma once

#include "host/http/handlers.h"

bool svl_http_get_table(const struct svl_call *call);
bool svl_http_get_parameters(const struct svl_call *call);
bool svl_http_save(const struct svl_call *call);

bool svl_http_get_backup(const struct svl_call *call);
bool svl_http_restore(const struct svl_call *call);
bool svl_http_compare(const struct svl_call *call);
