/* The routes of tuning: identification on the live axis, and jobs on a replica of it. */
#include "host/http/handlers.h"

#include "host/http/body.h"
#include "host/serve/instruments.h"
#include "host/tuning/report.h"
#include "host/words/tuning.h"

static const char *const JOBS[] = {"bode", "tune", NULL};

static const char *const JOB_STATES[] = {[SVL_JOB_RUNNING] = "running",
                                         [SVL_JOB_DONE] = "done",
                                         [SVL_JOB_FAILED] = "failed",
                                         [SVL_JOB_CANCELLED] = "cancelled"};

static cJSON *result_json(const struct svl_model *model, const struct svl_result *result)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "label", result->label);
    cJSON_AddNumberToObject(json, "value", result->value);
    cJSON_AddStringToObject(json, "unit", result->unit);
    const struct svl_change change = {result->entry, result->before, result->after};
    cJSON_AddItemToObject(json, "parameter",
                          result->entry.row != NULL ? svl_change_json(model, &change)
                                                    : cJSON_CreateNull());
    return json;
}

static cJSON *identification_json(const struct svl_model *model,
                                  const struct svl_identification *identification)
{
    if (identification->name == NULL) {
        return cJSON_CreateNull();
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "procedure", identification->name);
    if (identification->runs) {
        cJSON_AddStringToObject(json, "state", "running");
        return json;
    }
    const enum svl_verdict verdict = identification->verdict;
    cJSON_AddStringToObject(json, "state", verdict == SVL_PROCEDURE_DONE ? "done" : "failed");
    cJSON_AddStringToObject(json, "text", svl_verdict_words(identification->action, verdict).text);
    cJSON *results = cJSON_AddArrayToObject(json, "results");
    for (size_t i = 0; i < identification->result_count; i++) {
        cJSON_AddItemToArray(results, result_json(model, &identification->results[i]));
    }
    return json;
}

bool svl_http_get_identification(const struct svl_call *call)
{
    const struct svl_model *model = call->node->model;
    call->exchange->answer = cJSON_CreateArray();
    for (unsigned axis = 0; axis < model->axis_count; axis++) {
        cJSON_AddItemToArray(
            call->exchange->answer,
            identification_json(model, &svl_http_instruments(call)->identifications[axis]));
    }
    return true;
}

bool svl_http_start_identification(const struct svl_call *call)
{
    struct svl_exchange *exchange = call->exchange;
    unsigned axis = 0;
    int procedure = 0;
    if (!svl_http_read_axis(call, &axis) ||
        !svl_body_optional_choice(exchange, "procedure", svl_procedure_names, &procedure)) {
        return false;
    }
    return svl_identification_start(&svl_http_instruments(call)->identifications[axis], call->node,
                                    axis, procedure, &exchange->error)
               ? svl_http_confirm(call)
               : svl_exchange_fail(exchange, SVL_HTTP_CONFLICT);
}

bool svl_http_cancel_identification(const struct svl_call *call)
{
    return svl_http_request_action(call, SVL_ACTION_CANCEL_IDENTIFICATION);
}

static void add_stages(cJSON *list, const struct svl_stages *stages)
{
    for (const struct svl_stage *stage = stages->list; stage < stages->list + stages->count;
         stage++) {
        cJSON *json = cJSON_CreateObject();
        cJSON_AddStringToObject(json, "name", stage->name);
        cJSON_AddStringToObject(json, "result", stage->result);
        cJSON_AddNumberToObject(json, "done", stage->done);
        cJSON_AddNumberToObject(json, "total", stage->total);
        cJSON_AddItemToArray(list, json);
    }
}

bool svl_http_get_job(const struct svl_call *call)
{
    const struct svl_instruments *instruments = svl_http_instruments(call);
    cJSON *json = call->exchange->answer = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "number", instruments->job_count);
    if (instruments->job == NULL) {
        cJSON_AddStringToObject(json, "state", "none");
        return true;
    }
    const struct svl_job_status status = svl_job_status(instruments->job);
    cJSON_AddStringToObject(json, "state", JOB_STATES[status.state]);
    cJSON_AddStringToObject(json, "job", JOBS[status.order.tunes]);
    cJSON_AddNumberToObject(json, "axis", status.order.axis);
    add_stages(cJSON_AddArrayToObject(json, "stages"), &status.stages);
    if (status.error != NULL) {
        cJSON_AddStringToObject(json, "failure", status.error);
    }
    return true;
}

bool svl_http_get_job_result(const struct svl_call *call)
{
    struct svl_job *job = svl_http_instruments(call)->job;
    const char *result = job != NULL ? svl_job_status(job).result_json : NULL;
    if (result == NULL) {
        return svl_exchange_refuse(call->exchange, SVL_HTTP_CONFLICT,
                                   "there is no result, since no job is done");
    }
    call->exchange->answer = cJSON_CreateRaw(result);
    return true;
}

static bool read_order(const struct svl_call *call, struct svl_job_order *order)
{
    struct svl_exchange *exchange = call->exchange;
    struct svl_goal *goal = &order->goal;
    int job = 0;
    *order = (struct svl_job_order){.travel_turns = SVL_USUAL_TRAVEL_TURNS, .goal = SVL_USUAL_GOAL};
    const bool ok =
        svl_body_optional_choice(exchange, "job", JOBS, &job) &&
        svl_http_read_axis(call, &order->axis) &&
        svl_body_optional_number(exchange, "travel_turns", SVL_LEAST_TRAVEL_TURNS,
                                 SVL_MOST_TRAVEL_TURNS, &order->travel_turns) &&
        svl_body_optional_number(exchange, "phase_margin_deg", SVL_LEAST_GOAL.phase_margin_deg,
                                 SVL_MOST_GOAL.phase_margin_deg, &goal->phase_margin_deg) &&
        svl_body_optional_number(exchange, "gain_margin_db", SVL_LEAST_GOAL.gain_margin_db,
                                 SVL_MOST_GOAL.gain_margin_db, &goal->gain_margin_db);
    order->tunes = job == 1;
    return ok;
}

bool svl_http_start_job(const struct svl_call *call)
{
    struct svl_instruments *instruments = svl_http_instruments(call);
    struct svl_job_order order;
    if (!read_order(call, &order)) {
        return false;
    }
    if (instruments->job != NULL && svl_job_status(instruments->job).state == SVL_JOB_RUNNING) {
        return svl_exchange_refuse(call->exchange, SVL_HTTP_CONFLICT,
                                   "a job is running for this drive; wait for it, or cancel it");
    }
    struct svl_job *job = svl_job_start(call->node, order, &call->exchange->error);
    if (job == NULL) {
        return svl_exchange_fail(call->exchange, SVL_HTTP_UNAVAILABLE);
    }
    svl_job_free(instruments->job);
    instruments->job = job;
    instruments->job_count++;
    return svl_http_get_job(call);
}

bool svl_http_cancel_job(const struct svl_call *call)
{
    if (svl_http_instruments(call)->job != NULL) {
        svl_job_cancel(svl_http_instruments(call)->job);
    }
    return svl_http_get_job(call);
}
