#include "host/http/call.h"

#include "firmware/drive_tuning.h"
#include "host/http/body.h"
#include "host/serve/instruments.h"

struct svl_instruments *svl_http_instruments(const struct svl_call *call)
{
    return &call->clock->instruments[call->drive];
}

bool svl_http_read_axis(const struct svl_call *call, unsigned *axis)
{
    *axis = 0;
    return svl_body_optional_count(call->exchange, "axis", call->node->model->axis_count - 1U,
                                   axis);
}

bool svl_http_confirm(const struct svl_call *call)
{
    call->exchange->answer = cJSON_Duplicate(call->exchange->body, true);
    return true;
}

bool svl_http_request_action(const struct svl_call *call, enum svl_action action)
{
    unsigned axis = 0;
    if (!svl_http_read_axis(call, &axis)) {
        return false;
    }
    svl_channel_request(&call->node->drive.channels[axis], action);
    return svl_http_confirm(call);
}
