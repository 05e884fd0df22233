/* The parameters after the "?" of a request's path. Each refusal is a 400 that names one. */
#pragma once

#include "host/http/exchange.h"

/* A whole number from 0 to `most`. The value stays as it is if the parameter is absent. */
bool svl_query_count(struct svl_exchange *exchange, const char *name, int64_t most, int64_t *value);
