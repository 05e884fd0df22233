/* Making a drive keep its present values, in whichever way its model has for that. */
#pragma once

#include "host/params/values.h"

bool svl_params_save(const struct svl_client *client, struct svl_meter *meter,
                     struct svl_error *error);
