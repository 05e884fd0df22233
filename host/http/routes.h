/* The routes of docs/http.md. They run in the thread that owns the machine, and never wait. */
#pragma once

#include "host/http/exchange.h"

/* Fills in the exchange's status, its answer or error, and when the answer is due. */
void svl_routes_execute(struct svl_exchange *exchange, struct svl_clock *clock);

/* Whether a request to this path may carry backups, and so be large. Any thread may ask. */
bool svl_routes_take_files(const char *path);
