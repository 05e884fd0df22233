/* The routes that answer with samples: as JSON, or as CSV where the path ends in ".csv". */
#include "host/http/handlers.h"

#include <stdlib.h>
#include <string.h>

#include "host/http/query.h"
#include "host/serve/instruments.h"

static const char CSV_ENDING[] = ".csv";

static void write_json(const void *recording, FILE *file)
{
    svl_recording_write_json(recording, file);
}

static void write_csv(const void *recording, FILE *file)
{
    svl_recording_write_csv(recording, file);
}

static bool answer(const struct svl_call *call, struct svl_recording *recording)
{
    const char *ending = strrchr(call->exchange->path, '.');
    const bool as_csv = ending != NULL && strcmp(ending, CSV_ENDING) == 0;
    call->exchange->document = (struct svl_document){
        .media_type = as_csv ? "text/csv; charset=utf-8" : "application/json",
        .write = as_csv ? write_csv : write_json,
        .content = recording,
    };
    return recording != NULL || svl_exchange_lacks_memory(call->exchange);
}

static bool get_rolling(const struct svl_call *call, const struct svl_oscilloscope *scope)
{
    int64_t from = -1;
    if (!svl_query_count(call->exchange, "from", UINT32_MAX, &from)) {
        return false;
    }
    const uint32_t next = scope->scope.recorder.extent.next;
    return answer(call,
                  svl_oscilloscope_peek(scope, from < 0 ? UINT32_MAX : next - (uint32_t)from));
}

bool svl_http_get_capture(const struct svl_call *call)
{
    const struct svl_oscilloscope *scope = &svl_http_instruments(call)->scope;
    if (scope->order.mode == SVL_SCOPE_ROLL) {
        return get_rolling(call, scope);
    }
    if (scope->latest != NULL) {
        return answer(call, svl_recording_copy(scope->latest));
    }
    return svl_exchange_refuse(call->exchange, SVL_HTTP_CONFLICT, "there is no capture yet; %s",
                               svl_recorder_runs(&scope->scope.recorder)
                                   ? "wait for the trigger and the samples after it, or force it"
                                   : "arm the scope with PUT /api/drives/N/scope");
}

bool svl_http_get_trip(const struct svl_call *call)
{
    const struct svl_trips *trips = &svl_http_instruments(call)->trips;
    char *end = NULL;
    const unsigned long id = strtoul(call->name, &end, 10);
    const bool is_number = id <= trips->last_id && (*end == '\0' || strcmp(end, CSV_ENDING) == 0);
    const struct svl_trip *trip = is_number ? svl_trips_find(trips, (unsigned)id) : NULL;
    return trip != NULL
               ? answer(call, svl_trips_trace(trips, trip))
               : svl_exchange_refuse(call->exchange, SVL_HTTP_NOT_FOUND,
                                     "there is no trace \"%s\"; trips count from 1, the drive has "
                                     "had %u, and the last %d are kept",
                                     call->name, trips->last_id, SVL_KEPT_TRIPS);
}
